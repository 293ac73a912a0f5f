/* The pointer on the viewer. A drag goes to the wipe, the brush, the land or the pen, or else pans.
 */
#include "ui/drop.h"
#include "ui/viewer-private.h"

enum { WIPE_REACH = 10 };

static gboolean
is_on_wipe (const OrpleViewer *viewer, double x)
{
  return orple_session_viewed (viewer->session, 1) != NULL && !orple_viewer_is_solid (viewer)
         && fabs (x - viewer->wipe * viewer->navigator.camera.width) < WIPE_REACH;
}

static gboolean
is_primary (GtkGestureSingle *gesture)
{
  return gtk_gesture_single_get_button (gesture) == GDK_BUTTON_PRIMARY;
}

static void
on_press (OrpleViewer *viewer, double x, double y, GtkGestureSingle *gesture)
{
  gtk_widget_grab_focus (GTK_WIDGET (viewer));
  viewer->is_wiping = is_on_wipe (viewer, x);
  viewer->pressed = (OrplePoint){ x, y };
  viewer->dragged = (OrplePoint){ 0, 0 };
  if (viewer->is_wiping || !is_primary (gesture))
    return;
  orple_pen_press (viewer, viewer->pressed);
  orple_stroke_press (viewer, viewer->pressed, GTK_EVENT_CONTROLLER (gesture));
}

static void
on_drag (OrpleViewer *viewer, double across, double down, GtkGestureSingle *gesture)
{
  const OrplePoint step = { across - viewer->dragged.x, down - viewer->dragged.y };
  const OrplePoint at = { viewer->pressed.x + across, viewer->pressed.y + down };
  viewer->dragged = (OrplePoint){ across, down };
  if ((is_primary (gesture) && !viewer->is_wiping
       && orple_stroke_drag (viewer, at, GTK_EVENT_CONTROLLER (gesture)))
      || (step.x == 0 && step.y == 0))
    return;

  if (viewer->is_wiping) {
    viewer->wipe = CLAMP (viewer->wipe + step.x / viewer->navigator.camera.width, 0.01, 0.99);
    orple_viewer_redraw (viewer);
  } else if (orple_viewer_is_solid (viewer)) {
    orple_viewer_drag_land (viewer, step, gesture);
  } else if (!is_primary (gesture) || !orple_pen_drag (viewer, at)) {
    orple_navigator_pan (&viewer->navigator, step.x, step.y);
  }
}

static void
on_release (OrpleViewer *viewer)
{
  orple_pen_release (viewer);
  orple_stroke_release (viewer);
}

static const char *
cursor_at (const OrpleViewer *viewer, OrplePoint at)
{
  if (is_on_wipe (viewer, at.x))
    return "col-resize";
  if (orple_viewer_is_solid (viewer))
    return "grab";
  if (viewer->pen.tool == ORPLE_PEN_ADJUST)
    return orple_pen_grip_at (viewer, at).vertex >= 0 ? "move" : "default";
  return "crosshair";
}

static void
on_hover (OrpleViewer *viewer, double x, double y)
{
  gtk_widget_set_cursor_from_name (GTK_WIDGET (viewer), cursor_at (viewer, (OrplePoint){ x, y }));
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}

static gboolean
on_drop (OrpleViewer *viewer, const GValue *value)
{
  g_auto (GStrv) paths = orple_dropped_paths (value);
  orple_session_feed_files (viewer->session, (const char *const *) paths);
  return paths[0] != NULL;
}

void
orple_viewer_attach_gestures (OrpleViewer *viewer)
{
  GtkWidget *widget = GTK_WIDGET (viewer);
  orple_take_drags (widget, GDK_BUTTON_PRIMARY, G_CALLBACK (on_press), G_CALLBACK (on_drag),
                    G_CALLBACK (on_release), viewer);
  orple_take_drags (widget, GDK_BUTTON_SECONDARY, G_CALLBACK (on_press), G_CALLBACK (on_drag), NULL,
                    viewer);

  GtkEventController *motion = gtk_event_controller_motion_new ();
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_hover), viewer);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (gtk_widget_queue_draw), viewer);
  gtk_widget_add_controller (widget, motion);
  orple_take_dropped_files (widget, G_CALLBACK (on_drop));
}
