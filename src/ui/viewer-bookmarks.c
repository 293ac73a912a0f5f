/* Going to bookmarks, and the popover that lists them. */
#include "ui/viewer-private.h"

enum { MOST_HEIGHT = 360, NAME_CHARACTERS = 16 };

/* In doublings, and in the screen's pixels. */
#define SAME_ZOOM 1e-6
#define SAME_PLACE 0.5

static GArray *
list_bookmarks (const OrpleViewer *viewer)
{
  return orple_graph_bookmarks (orple_session_diagram (viewer->session)->graph);
}

/* The first pixel is centred on 0.5 in the world. */
static OrpleOutlook
outlook_now (const OrpleViewer *viewer)
{
  const OrplePoint centre = viewer->navigator.camera.centre;
  return (OrpleOutlook){ centre.x - 0.5, centre.y - 0.5, log2 (orple_viewer_zoom (viewer)) };
}

static gboolean
is_in_group (const OrpleViewer *viewer)
{
  return orple_session_trail (viewer->session)->len > 0;
}

/* A picture of the same size has the same places, and stays in view. */
static void
show_picture_of (OrpleViewer *viewer, const char *node)
{
  const OrpleCard *card = orple_diagram_card (orple_session_diagram (viewer->session), node);
  if (card == NULL || !card->has_picture || is_in_group (viewer))
    return;
  const OrpleInfo *info = orple_viewer_info (viewer);
  if (info == NULL
      || !orple_size_equal (info->size,
                            orple_session_state (viewer->session, node)->facts.info.size))
    orple_session_show (viewer->session, card);
}

static void
go_to (OrpleViewer *viewer, const OrpleBookmark *bookmark)
{
  const OrpleOutlook outlook = bookmark->outlook;
  show_picture_of (viewer, bookmark->node);
  if (outlook.zoom > 0)
    g_settings_set_boolean (viewer->settings, "magnify", TRUE);
  viewer->fits = FALSE;
  viewer->navigator.camera.centre = (OrplePoint){ outlook.x + 0.5, outlook.y + 0.5 };
  viewer->navigator.camera.zoom
    = MAX (exp2 (outlook.zoom) / gtk_widget_get_scale_factor (GTK_WIDGET (viewer)),
           viewer->navigator.least_zoom);
  orple_viewer_refresh (viewer);
}

void
orple_viewer_add_bookmark (OrpleViewer *viewer)
{
  if (orple_viewer_panel (viewer) == NULL) {
    orple_session_say (viewer->session, _ ("There is no picture to bookmark"));
    return;
  }
  g_autoptr (GError) error = NULL;
  OrpleEdit *edit = orple_session_begin (viewer->session);
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  const char *node = viewed != NULL && !is_in_group (viewer) ? viewed->card->name : NULL;
  g_autofree char *name
    = g_strdup (orple_edit_add_bookmark (edit, outlook_now (viewer), node, &error));
  if (name == NULL) {
    orple_session_give_up (viewer->session, edit, error);
    return;
  }
  orple_session_say (viewer->session, _ ("Added the bookmark %s"), name);
  orple_session_commit (viewer->session, edit, NULL);
}

void
orple_viewer_step_bookmarks (OrpleViewer *viewer, int steps)
{
  g_autoptr (GArray) all = list_bookmarks (viewer);
  const OrpleBookmark *bookmarks = (const OrpleBookmark *) all->data;
  const int n = (int) all->len;
  const OrpleOutlook here = outlook_now (viewer);
  int index = steps > 0 ? -1 : n;
  for (int i = 0; i < n; i++) {
    const OrpleOutlook outlook = bookmarks[i].outlook;
    if (bookmarks[i].is_sound && fabs (outlook.zoom - here.zoom) < SAME_ZOOM
        && hypot (outlook.x - here.x, outlook.y - here.y) * exp2 (here.zoom) <= SAME_PLACE
        && (steps > 0 || index == n))
      index = i;
  }
  for (int tries = 0; tries < n; tries++) {
    index = (index + steps + n) % n;
    if (bookmarks[index].is_sound) {
      go_to (viewer, &bookmarks[index]);
      return;
    }
  }
  orple_session_say (viewer->session, _ ("There are no bookmarks yet; Ctrl+D adds one"));
}

