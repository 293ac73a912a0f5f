/* Pictures for the gallery of presets. */
#pragma once

#include "graph/library.h"

/* The text of a graph that has, for each sound preset, a node of that name which shows what it
 * does. Its paths are absolute. */
char *orple_covers_graph (OrpleLibrary *library);
