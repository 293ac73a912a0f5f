#include "ui/canvas-private.h"
#include "ui/card-draw.h"

enum { LEAST_DOT_STEP = 18, TARGET_RADIUS = 7, BUBBLE_WIDTH = 280, BUBBLE_OFFSET = 16 };

static void
draw_dots (OrpleTracing *tracing, const OrpleFlatCamera *camera, GdkRGBA colour)
{
  const OrplePoint origin = orple_camera_point_to_screen (camera, (OrplePoint){ 0, 0 });
  double step = ORPLE_GRID * camera->zoom;
  while (step < LEAST_DOT_STEP)
    step *= 2;

  const OrplePoint first
    = { origin.x - step * ceil (origin.x / step), origin.y - step * ceil (origin.y / step) };
  for (int row = 0; row <= camera->height / step + 1; row++) {
    for (int column = 0; column <= camera->width / step + 1; column++) {
      const OrplePoint dot = { round (first.x + column * step), round (first.y + row * step) };
      orple_tracing_line (tracing, dot, dot, 2.2, colour);
    }
  }
}

static void
draw_wire (OrpleTracing *tracing, const OrpleFlatCamera *camera, OrplePoint from, OrplePoint to,
           GdkRGBA colour, double weight)
{
  enum { PIECE_LENGTH = 6, FEWEST_PIECES = 6, MOST_PIECES = 2000 };
  OrplePoint curve[4];
  orple_wire_curve (from, to, curve);
  const OrpleBox reach
    = orple_box_union (orple_box_grow (orple_box_between (curve[0], curve[1]), 2),
                       orple_box_grow (orple_box_between (curve[2], curve[3]), 2));
  if (!orple_box_meets (reach, orple_camera_view (camera)))
    return;

  const int n = (int) CLAMP ((reach.width + reach.height) * camera->zoom / PIECE_LENGTH,
                             FEWEST_PIECES, MOST_PIECES);
  OrplePoint last = orple_camera_point_to_screen (camera, from);
  for (int i = 1; i <= n; i++) {
    const OrplePoint next
      = orple_camera_point_to_screen (camera, orple_curve_at (curve, (double) i / n));
    orple_tracing_line (tracing, last, next, weight * MAX (camera->zoom, 0.55), colour);
    last = next;
  }
}

static void
draw_wires (OrpleTracing *tracing, OrpleCanvas *canvas, const OrplePalette *palette)
{
  const OrpleDrag *drag = &canvas->drag;
  const GPtrArray *wires = orple_canvas_diagram (canvas)->wires;

  for (guint i = 0; i < wires->len; i++) {
    const OrpleSocket *input = orple_socket_at (wires, i);
    const gboolean is_target = drag->kind == ORPLE_DRAG_MOVE && input == drag->target;
    const gboolean is_near = orple_session_is_selected (canvas->session, input->card)
                             || orple_session_is_selected (canvas->session, input->source->card);
    GdkRGBA colour = orple_faded (orple_type_colour (input->source->type),
                                  is_near                                       ? 1
                                  : orple_type_has_pixels (input->source->type) ? 0.8F
                                                                                : 0.45F);
    if (is_target)
      colour = palette->accent;
    else if (!orple_types_suit (input->source->type, input->type)
             || (drag->kind == ORPLE_DRAG_CUT && orple_wire_crosses (input, drag->stroke)))
      colour = palette->error;
    if (input != drag->lifted || !drag->has_moved)
      draw_wire (tracing, &canvas->navigator.camera, orple_socket_position (input->source),
                 orple_socket_position (input), colour,
                 is_target ? 5
                 : is_near ? 2.8
                           : 2);
  }
}

/* The wire that is being pulled, or the line that cuts. */
static void
draw_gesture (OrpleTracing *tracing, const OrpleCanvas *canvas, const OrplePalette *palette)
{
  const OrpleDrag *drag = &canvas->drag;
  const OrpleFlatCamera *camera = &canvas->navigator.camera;

  if (drag->kind == ORPLE_DRAG_WIRE) {
    const OrplePoint fixed = orple_socket_position (drag->from);
    const OrplePoint loose = drag->target != NULL && drag->refusal == NULL
                               ? orple_socket_position (drag->target)
                               : drag->now;
    draw_wire (tracing, camera, drag->from->is_output ? fixed : loose,
               drag->from->is_output ? loose : fixed,
               drag->refusal != NULL ? palette->error : orple_type_colour (drag->from->type), 2.8);
    return;
  }

  for (guint i = 1; i < drag->stroke->len; i++)
    orple_tracing_line (
      tracing,
      orple_camera_point_to_screen (camera, g_array_index (drag->stroke, OrplePoint, i - 1)),
      orple_camera_point_to_screen (camera, g_array_index (drag->stroke, OrplePoint, i)), 1.5,
      palette->error);
}

/* Cards are drawn in the units of the world, on whole pixels when the zoom is 1. */
static void
enter_world (GtkSnapshot *snapshot, const OrpleFlatCamera *camera)
{
  const OrpleBox origin = orple_camera_to_screen (camera, (OrpleBox){ 0 });
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (
    snapshot, &GRAPHENE_POINT_INIT ((float) round (origin.x), (float) round (origin.y)));
  gtk_snapshot_scale (snapshot, (float) camera->zoom, (float) camera->zoom);
}

typedef void CardDrawer (const OrpleDrawing *drawing, OrpleSession *session, const OrpleCard *card);