static const char *
name_of_row (GtkWidget *child)
{
  return g_object_get_data (G_OBJECT (gtk_widget_get_parent (child)), "name");
}

static void
on_go (GtkWidget *button, OrpleViewer *viewer)
{
  g_autoptr (GArray) bookmarks = list_bookmarks (viewer);
  for (guint i = 0; i < bookmarks->len; i++) {
    const OrpleBookmark *bookmark = &g_array_index (bookmarks, OrpleBookmark, i);
    if (bookmark->is_sound && g_str_equal (bookmark->name, name_of_row (button)))
      go_to (viewer, bookmark);
  }
  gtk_menu_button_popdown (GTK_MENU_BUTTON (viewer->bookmarks));
}

/* A row is its button, its entry, and the two small buttons. */
static void
show_entry (GtkWidget *row, gboolean is_shown)
{
  GtkWidget *button = gtk_widget_get_first_child (row);
  GtkWidget *entry = gtk_widget_get_next_sibling (button);
  gtk_widget_set_visible (is_shown ? entry : button, TRUE);
  gtk_widget_grab_focus (is_shown ? entry : button);
  gtk_widget_set_visible (is_shown ? button : entry, FALSE);
}

static void
on_rename (GtkWidget *button)
{
  show_entry (gtk_widget_get_parent (button), TRUE);
}

static void
on_named (GtkWidget *entry, OrpleViewer *viewer)
{
  g_autofree char *name = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (entry))));
  g_autoptr (GError) error = NULL;
  OrpleEdit *edit = orple_session_begin (viewer->session);
  if (orple_edit_rename_bookmark (edit, name_of_row (entry), name, &error))
    orple_session_commit (viewer->session, edit, NULL);
  else
    orple_session_give_up (viewer->session, edit, error);
}

static void
on_remove (GtkWidget *button, OrpleViewer *viewer)
{
  OrpleEdit *edit = orple_session_begin (viewer->session);
  orple_edit_remove_bookmark (edit, name_of_row (button));
  orple_session_commit (viewer->session, edit, NULL);
}

static GtkWidget *
row_new (OrpleViewer *viewer, const OrpleBookmark *bookmark)
{
  g_autofree char *zoom = bookmark->is_sound ? orple_describe_zoom (exp2 (bookmark->outlook.zoom))
                                             : g_strdup (_ ("Needs x, y and zoom"));
  GtkWidget *labels = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *depth = gtk_label_new (zoom);
  if (bookmark->is_sound)
    gtk_widget_add_css_class (depth, "dim-label");
  gtk_box_append (GTK_BOX (labels),
                  g_object_new (GTK_TYPE_LABEL, "label", bookmark->name, "xalign", 0.0, "hexpand",
                                TRUE, "single-line-mode", TRUE, "ellipsize", PANGO_ELLIPSIZE_END,
                                "width-chars", NAME_CHARACTERS, "max-width-chars", NAME_CHARACTERS,
                                NULL));
  gtk_box_append (GTK_BOX (labels), depth);

  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  GtkWidget *go = g_object_new (GTK_TYPE_BUTTON, "child", labels, "has-frame", FALSE, "sensitive",
                                bookmark->is_sound, NULL);
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "text", bookmark->name, "hexpand", TRUE,
                                   "visible", FALSE, "truncate-multiline", TRUE, NULL);
  GtkWidget *rename = orple_flat_button_new ("document-edit-symbolic", _ ("Rename"));
  GtkWidget *remove = orple_flat_button_new ("user-trash-symbolic", _ ("Remove"));
  g_object_set_data_full (G_OBJECT (row), "name", g_strdup (bookmark->name), g_free);
  g_signal_connect (go, "clicked", G_CALLBACK (on_go), viewer);
  g_signal_connect (entry, "activate", G_CALLBACK (on_named), viewer);
  g_signal_connect (rename, "clicked", G_CALLBACK (on_rename), NULL);
  g_signal_connect (remove, "clicked", G_CALLBACK (on_remove), viewer);
  GtkWidget *const parts[] = { go, orple_name_widget (entry, _ ("Name")), rename, remove };
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    gtk_box_append (GTK_BOX (row), parts[i]);
  return row;
}

