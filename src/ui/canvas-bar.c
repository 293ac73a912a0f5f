/* The controls above the canvas, and the way back out of groups. */
#include "ui/canvas-private.h"
#include "ui/commands.h"

static void
on_crumb (GtkWidget *button, OrpleSession *session)
{
  orple_session_leave (session, GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (button), "depth")));
}

static void
show_trail (GtkWidget *crumbs, OrpleSession *session)
{
  const GPtrArray *trail = orple_session_trail (session);
  const guint shown = GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (crumbs), "depth"));
  if (shown == trail->len)
    return;
  g_object_set_data (G_OBJECT (crumbs), "depth", GUINT_TO_POINTER (trail->len));
  orple_unparent_children (crumbs);

  for (guint depth = 0; trail->len > 0 && depth <= trail->len; depth++) {
    const char *name = depth == 0 ? _ ("Graph") : g_ptr_array_index (trail, depth - 1);
    GtkWidget *label
      = g_object_new (GTK_TYPE_LABEL, "label", name, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", label, "has-frame", FALSE,
                                      "focus-on-click", FALSE, NULL);
    gtk_widget_add_css_class (label, depth < trail->len ? "dim-label" : "heading");
    g_object_set_data (G_OBJECT (button), "depth", GUINT_TO_POINTER (depth));
    g_signal_connect_object (button, "clicked", G_CALLBACK (on_crumb), session, 0);
    if (depth > 0)
      gtk_box_append (GTK_BOX (crumbs), gtk_image_new_from_icon_name ("pan-end-symbolic"));
    gtk_box_append (GTK_BOX (crumbs), button);
  }
}

static void
add_setting (GtkWidget *bar, GSettings *settings, const char *key, const char *icon,
             const char *name)
{
  g_settings_bind (settings, key, orple_bar_add (bar, orple_toggle_new (icon), name), "active",
                   G_SETTINGS_BIND_DEFAULT);
}

GtkWidget *
orple_canvas_pane_new (OrpleCanvas *canvas)
{
  GtkWidget *widget = GTK_WIDGET (canvas);
  GtkWidget *bar = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *crumbs = g_object_new (GTK_TYPE_BOX, "hexpand", TRUE, "margin-start", 8, NULL);
  GtkWidget *add = g_object_new (ADW_TYPE_BUTTON_CONTENT, "icon-name", "list-add-symbolic", "label",
                                 _ ("Add"), NULL);
  gtk_widget_add_css_class (bar, "pane-bar");
  g_signal_connect_object (canvas->session, "changed", G_CALLBACK (show_trail), crumbs,
                           G_CONNECT_SWAPPED);

  orple_bar_add_command (bar, g_object_new (GTK_TYPE_BUTTON, "child", add, NULL), widget,
                         "canvas.add");
  gtk_box_append (GTK_BOX (bar), crumbs);
  orple_bar_add_command (bar, gtk_button_new_from_icon_name ("orple-group-symbolic"), widget,
                         "canvas.group");
  orple_bar_add_command (bar, gtk_button_new_from_icon_name ("orple-tidy-symbolic"), widget,
                         "canvas.tidy");
  add_setting (bar, canvas->settings, "snap", "orple-snap-symbolic", _ ("Snap to the Grid"));
  add_setting (bar, canvas->settings, "minimap", "orple-minimap-symbolic", _ ("Minimap"));
  orple_bar_add_command (bar, gtk_button_new_from_icon_name ("zoom-fit-best-symbolic"), widget,
                         "canvas.fit");

  GtkWidget *pane = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append (GTK_BOX (pane), bar);
  gtk_box_append (GTK_BOX (pane), widget);
  return pane;
}
