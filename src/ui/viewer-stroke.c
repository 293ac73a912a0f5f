/* Turns a drag into a stroke. The document has it from the first dab on, as one step of its history
 * that grows, so what is seen while painting is the graph's own result. */
#include "base/limits.h"
#include "ui/viewer-private.h"

#define GESTURE "stroke"

/* Between dabs, in pixels of the stroke's level: a share of its size, within bounds. */
#define SPACING 0.06
#define LEAST_SPACING 2.0
#define MOST_SPACING 8.0
#define PRESSURE_STEP 0.05

/* A longer stroke waits for the last to be shown, as it would cancel that work; but not for ever.
 * After that a mask shows as a tint, which comes first and need not wait for the picture. */
enum { PATIENCE_MICROSECONDS = 250000, PATIENCE_FOR_TINT = 1000000 };

static OrpleDab
last_dab (const OrpleWetStroke *wet)
{
  return g_array_index (wet->dabs, OrpleDab, wet->dabs->len - 1);
}

/* Pixel 0 of every level lies at 0.5 in the world. */
static OrplePoint
in_level (OrplePoint world, int level)
{
  return (OrplePoint){ ldexp (world.x - 0.5, -level), ldexp (world.y - 0.5, -level) };
}

/* The way from the middle of the screen is added last, so that it keeps its fractions. */
static OrpleDab
dab_at (const OrpleViewer *viewer, OrplePoint at, double pressure)
{
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  const OrpleStroke *stroke = &viewer->painting.wet.stroke;
  const OrplePoint centre = in_level (camera->centre, stroke->brush.level);
  const double pixel = ldexp (camera->zoom, stroke->brush.level);
  return (OrpleDab){ centre.x - (double) stroke->x + (at.x - camera->width / 2) / pixel,
                     centre.y - (double) stroke->y + (at.y - camera->height / 2) / pixel,
                     pressure };
}

gboolean
orple_stroke_is_wet (const OrpleViewer *viewer)
{
  return viewer->painting.wet.dabs != NULL && viewer->painting.wet.dabs->len > 0;
}

void
orple_stroke_drop (OrpleViewer *viewer)
{
  OrpleWetStroke *wet = &viewer->painting.wet;
  if (wet->tick != 0)
    gtk_widget_remove_tick_callback (GTK_WIDGET (viewer), wet->tick);
  wet->tick = 0;
  wet->n_sent = 0;
  g_array_set_size (wet->dabs, 0);
}

static void
send (OrpleViewer *viewer)
{
  OrpleWetStroke *wet = &viewer->painting.wet;
  g_autoptr (GError) error = NULL;
  OrpleEdit *edit = orple_session_begin (viewer->session);
  wet->stroke.dabs = (OrpleDab *) wet->dabs->data;
  wet->stroke.n_dabs = (int) wet->dabs->len;
  wet->is_sending = TRUE;
  if (orple_edit_add_stroke (edit, viewer->painting.node, &wet->stroke, wet->n_sent > 0, &error))
    orple_session_commit (viewer->session, edit, GESTURE);
  else
    orple_session_give_up (viewer->session, edit, error);
  wet->is_sending = FALSE;
  wet->has_tint = FALSE;
  wet->n_sent = wet->dabs->len;
  wet->sent_at = g_get_monotonic_time ();

  /* If it was refused, the last stroke is not ours to replace. */
  const OrpleCard *card = orple_brushwork_card (viewer);
  if (error != NULL || card == NULL || orple_card_count_strokes (card) != wet->n_before + 1)
    orple_stroke_drop (viewer);
}

static gboolean
is_mask (const OrpleViewer *viewer)
{
  const OrpleInfo *info = &orple_session_state (viewer->session, viewer->painting.node)->facts.info;
  return orple_brushwork_is_behind (viewer) && orple_colour_count (info->channels) == 1;
}

static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  OrpleWetStroke *wet = &viewer->painting.wet;
  const gboolean lags = viewer->painting.lags;
  const gboolean is_shown = !viewer->is_busy || (lags && wet->has_tint);
  if (!is_shown
      && g_get_monotonic_time () - wet->sent_at
           < (lags ? PATIENCE_FOR_TINT : PATIENCE_MICROSECONDS))
    return G_SOURCE_CONTINUE;
  viewer->painting.lags |= viewer->is_busy && wet->n_sent > 0 && is_mask (viewer);
  wet->tick = 0;
  send (viewer);
  return G_SOURCE_REMOVE;
}