/* The button that adds one comes after the list. */
static void
fill (GtkWidget *list)
{
  OrpleViewer *viewer = g_object_get_data (G_OBJECT (list), "viewer");
  GtkWidget *scroller = gtk_widget_get_ancestor (list, GTK_TYPE_SCROLLED_WINDOW);
  g_autoptr (GArray) bookmarks = list_bookmarks (viewer);
  if (gtk_widget_get_focus_child (list) != NULL)
    gtk_widget_grab_focus (gtk_widget_get_next_sibling (scroller));
  orple_unparent_children (list);
  for (guint i = 0; i < bookmarks->len; i++)
    gtk_box_append (GTK_BOX (list), row_new (viewer, &g_array_index (bookmarks, OrpleBookmark, i)));
  gtk_widget_set_visible (scroller, bookmarks->len > 0);
}

static gboolean
is_open (GtkWidget *list)
{
  GtkWidget *popover = gtk_widget_get_ancestor (list, GTK_TYPE_POPOVER);
  return popover != NULL && gtk_widget_get_visible (popover);
}

static void
refill (gpointer data)
{
  g_autoptr (GtkWidget) list = data;
  if (is_open (list))
    fill (list);
}

/* A row may be in the middle of a signal. */
static void
on_changed (GtkWidget *list)
{
  if (is_open (list))
    g_idle_add_once (refill, g_object_ref (list));
}

static void
on_opening (GtkMenuButton *button, gpointer list)
{
  fill (list);
}

static void
give_keys_back (gpointer data)
{
  g_autoptr (GtkWidget) viewer = data;
  gtk_widget_grab_focus (viewer);
}

static void
on_closed (OrpleViewer *viewer)
{
  g_idle_add_once (give_keys_back, g_object_ref (viewer));
}

GtkWidget *
orple_bookmarks_button_new (OrpleViewer *viewer)
{
  GtkWidget *list = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  GtkWidget *add = gtk_button_new_with_label (_ ("Bookmark This Place"));
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy",
                                GTK_POLICY_NEVER, "vscrollbar-policy", GTK_POLICY_EXTERNAL,
                                "propagate-natural-height", TRUE, "max-content-height", MOST_HEIGHT,
                                NULL));
  gtk_box_append (GTK_BOX (box), add);
  GtkWidget *popover = g_object_new (GTK_TYPE_POPOVER, "child", box, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_MENU_BUTTON, "icon-name", "orple-bookmark-symbolic",
                                    "popover", popover, "has-frame", FALSE, NULL);
  gtk_widget_add_css_class (popover, "bookmarks");
  g_object_set_data (G_OBJECT (list), "viewer", viewer);
  gtk_menu_button_set_create_popup_func (GTK_MENU_BUTTON (button), on_opening, list, NULL);
  g_signal_connect_object (add, "clicked", G_CALLBACK (orple_viewer_add_bookmark), viewer,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (popover, "closed", G_CALLBACK (on_closed), viewer, G_CONNECT_SWAPPED);
  g_signal_connect_object (viewer->session, "changed", G_CALLBACK (on_changed), list,
                           G_CONNECT_SWAPPED);
  g_set_weak_pointer (&viewer->bookmarks, button);
  return button;
}
