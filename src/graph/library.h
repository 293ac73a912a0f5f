/* Everything that `type:` can name: built-in nodes, presets, and other graph files.
 *
 * A library owns the graphs that it finds and reads each file once, so make a new one to see
 * changes on disk. Use it from one thread at a time. */
#pragma once

#include "graph/graph.h"
#include "graph/node-type.h"

typedef struct OrpleLibrary OrpleLibrary;

/* Presets are looked for in ORPLE_PATH, the user's data folder, and then the built-in set. */
OrpleLibrary *orple_library_new (const OrpleRegistry *registry);
void orple_library_free (OrpleLibrary *library);

const OrpleRegistry *orple_library_registry (const OrpleLibrary *library);
/* NULL if no built-in node has this name. */
const OrpleNodeType *orple_library_node_type (const OrpleLibrary *library, const char *name);

/* Whether `name` means a file, not a preset. */
gboolean orple_is_graph_path (const char *name);

/* A graph file. A relative path is taken from `folder`, if there is one. */
const OrpleGraph *orple_library_file (OrpleLibrary *library, const char *path, const char *folder,
                                      GError **error);
/* Returns NULL without an error if there is no such preset. */
const OrpleGraph *orple_library_preset (OrpleLibrary *library, const char *name, GError **error);

/* The graph files that it has read, sound or not. */
GStrv orple_library_paths (const OrpleLibrary *library);
/* Where the user's own presets go. */
char *orple_user_presets_folder (void);

/* Sorted names. The second has the built-in nodes too. */
GStrv orple_library_preset_names (OrpleLibrary *library);
GStrv orple_library_type_names (OrpleLibrary *library);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleLibrary, orple_library_free)