static void
append (OrpleViewer *viewer, OrpleDab dab)
{
  OrpleWetStroke *wet = &viewer->painting.wet;
  g_array_append_val (wet->dabs, dab);
  wet->latest = dab;
  if (wet->tick == 0)
    wet->tick = gtk_widget_add_tick_callback (GTK_WIDGET (viewer), on_tick, NULL, NULL);
}

static void
begin (OrpleViewer *viewer, OrplePaintbrush brush, OrplePoint at, double pressure)
{
  OrpleWetStroke *wet = &viewer->painting.wet;
  const OrplePoint origin
    = in_level (orple_camera_to_world (&viewer->navigator.camera, at), brush.level);
  wet->stroke = (OrpleStroke){ brush, llround (origin.x), llround (origin.y) };
  wet->n_before = orple_card_count_strokes (orple_brushwork_card (viewer));
  wet->sent_at = 0;
  orple_document_end_gesture (orple_session_document (viewer->session));
  append (viewer, dab_at (viewer, at, pressure));
}

static void
finish (OrpleViewer *viewer)
{
  OrpleBrushwork *painting = &viewer->painting;
  OrpleWetStroke *wet = &painting->wet;
  const OrpleDab last = last_dab (wet);
  if (last.x != wet->latest.x || last.y != wet->latest.y)
    g_array_append_val (wet->dabs, wet->latest);
  const int level = wet->stroke.brush.level;
  painting->end = (OrplePoint){ ldexp ((double) wet->stroke.x + wet->latest.x, level) + 0.5,
                                ldexp ((double) wet->stroke.y + wet->latest.y, level) + 0.5 };
  painting->has_end = TRUE;
  if (wet->n_sent < wet->dabs->len)
    send (viewer);
  orple_stroke_drop (viewer);
  orple_document_end_gesture (orple_session_document (viewer->session));
}

/* At a limit, or after much zooming, the drag goes on as a new stroke. */
static void
extend (OrpleViewer *viewer, OrplePoint at, double pressure)
{
  OrpleWetStroke *wet = &viewer->painting.wet;
  const OrpleDab dab = dab_at (viewer, at, pressure);
  const OrpleDab last = last_dab (wet);
  if (wet->dabs->len + 1 >= ORPLE_MAX_DABS
      || MAX (fabs (dab.x), fabs (dab.y)) >= ORPLE_MAX_STROKE_SPAN - 1) {
    OrplePaintbrush brush = orple_brushwork_brush (viewer);
    brush.tool = wet->stroke.brush.tool;
    finish (viewer);
    begin (viewer, brush, at, pressure);
    return;
  }
  const double spacing = CLAMP (SPACING * wet->stroke.brush.size, LEAST_SPACING, MOST_SPACING);
  wet->latest = dab;
  if (hypot (dab.x - last.x, dab.y - last.y) >= spacing
      || pressure - last.pressure >= PRESSURE_STEP)
    append (viewer, dab);
}

/* A mouse reports a pressure of 0. */
static gboolean
has_pressure (GdkEvent *event)
{
  GdkDeviceTool *tool = event != NULL ? gdk_event_get_device_tool (event) : NULL;
  GdkDevice *device = event != NULL ? gdk_event_get_device (event) : NULL;
  return tool != NULL ? (gdk_device_tool_get_axes (tool) & GDK_AXIS_FLAG_PRESSURE) != 0
                      : device != NULL && gdk_device_get_source (device) == GDK_SOURCE_PEN;
}

static double
pressure_of (GdkEvent *event)
{
  double pressure = 1;
  return has_pressure (event) && gdk_event_get_axis (event, GDK_AXIS_PRESSURE, &pressure)
           ? CLAMP (pressure, 0, 1)
           : 1;
}

static void
pick_colour (OrpleViewer *viewer, OrplePoint at)
{
  const int side = orple_viewer_side_at (viewer, at.x);
  const OrplePoint point = orple_camera_to_world (&viewer->navigator.camera, at);
  const OrplePatch *patch = orple_patch_store_find (&viewer->store, point, side);
  if (patch != NULL && orple_patch_pick (patch, point, &viewer->painting.brush.colour))
    orple_brushwork_keep_brush (viewer);
}

/* Strokes land on the same pixels of the paint node as are under the pointer. */
static gboolean
check_view (OrpleViewer *viewer, const OrpleCard *card)
{
  const OrplePanel *panel = orple_viewer_panel (viewer);
  const OrpleCardFacts *facts = &orple_session_state (viewer->session, card->name)->facts;
  if (orple_node_is_bypassed (card->tree)) {
    orple_session_say (viewer->session, _ ("The node %s is bypassed, so no paint would show"),
                       card->name);
    return FALSE;
  }
  if (panel == NULL || !facts->has_pixels)
    return FALSE;
  if (orple_size_equal (panel->size, facts->info.size) || !orple_brushwork_is_behind (viewer))
    return TRUE;
  orple_session_say (viewer->session, _ ("That picture has another size, so here is %s itself"),
                     card->name);
  orple_session_show (viewer->session, card);
  return FALSE;
}