static void
draw_cards (const OrpleDrawing *drawing, OrpleCanvas *canvas, CardDrawer *draw, gboolean frames)
{
  const GPtrArray *cards = orple_canvas_diagram (canvas)->cards;
  const OrpleBox view
    = orple_box_grow (orple_camera_view (&canvas->navigator.camera), ORPLE_CARD_OVERHANG);
  enter_world (drawing->snapshot, &canvas->navigator.camera);
  for (guint i = 0; i < cards->len; i++) {
    const OrpleCard *card = orple_card_at (cards, i);
    if ((card->kind == ORPLE_CARD_FRAME) == frames && orple_box_meets (card->box, view))
      draw (drawing, canvas->session, card);
  }
  gtk_snapshot_restore (drawing->snapshot);
}

static void
draw_minimap (const OrpleDrawing *drawing, const OrpleCanvas *canvas)
{
  OrpleFlatCamera map;
  const OrpleBox box = orple_canvas_minimap (canvas, &map);
  const OrpleDiagram *diagram = orple_canvas_diagram (canvas);
  if (box.width <= 0)
    return;

  orple_draw_box (drawing, box, 8, drawing->palette->panel);
  orple_draw_outline (drawing, box, 8, 1, drawing->palette->border);
  gtk_snapshot_save (drawing->snapshot);
  gtk_snapshot_translate (drawing->snapshot, &GRAPHENE_POINT_INIT ((float) box.x, (float) box.y));
  for (guint i = 0; i < diagram->cards->len; i++) {
    const OrpleCard *card = orple_card_at (diagram->cards, i);
    orple_draw_box (
      drawing, orple_camera_to_screen (&map, card->box), 0,
      orple_faded (orple_card_colour (diagram, card), card->kind < ORPLE_CARD_INPUT ? 0.25F : 1));
  }

  const OrpleBox view = orple_box_intersect (
    orple_camera_to_screen (&map, orple_camera_view (&canvas->navigator.camera)),
    (OrpleBox){ 3, 3, box.width - 6, box.height - 6 });
  if (view.width > 0 && view.height > 0) {
    orple_draw_box (drawing, view, 0, orple_faded (drawing->palette->accent, 0.12F));
    orple_draw_outline (drawing, view, 1, 1, drawing->palette->accent);
  }
  gtk_snapshot_restore (drawing->snapshot);
}

static void
draw_drag (const OrpleDrawing *world, const OrpleDrawing *screen, OrpleCanvas *canvas)
{
  const OrpleDrag *drag = &canvas->drag;
  const OrpleFlatCamera *camera = &canvas->navigator.camera;

  if (drag->kind == ORPLE_DRAG_BOX) {
    const OrpleBox box
      = orple_camera_to_screen (camera, orple_box_between (drag->start, drag->now));
    orple_draw_box (screen, box, 0, orple_faded (screen->palette->accent, 0.15F));
    orple_draw_outline (screen, box, 0, 1, screen->palette->accent);
  }
  if (drag->kind == ORPLE_DRAG_WIRE || drag->kind == ORPLE_DRAG_CUT) {
    draw_gesture (&canvas->gesture, canvas, screen->palette);
    orple_tracing_draw (&canvas->gesture, screen);
  }
  if (drag->kind == ORPLE_DRAG_WIRE && drag->refusal != NULL) {
    const OrplePoint at = orple_camera_point_to_screen (camera, drag->now);
    const OrpleBox box
      = { MIN (at.x + BUBBLE_OFFSET, camera->width - BUBBLE_WIDTH),
          MIN (at.y + BUBBLE_OFFSET, camera->height - 3 * BUBBLE_OFFSET), BUBBLE_WIDTH };
    orple_draw_bubble (screen, drag->refusal, (OrpleTextFormat){ .lines = 3 }, box,
                       screen->palette->error);
  } else if (drag->kind == ORPLE_DRAG_WIRE && drag->target != NULL) {
    enter_world (world->snapshot, camera);
    orple_draw_socket (world, drag->target, TARGET_RADIUS);
    gtk_snapshot_restore (world->snapshot);
  }
}

void
orple_canvas_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  OrpleCanvas *canvas = ORPLE_CANVAS (widget);
  const OrpleFlatCamera *camera = &canvas->navigator.camera;
  const OrpleDrawing screen = { snapshot, widget, canvas->layouts, orple_palette (), 1 };
  const OrpleDrawing world = { snapshot, widget, canvas->layouts, screen.palette, camera->zoom };

  draw_cards (&world, canvas, orple_draw_card, TRUE);
  draw_dots (&canvas->wiring, camera, screen.palette->grid);
  draw_wires (&canvas->wiring, canvas, screen.palette);
  orple_tracing_draw (&canvas->wiring, &screen);
  draw_cards (&world, canvas, orple_draw_card, FALSE);
  draw_cards (&world, canvas, orple_draw_card_error, FALSE);

  if (canvas->drag.has_moved)
    draw_drag (&world, &screen, canvas);
  draw_minimap (&screen, canvas);
  if (orple_canvas_diagram (canvas)->cards->len == 0)
    orple_draw_text (&screen, _ ("Press Space to add a node, or drop pictures here"),
                     (OrpleTextFormat){ ORPLE_TEXT_LARGE, PANGO_ALIGN_CENTER },
                     (OrpleBox){ 0, 0, camera->width, camera->height }, screen.palette->dim);
}
