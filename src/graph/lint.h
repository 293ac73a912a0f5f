/* Finds keys that Orple keeps but does not act on, which mostly are slips. */
#pragma once

#include "graph/library.h"

/* Messages with their places. Keys that start with "x-" belong to other programs, and pass. */
GStrv orple_graph_list_warnings (const OrpleGraph *graph, OrpleLibrary *library);
