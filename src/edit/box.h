/* Places on the canvas and in the viewer, and the camera that looks at them. */
#pragma once

#include <glib.h>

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
