/* Writes graph files. */
#pragma once

#include "graph/library.h"

/* Writes `graph` to `path`, whole or not at all. If that is in another folder, relative paths are
 * rewritten to lead to the same files. `graph` is not changed. */
gboolean orple_graph_save (const OrpleGraph *graph, OrpleLibrary *library, const char *path,
                           GError **error);

/* The tree of `graph` with its relative paths starting from `folder`, or made absolute if that is
 * NULL. */
OrpleTree *orple_graph_rebase (const OrpleGraph *graph, OrpleLibrary *library, const char *folder);

/* The tree of `graph` with its absolute paths made relative to its folder. */
OrpleTree *orple_graph_make_relative (const OrpleGraph *graph, OrpleLibrary *library);

/* A path that leads from `folder` to `path`. Either may be relative to the current folder. */
char *orple_relative_path (const char *path, const char *folder);
