/* What shows of the pen: its buttons, the line in hand, and the handles of drawn lines. */
#include "ui/commands.h"
#include "ui/viewer-private.h"

enum { MARGIN = 8, HINT_INSET = 56, HINT_LINES = 2 };

#define LINE_WIDTH 2.5
#define HANDLE_RADIUS 3.0

static const GdkRGBA white = { 1, 1, 1, 1 };
static const char *const actions[] = { "viewer.tear", "viewer.crease", "viewer.adjust" };

static OrplePoint
on_screen (const OrpleViewer *viewer, const GArray *line, guint index)
{
  return orple_camera_point_to_screen (&viewer->navigator.camera,
                                       g_array_index (line, OrplePoint, index));
}

static OrpleBox
screen_of (const OrpleViewer *viewer)
{
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  return orple_box_grow ((OrpleBox){ 0, 0, camera->width, camera->height }, MARGIN);
}

static void
trace (OrpleTracing *tracing, const OrpleViewer *viewer, const GArray *line, GdkRGBA colour)
{
  for (guint i = 1; i < line->len; i++) {
    OrplePoint from = on_screen (viewer, line, i - 1);
    OrplePoint to = on_screen (viewer, line, i);
    if (orple_box_clip_segment (screen_of (viewer), &from, &to))
      orple_tracing_line (tracing, from, to, LINE_WIDTH, colour);
  }
}

static void
draw_handle (const OrpleDrawing *drawing, OrplePoint at, double radius, GdkRGBA rim)
{
  const OrpleBox box = orple_box_grow ((OrpleBox){ at.x, at.y }, radius);
  orple_draw_box (drawing, orple_box_grow (box, 1.5), radius + 1.5, rim);
  orple_draw_box (drawing, box, radius, white);
}

static void
draw_handles (const OrpleDrawing *drawing, const OrpleViewer *viewer, const GArray *line, guint n,
              OrpleBreak kind, int large)
{
  for (guint i = 0; i < n; i++) {
    const OrplePoint at = on_screen (viewer, line, i);
    if (orple_box_has (screen_of (viewer), at))
      draw_handle (drawing, at, (int) i == large ? 1.5 * HANDLE_RADIUS : HANDLE_RADIUS - 0.5,
                   orple_mark_rgba (orple_mark_of_break (kind)));
  }
}

static void
draw_lines (const OrpleDrawing *drawing, OrpleViewer *viewer)
{
  const OrplePen *pen = &viewer->pen;
  OrpleTracing *tracing = &viewer->pen.tracing;
  if (pen->fresh != NULL)
    trace (tracing, viewer, pen->fresh, orple_mark_rgba (orple_mark_of_break (pen->fresh_kind)));
  if (pen->chosen.is_set) {
    g_autoptr (GArray) line = orple_pen_line_of (viewer, pen->chosen);
    trace (tracing, viewer, line, white);
  }
  if (pen->line->len > 0) {
    g_autoptr (GArray) line = g_array_copy (pen->line);
    const OrplePoint pointer
      = orple_camera_to_world (&viewer->navigator.camera, viewer->navigator.pointer);
    if (viewer->navigator.has_pointer)
      g_array_append_val (line, pointer);
    trace (tracing, viewer, line, orple_mark_rgba (orple_mark_of_break ((OrpleBreak) pen->tool)));
  }
  orple_tracing_draw (tracing, drawing);
}

static const char *
hint_for (const OrplePen *pen)
{
  if (pen->tool == ORPLE_PEN_ADJUST && pen->n_drawn[ORPLE_TEAR] + pen->n_drawn[ORPLE_CREASE] == 0)
    return _ ("No lines have been drawn here yet");
  if (pen->tool == ORPLE_PEN_ADJUST)
    return pen->chosen.is_set ? _ ("Delete removes this line")
                              : _ ("Drag a vertex, or click a line to choose it");
  if (pen->line->len > 0)
    return _ ("Enter or a double click ends the line, and Escape drops it");
  return pen->tool == ORPLE_PEN_TEAR ? _ ("Click or drag along a cliff")
                                     : _ ("Click or drag along a stream or a ridge");
}

void
orple_pen_draw (const OrpleDrawing *drawing, OrpleViewer *viewer)
{
  const OrplePen *pen = &viewer->pen;
  if (pen->tool == ORPLE_NO_PEN)
    return;
  draw_lines (drawing, viewer);
  draw_handles (drawing, viewer, pen->line, pen->pressed > 0 ? pen->pressed : pen->line->len,
                (OrpleBreak) pen->tool, -1);

  const OrpleGrip hovered = pen->tool == ORPLE_PEN_ADJUST && viewer->navigator.has_pointer
                              ? orple_pen_grip_at (viewer, viewer->navigator.pointer)
                              : (OrpleGrip){ .vertex = -1 };
  for (OrpleBreak kind = 0; pen->tool == ORPLE_PEN_ADJUST && kind < ORPLE_N_BREAKS; kind++) {
    for (guint i = 0; i < pen->n_drawn[kind]; i++) {
      g_autoptr (GArray) line = orple_pen_line_of (viewer, (OrpleGrip){ TRUE, kind, i });
      draw_handles (drawing, viewer, line, line->len, kind,
                    hovered.kind == kind && hovered.line == i ? hovered.vertex : -1);
    }
  }

  const double width = viewer->navigator.camera.width - 2 * HINT_INSET;
  orple_draw_bubble (drawing, hint_for (pen), (OrpleTextFormat){ .lines = HINT_LINES },
                     (OrpleBox){ HINT_INSET, MARGIN, width }, (GdkRGBA) ORPLE_SMOKE);
}

static void
follow (GtkWidget *tools, OrpleViewer *viewer)
{
  gtk_widget_set_visible (tools, orple_viewer_breakable (viewer) != NULL
                                   && orple_viewer_panel (viewer) != NULL
                                   && !orple_viewer_is_solid (viewer) && !viewer->painting.is_on);
  OrplePenTool tool = 0;
  for (GtkWidget *button = gtk_widget_get_first_child (tools); button != NULL;
       button = gtk_widget_get_next_sibling (button))
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button), viewer->pen.tool == tool++);
}

GtkWidget *
orple_pen_tools_new (OrpleViewer *viewer)
{
  static const char *const icons[]
    = { "orple-tear-symbolic", "orple-crease-symbolic", "orple-vertex-symbolic" };
  GtkWidget *tools
    = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, "halign",
                    GTK_ALIGN_START, "valign", GTK_ALIGN_START, "visible", FALSE, NULL);
  gtk_widget_add_css_class (tools, "pen-tools");
  for (gsize i = 0; i < G_N_ELEMENTS (icons); i++)
    orple_bar_add_command (tools, orple_toggle_new (icons[i]), GTK_WIDGET (viewer), actions[i]);
  g_signal_connect_object (viewer, "updated", G_CALLBACK (follow), tools, G_CONNECT_SWAPPED);
  return tools;
}
