/* Rectangles and sizes in pixels of one level. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct {
  int64_t width, height;
} OrpleSize;

typedef struct {
  int64_t x, y, width, height;
} OrpleRect;

/* Each level above 0 halves a size, rounding up, and each level below doubles it. */
static inline OrpleSize
orple_size_at_level (OrpleSize size, int level)
{
  if (level < 0)
    return (OrpleSize){ size.width << -level, size.height << -level };
  return (OrpleSize){ ((size.width - 1) >> level) + 1, ((size.height - 1) >> level) + 1 };
}

/* The pixel of a level that lies at or before one of level 0. */
static inline int64_t
orple_position_at_level (int64_t position, int level)
{
  return level < 0 ? position * (INT64_C (1) << -level) : position >> level;
}

static inline OrpleSize
orple_rect_size (OrpleRect rect)
{
  return (OrpleSize){ rect.width, rect.height };
}

static inline gboolean
orple_size_equal (OrpleSize a, OrpleSize b)
{
  return a.width == b.width && a.height == b.height;
}

static inline OrpleRect
orple_rect_of_size (OrpleSize size)
{
  return (OrpleRect){ 0, 0, size.width, size.height };
}

static inline gboolean
orple_rect_is_empty (OrpleRect rect)
{
  return rect.width <= 0 || rect.height <= 0;
}

static inline gboolean
orple_rect_equal (OrpleRect a, OrpleRect b)
{
  return a.x == b.x && a.y == b.y && a.width == b.width && a.height == b.height;
}

static inline gboolean
orple_rect_contains (OrpleRect outer, OrpleRect inner)
{
  return inner.x >= outer.x && inner.x + inner.width <= outer.x + outer.width && inner.y >= outer.y
         && inner.y + inner.height <= outer.y + outer.height;
}

static inline OrpleRect
orple_rect_intersect (OrpleRect a, OrpleRect b)
{
  const int64_t x = MAX (a.x, b.x);
  const int64_t y = MAX (a.y, b.y);
  return (OrpleRect){ x, y, MIN (a.x + a.width, b.x + b.width) - x,
                      MIN (a.y + a.height, b.y + b.height) - y };
}

/* The smallest rectangle round both. An empty one adds nothing. */
static inline OrpleRect
orple_rect_union (OrpleRect a, OrpleRect b)
{
  if (orple_rect_is_empty (a) || orple_rect_is_empty (b))
    return orple_rect_is_empty (a) ? b : a;

  const int64_t x = MIN (a.x, b.x);
  const int64_t y = MIN (a.y, b.y);
  return (OrpleRect){ x, y, MAX (a.x + a.width, b.x + b.width) - x,
                      MAX (a.y + a.height, b.y + b.height) - y };
}

static inline OrpleRect
orple_rect_grow (OrpleRect rect, int64_t across, int64_t down)
{
  return (OrpleRect){ rect.x - across, rect.y - down, rect.width + 2 * across,
                      rect.height + 2 * down };
}
