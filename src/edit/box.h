/* Places on the canvas and in the viewer, and the camera that looks at them. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  double x, y;
} OrplePoint;

typedef struct {
  double x, y, width, height;
} OrpleBox;

typedef struct {
  OrplePoint centre;
  double zoom;          /* screen units for one of the world's */
  double width, height; /* of the screen */
} OrpleFlatCamera;

static inline gboolean
orple_box_has (OrpleBox box, OrplePoint p)
{
  return p.x >= box.x && p.x < box.x + box.width && p.y >= box.y && p.y < box.y + box.height;
}

static inline gboolean
orple_box_equal (OrpleBox a, OrpleBox b)
{
  return a.x == b.x && a.y == b.y && a.width == b.width && a.height == b.height;
}

static inline OrplePoint
orple_box_centre (OrpleBox box)
{
  return (OrplePoint){ box.x + box.width / 2, box.y + box.height / 2 };
}

static inline OrpleBox
orple_box_grow (OrpleBox box, double margin)
{
  return (OrpleBox){ box.x - margin, box.y - margin, box.width + 2 * margin,
                     box.height + 2 * margin };
}

static inline OrpleBox
orple_box_between (OrplePoint a, OrplePoint b)
{
  return (OrpleBox){ MIN (a.x, b.x), MIN (a.y, b.y), ABS (a.x - b.x), ABS (a.y - b.y) };
}

/* Its width or height is negative or 0 if they do not meet. */
static inline OrpleBox
orple_box_intersect (OrpleBox a, OrpleBox b)
{
  const double x = MAX (a.x, b.x);
  const double y = MAX (a.y, b.y);
  return (OrpleBox){ x, y, MIN (a.x + a.width, b.x + b.width) - x,
                     MIN (a.y + a.height, b.y + b.height) - y };
}

static inline gboolean
orple_box_meets (OrpleBox a, OrpleBox b)
{
  const OrpleBox shared = orple_box_intersect (a, b);
  return shared.width > 0 && shared.height > 0;
}

/* A box of no width adds nothing. */
static inline OrpleBox
orple_box_union (OrpleBox a, OrpleBox b)
{
  if (a.width <= 0 || b.width <= 0)
    return a.width <= 0 ? b : a;
  return orple_box_between (
    (OrplePoint){ MIN (a.x, b.x), MIN (a.y, b.y) },
    (OrplePoint){ MAX (a.x + a.width, b.x + b.width), MAX (a.y + a.height, b.y + b.height) });
}

static inline double
orple_square_to_segment (OrplePoint p, OrplePoint from, OrplePoint to)
{
  const OrplePoint way = { to.x - from.x, to.y - from.y };
  const OrplePoint own = { p.x - from.x, p.y - from.y };
  const double share
    = (own.x * way.x + own.y * way.y) / MAX (way.x * way.x + way.y * way.y, 1e-300);
  const double along = CLAMP (share, 0, 1);
  const OrplePoint off = { own.x - along * way.x, own.y - along * way.y };
  return off.x * off.x + off.y * off.y;
}

static inline double
orple_distance_to_segment (OrplePoint p, OrplePoint from, OrplePoint to)
{
  return sqrt (orple_square_to_segment (p, from, to));
}

/* Cuts off what lies outside. Returns whether anything is left. */
static inline gboolean
orple_box_clip_segment (OrpleBox box, OrplePoint *from, OrplePoint *to)
{
  if (orple_box_has (box, *from) && orple_box_has (box, *to))
    return TRUE;
  const OrplePoint start = *from;
  const OrplePoint way = { to->x - start.x, to->y - start.y };
  const double room[] = { start.x - box.x, box.x + box.width - start.x, start.y - box.y,
                          box.y + box.height - start.y };
  const double pace[] = { -way.x, way.x, -way.y, way.y };
  double first = 0;
  double last = isfinite (way.x + way.y) ? 1 : -1;
  for (int side = 0; side < 4; side++) {
    if (pace[side] < 0)
      first = MAX (first, room[side] / pace[side]);
    else if (pace[side] > 0)
      last = MIN (last, room[side] / pace[side]);
    else if (room[side] < 0)
      return FALSE;
  }

  /* Far from the box, rounding may leave an end outside. */
  *from = (OrplePoint){ CLAMP (start.x + first * way.x, box.x, box.x + box.width),
                        CLAMP (start.y + first * way.y, box.y, box.y + box.height) };
  *to = (OrplePoint){ CLAMP (start.x + last * way.x, box.x, box.x + box.width),
                      CLAMP (start.y + last * way.y, box.y, box.y + box.height) };
  return first <= last;
}

static inline OrplePoint
orple_camera_point_to_screen (const OrpleFlatCamera *camera, OrplePoint p)
{
  return (OrplePoint){ (p.x - camera->centre.x) * camera->zoom + camera->width / 2,
                       (p.y - camera->centre.y) * camera->zoom + camera->height / 2 };
}

static inline OrplePoint
orple_camera_to_world (const OrpleFlatCamera *camera, OrplePoint p)
{
  return (OrplePoint){ camera->centre.x + (p.x - camera->width / 2) / camera->zoom,
                       camera->centre.y + (p.y - camera->height / 2) / camera->zoom };
}

static inline OrpleBox
orple_camera_to_screen (const OrpleFlatCamera *camera, OrpleBox box)
{
  return (OrpleBox){ (box.x - camera->centre.x) * camera->zoom + camera->width / 2,
                     (box.y - camera->centre.y) * camera->zoom + camera->height / 2,
                     box.width * camera->zoom, box.height * camera->zoom };
}

/* What it sees of the world. */
static inline OrpleBox
orple_camera_view (const OrpleFlatCamera *camera)
{
  const OrplePoint corner = orple_camera_to_world (camera, (OrplePoint){ 0, 0 });
  return (OrpleBox){ corner.x, corner.y, camera->width / camera->zoom,
                     camera->height / camera->zoom };
}

static inline void
orple_camera_fit (OrpleFlatCamera *camera, OrpleBox box, double margin, double most_zoom)
{
  const double across = MAX (camera->width - 2 * margin, 1) / MAX (box.width, 1);
  const double down = MAX (camera->height - 2 * margin, 1) / MAX (box.height, 1);
  camera->centre = orple_box_centre (box);
  camera->zoom = MIN (MIN (across, down), most_zoom);
}
