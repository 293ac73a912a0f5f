/* Named places in the picture, kept in the file's section "bookmarks". */
#pragma once

#include "edit/edit.h"

/* As the `zoom` node takes them. */
typedef struct {
  double x, y; /* the centre, in pixels of level 0 */
  double zoom; /* in doublings */
} OrpleOutlook;

typedef struct {
  const char *name;
  gboolean is_sound; /* otherwise it leads nowhere, and stays in the file as it is */
  OrpleOutlook outlook;
  const char *node; /* the card, outside any group, whose picture it is a place in; or NULL */
} OrpleBookmark;

/* Of OrpleBookmark, which borrow from the graph's file. */
GArray *orple_graph_bookmarks (const OrpleGraph *graph);

/* Returns the name that it was given, or NULL if the section is no map. `node` may be NULL. */
const char *orple_edit_add_bookmark (OrpleEdit *edit, OrpleOutlook outlook, const char *node,
                                     GError **error);
gboolean orple_edit_rename_bookmark (OrpleEdit *edit, const char *from, const char *to,
                                     GError **error);
void orple_edit_remove_bookmark (OrpleEdit *edit, const char *name);
/* For when a card is renamed. */
void orple_edit_redirect_bookmarks (OrpleEdit *edit, const char *from, const char *to);
