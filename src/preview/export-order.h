/* An export from the editor, which can be run on any thread or written as a command. */
#pragma once

#include "export/export.h"

/* What an output is, as far as that decides which formats can hold it. */
typedef enum {
  ORPLE_GOODS_PICTURE,
  ORPLE_GOODS_GREY,
  ORPLE_GOODS_GRID,
  ORPLE_GOODS_FEATURES,
  ORPLE_GOODS_TABLE
} OrpleGoods;

/* Each output of a plan's graph and nodes, by the names that an order takes, to OrpleGoods. `plan`
 * may be NULL. */
GHashTable *orple_plan_goods (const OrplePlan *plan);
/* NULL-terminated, with the most usual first. */
const OrpleFormat *const *orple_goods_formats (OrpleGoods goods);

/* It owns its texts. */
typedef struct {
  char *text, *graph_path, *folder; /* of the graph */
  char *source;                     /* an output of the graph or of a node; NULL for the first */
  char *path;
  OrpleExportOptions options;
} OrpleExportOrder;

void orple_export_order_clear (OrpleExportOrder *order);

/* Sets `warning` if the format could not hold everything or a solver gave up, and `note` if there
 * is more to know of the file. */
gboolean orple_export_order_run (const OrpleExportOrder *order, OrpleWatcher *watcher,
                                 char **warning, char **note, GError **error);
/* A line for a shell that writes the same file, once the graph is saved. */
char *orple_export_order_command (const OrpleExportOrder *order);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleExportOrder, orple_export_order_clear)
