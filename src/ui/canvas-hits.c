/* What lies where on the canvas. */
#include "ui/canvas-private.h"

enum { SOCKET_REACH = 11, CURVE_STEPS = 24, LEAST_HANDLE = 40, MOST_HANDLE = 200 };

/* A frame is held by its title or its corner, so that a box can be drawn inside it. */
static gboolean
is_hit (const OrpleCard *card, OrplePoint point)
{
  const OrpleBox box = card->box;
  return orple_box_has (box, point)
         && (card->kind != ORPLE_CARD_FRAME || point.y < box.y + ORPLE_CARD_HEADER
             || (point.x > box.x + box.width - ORPLE_GRIP
                 && point.y > box.y + box.height - ORPLE_GRIP));
}

OrpleCard *
orple_canvas_card_at (const OrpleCanvas *canvas, OrplePoint point)
{
  const GPtrArray *cards = orple_canvas_diagram (canvas)->cards;
  for (guint i = cards->len; i > 0; i--) {
    if (is_hit (orple_card_at (cards, i - 1), point))
      return orple_card_at (cards, i - 1);
  }
  return NULL;
}

static const OrpleSocket *
nearest (const GPtrArray *sockets, OrplePoint point, const OrpleSocket *best, double *reach)
{
  for (guint i = 0; i < sockets->len; i++) {
    const OrplePoint position = orple_socket_position (orple_socket_at (sockets, i));
    const double distance = hypot (position.x - point.x, position.y - point.y);
    if (distance < *reach) {
      *reach = distance;
      best = orple_socket_at (sockets, i);
    }
  }
  return best;
}

const OrpleSocket *
orple_canvas_socket_at (const OrpleCanvas *canvas, OrplePoint point)
{
  const GPtrArray *cards = orple_canvas_diagram (canvas)->cards;
  double reach = SOCKET_REACH / CLAMP (canvas->navigator.camera.zoom, 0.5, 1);
  const OrpleSocket *best = NULL;
  for (guint i = 0; i < cards->len; i++) {
    const OrpleCard *card = orple_card_at (cards, i);
    if (orple_box_has (orple_box_grow (card->box, reach), point))
      best = nearest (card->outputs, point, nearest (card->inputs, point, best, &reach), &reach);
  }
  return best;
}

void
orple_wire_curve (OrplePoint from, OrplePoint to, OrplePoint curve[4])
{
  const double handle = CLAMP (fabs (to.x - from.x) / 2, LEAST_HANDLE, MOST_HANDLE);
  curve[0] = from;
  curve[1] = (OrplePoint){ from.x + handle, from.y };
  curve[2] = (OrplePoint){ to.x - handle, to.y };
  curve[3] = to;
}

OrplePoint
orple_curve_at (const OrplePoint curve[4], double t)
{
  const double u = 1 - t;
  const double weights[] = { u * u * u, 3 * u * u * t, 3 * u * t * t, t * t * t };
  OrplePoint point = { 0, 0 };
  for (int i = 0; i < 4; i++)
    point = (OrplePoint){ point.x + weights[i] * curve[i].x, point.y + weights[i] * curve[i].y };
  return point;
}

static OrplePoint
along_wire (const OrpleSocket *input, int step)
{
  OrplePoint curve[4];
  orple_wire_curve (orple_socket_position (input->source), orple_socket_position (input), curve);
  return orple_curve_at (curve, (double) step / CURVE_STEPS);
}

gboolean
orple_wire_meets_box (const OrpleSocket *input, OrpleBox box)
{
  for (int step = 0; step < CURVE_STEPS; step++) {
    if (orple_box_meets (
          box, orple_box_grow (
                 orple_box_between (along_wire (input, step), along_wire (input, step + 1)), 1)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_left_of (OrplePoint point, OrplePoint from, OrplePoint to)
{
  return (to.x - from.x) * (point.y - from.y) < (to.y - from.y) * (point.x - from.x);
}

gboolean
orple_wire_crosses (const OrpleSocket *input, const GArray *stroke)
{
  for (int step = 0; step < CURVE_STEPS; step++) {
    const OrplePoint a = along_wire (input, step);
    const OrplePoint b = along_wire (input, step + 1);
    for (guint i = 1; i < stroke->len; i++) {
      const OrplePoint c = g_array_index (stroke, OrplePoint, i - 1);
      const OrplePoint d = g_array_index (stroke, OrplePoint, i);
      if (is_left_of (a, c, d) != is_left_of (b, c, d)
          && is_left_of (c, a, b) != is_left_of (d, a, b))
        return TRUE;
    }
  }
  return FALSE;
}
