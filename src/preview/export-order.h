/* An export from the editor, which can be run on any thread or written as a command. */
#pragma once

#include "export/export.h"

/* It owns its texts. */
typedef struct {
  char *text, *graph_path, *folder; /* of the graph */
  char *source;                     /* an output of the graph or of a node; NULL for the first */
  char *path;
  OrpleExportOptions options;
} OrpleExportOrder;

void orple_export_order_clear (OrpleExportOrder *order);

/* Sets `warning` if the format could not hold everything. */
gboolean orple_export_order_run (const OrpleExportOrder *order, OrpleWatcher *watcher,
                                 char **warning, GError **error);
/* A line for a shell that writes the same file, once the graph is saved. */
char *orple_export_order_command (const OrpleExportOrder *order);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleExportOrder, orple_export_order_clear)
