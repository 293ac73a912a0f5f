/* The 3-D view beside the picture. The keys stay with the viewer, which asks where the pointer is.
 */
#include "ui/viewer-private.h"

G_DEFINE_FINAL_TYPE (OrpleAnnex, orple_annex, GTK_TYPE_WIDGET)

static gboolean
steer (GtkWidget *widget, OrplePoint shift, double factor)
{
  orple_viewer_steer (ORPLE_ANNEX (widget)->viewer, shift, factor);
  return TRUE;
}

static void
on_press (OrpleAnnex *annex)
{
  annex->dragged = (OrplePoint){ 0, 0 };
  gtk_widget_grab_focus (GTK_WIDGET (annex));
}

static void
on_drag (OrpleAnnex *annex, double across, double down, GtkGestureSingle *gesture)
{
  const OrplePoint step = { across - annex->dragged.x, down - annex->dragged.y };
  annex->dragged = (OrplePoint){ across, down };
  orple_viewer_drag_land (annex->viewer, step, gesture);
}

static void
follow (OrpleAnnex *annex)
{
  const gboolean is_split = orple_viewer_is_split (annex->viewer);
  gtk_widget_set_visible (GTK_WIDGET (annex), is_split);
  if (!is_split) {
    annex->navigator.has_pointer = FALSE;
    orple_screen_show_vista (annex->screen, &(OrpleVista){ NULL });
  }
}

static gboolean
grab_focus (GtkWidget *widget)
{
  return gtk_widget_grab_focus (GTK_WIDGET (ORPLE_ANNEX (widget)->viewer));
}

static void
snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  const OrpleAnnex *annex = ORPLE_ANNEX (widget);
  const OrpleDrawing drawing = { snapshot, widget, annex->viewer->layouts, orple_palette (), 1 };
  gtk_widget_snapshot_child (widget, GTK_WIDGET (annex->screen), snapshot);
  if (annex->viewer->orbit.landscape != NULL)
    orple_viewer_draw_compass (&drawing, annex->viewer, gtk_widget_get_height (widget));
}

static void
dispose (GObject *object)
{
  orple_unparent_children (GTK_WIDGET (object));
  g_clear_object (&ORPLE_ANNEX (object)->viewer);
  G_OBJECT_CLASS (orple_annex_parent_class)->dispose (object);
}

static void
orple_annex_class_init (OrpleAnnexClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  G_OBJECT_CLASS (class)->dispose = dispose;
  widget_class->snapshot = snapshot;
  widget_class->grab_focus = grab_focus;
  gtk_widget_class_set_layout_manager_type (widget_class, GTK_TYPE_BIN_LAYOUT);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void
orple_annex_init (OrpleAnnex *annex)
{
  static const guint buttons[] = { GDK_BUTTON_PRIMARY, GDK_BUTTON_SECONDARY };
  GtkWidget *widget = GTK_WIDGET (annex);
  annex->screen = g_object_new (ORPLE_TYPE_SCREEN, "can-target", FALSE, NULL);
  gtk_widget_set_parent (GTK_WIDGET (annex->screen), widget);
  annex->navigator = (OrpleNavigator){ widget, .diverts = steer };
  orple_navigator_attach (&annex->navigator);
  g_object_set (annex, "overflow", GTK_OVERFLOW_HIDDEN, "visible", FALSE, "focusable", FALSE, NULL);
  gtk_widget_set_cursor_from_name (widget, "grab");
  gtk_accessible_update_property (GTK_ACCESSIBLE (annex), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("3-D View"), -1);

  for (gsize i = 0; i < G_N_ELEMENTS (buttons); i++)
    orple_take_drags (widget, buttons[i], G_CALLBACK (on_press), G_CALLBACK (on_drag), NULL, annex);
}

GtkWidget *
orple_annex_new (OrpleViewer *viewer)
{
  OrpleAnnex *annex = g_object_new (ORPLE_TYPE_ANNEX, NULL);
  annex->viewer = g_object_ref (viewer);
  g_set_weak_pointer (&viewer->orbit.annex, annex);
  g_signal_connect_object (viewer, "updated", G_CALLBACK (follow), annex, G_CONNECT_SWAPPED);
  return GTK_WIDGET (annex);
}
