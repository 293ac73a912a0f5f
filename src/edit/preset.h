/* Keeps a graph or group in the user's folder of presets. */
#pragma once

#include "graph/library.h"

/* The file that a preset of this name would be. It may exist already. Fails for a name that cannot
 * be used, and for a graph that would not work as a preset. */
char *orple_preset_path (const OrpleGraph *graph, OrpleLibrary *library, const char *name,
                         GError **error);
/* An empty `title` keeps the graph's own. */
gboolean orple_preset_save (const OrpleGraph *graph, OrpleLibrary *library, const char *name,
                            const char *title, GError **error);