void
orple_stroke_press (OrpleViewer *viewer, OrplePoint at, GtkEventController *controller)
{
  OrpleBrushwork *painting = &viewer->painting;
  const OrpleCard *card = orple_brushwork_card (viewer);
  const GdkModifierType held = gtk_event_controller_get_current_event_state (controller);
  GdkEvent *event = gtk_event_controller_get_current_event (controller);
  painting->has_drag = card != NULL && (held & GDK_ALT_MASK) == 0;
  painting->is_picking = painting->has_drag && (painting->picks || (held & GDK_CONTROL_MASK) != 0);
  if (painting->is_picking)
    pick_colour (viewer, at);
  if (card == NULL || !painting->has_drag || painting->is_picking || !check_view (viewer, card))
    return;

  OrplePaintbrush brush = orple_brushwork_brush (viewer);
  GdkDeviceTool *tool = event != NULL ? gdk_event_get_device_tool (event) : NULL;
  if (tool != NULL && gdk_device_tool_get_tool_type (tool) == GDK_DEVICE_TOOL_TYPE_ERASER)
    brush.tool = ORPLE_TOOL_ERASER;

  /* The end of the last stroke may be further out of sight than a stroke can reach. */
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  const OrpleBox reach = orple_box_grow ((OrpleBox){ at.x, at.y }, ORPLE_MAX_STROKE_SPAN / 16.0);
  OrplePoint from = orple_camera_point_to_screen (camera, painting->end);
  OrplePoint to = at;
  const gboolean is_line = (held & GDK_SHIFT_MASK) != 0 && painting->has_end
                           && orple_box_clip_segment (reach, &to, &from);
  begin (viewer, brush, is_line ? from : at, is_line ? 1 : pressure_of (event));
  if (is_line)
    append (viewer, dab_at (viewer, at, 1));
}

/* GTK delivers one motion a frame, with those that it skipped as its history. */
gboolean
orple_stroke_drag (OrpleViewer *viewer, OrplePoint at, GtkEventController *controller)
{
  OrpleBrushwork *painting = &viewer->painting;
  GdkEvent *event = gtk_event_controller_get_current_event (controller);
  OrplePoint own = { 0 };
  if (painting->is_picking)
    pick_colour (viewer, at);
  if (!orple_stroke_is_wet (viewer) || event == NULL
      || !gdk_event_get_position (event, &own.x, &own.y))
    return painting->has_drag;

  guint n = 0;
  g_autofree GdkTimeCoord *history = gdk_event_get_event_type (event) == GDK_MOTION_NOTIFY
                                       ? gdk_event_get_history (event, &n)
                                       : NULL;
  for (guint i = 0; history != NULL && i < n; i++) {
    const double *axes = history[i].axes;
    const gboolean is_pressed
      = has_pressure (event) && (history[i].flags & GDK_AXIS_FLAG_PRESSURE) != 0;
    if ((history[i].flags & GDK_AXIS_FLAG_X) != 0 && (history[i].flags & GDK_AXIS_FLAG_Y) != 0)
      extend (viewer,
              (OrplePoint){ at.x + axes[GDK_AXIS_X] - own.x, at.y + axes[GDK_AXIS_Y] - own.y },
              is_pressed ? CLAMP (axes[GDK_AXIS_PRESSURE], 0, 1) : pressure_of (event));
  }
  extend (viewer, at, pressure_of (event));
  return TRUE;
}

void
orple_stroke_release (OrpleViewer *viewer)
{
  OrpleBrushwork *painting = &viewer->painting;
  if (orple_stroke_is_wet (viewer)) {
    finish (viewer);
    orple_viewer_refresh (viewer);
  }
  if (painting->is_picking && painting->picks) {
    painting->picks = FALSE;
    orple_brushwork_keep_brush (viewer);
  }
  painting->has_drag = painting->is_picking = FALSE;
}

gboolean
orple_stroke_cancel (OrpleViewer *viewer)
{
  const OrpleWetStroke *wet = &viewer->painting.wet;
  const gboolean was_wet = wet->dabs->len > 0;
  const gboolean was_sent = wet->n_sent > 0;
  orple_stroke_drop (viewer);
  if (was_sent)
    orple_session_cancel_gesture (viewer->session);
  return was_wet;
}
