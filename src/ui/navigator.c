#include "ui/navigator.h"

#include <math.h>

#define OCTAVES_A_NOTCH 0.25
#define OCTAVES_A_PIXEL 0.01

OrplePoint
orple_navigator_focus (const OrpleNavigator *navigator)
{
  return navigator->has_pointer
           ? navigator->pointer
           : (OrplePoint){ navigator->camera.width / 2, navigator->camera.height / 2 };
}

static gboolean
is_diverted (const OrpleNavigator *navigator, OrplePoint shift, double factor)
{
  return navigator->diverts != NULL && navigator->diverts (navigator->widget, shift, factor);
}

void
orple_navigator_pan (OrpleNavigator *navigator, double across, double down)
{
  if (is_diverted (navigator, (OrplePoint){ across, down }, 1))
    return;
  navigator->camera.centre.x -= across / navigator->camera.zoom;
  navigator->camera.centre.y -= down / navigator->camera.zoom;
  navigator->moved (navigator->widget);
}

static void
zoom_about (OrpleNavigator *navigator, double factor, OrplePoint point)
{
  if (is_diverted (navigator, (OrplePoint){ 0, 0 }, factor))
    return;
  OrpleFlatCamera *camera = &navigator->camera;
  const double before = camera->zoom;
  camera->zoom = CLAMP (before * factor, MIN (navigator->least_zoom, before), navigator->most_zoom);
  const double growth = camera->zoom / before - 1;
  orple_navigator_pan (navigator, (camera->width / 2 - point.x) * growth,
                       (camera->height / 2 - point.y) * growth);
}

void
orple_navigator_zoom (OrpleNavigator *navigator, double factor)
{
  zoom_about (navigator, factor, orple_navigator_focus (navigator));
}

static void
on_motion (OrpleNavigator *navigator, double x, double y)
{
  navigator->pointer = (OrplePoint){ x, y };
  navigator->has_pointer = TRUE;
}

static void
on_leave (OrpleNavigator *navigator)
{
  navigator->has_pointer = FALSE;
}

static gboolean
on_scroll (OrpleNavigator *navigator, double across, double down, GtkEventControllerScroll *scroll)
{
  const gboolean is_wheel = gtk_event_controller_scroll_get_unit (scroll) == GDK_SCROLL_UNIT_WHEEL;
  const GdkModifierType held
    = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (scroll));
  if (is_wheel || (held & GDK_CONTROL_MASK) != 0)
    orple_navigator_zoom (navigator, exp2 (-down * (is_wheel ? OCTAVES_A_NOTCH : OCTAVES_A_PIXEL)));
  else
    orple_navigator_pan (navigator, -across, -down);
  return TRUE;
}

static void
on_begin (OrpleNavigator *navigator)
{
  navigator->dragged = (OrplePoint){ 0, 0 };
  navigator->pinched = 1;
}

static void
on_drag (OrpleNavigator *navigator, double across, double down)
{
  const OrplePoint before = navigator->dragged;
  navigator->dragged = (OrplePoint){ across, down };
  orple_navigator_pan (navigator, across - before.x, down - before.y);
}

static void
on_pinch (OrpleNavigator *navigator, double scale, GtkGesture *gesture)
{
  OrplePoint centre = orple_navigator_focus (navigator);
  gtk_gesture_get_bounding_box_center (gesture, &centre.x, &centre.y);
  zoom_about (navigator, scale / navigator->pinched, centre);
  navigator->pinched = scale;
}

void
orple_navigator_attach (OrpleNavigator *navigator)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_motion), navigator);
  g_signal_connect_swapped (motion, "motion", G_CALLBACK (on_motion), navigator);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), navigator);
  gtk_widget_add_controller (navigator->widget, motion);

  GtkEventController *scroll
    = gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), navigator);
  gtk_widget_add_controller (navigator->widget, scroll);

  GtkGesture *pinch = gtk_gesture_zoom_new ();
  g_signal_connect_swapped (pinch, "begin", G_CALLBACK (on_begin), navigator);
  g_signal_connect_swapped (pinch, "scale-changed", G_CALLBACK (on_pinch), navigator);
  gtk_widget_add_controller (navigator->widget, GTK_EVENT_CONTROLLER (pinch));

  orple_take_drags (navigator->widget, GDK_BUTTON_MIDDLE, G_CALLBACK (on_begin),
                    G_CALLBACK (on_drag), NULL, navigator);
  orple_focus_on_hover (navigator->widget);
}
