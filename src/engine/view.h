/* Borrowed pixels, and the place in their raster that they cover. */
#pragma once

#include "base/rect.h"
#include "kernels/plane.h"

enum { ORPLE_MAX_PLANES = 4 };

/* An image has a plane of floats for each channel: grey or RGB, then alpha if the count is even.
 * Pixels packed for a file are one plane. */
typedef struct {
  int planes;
  int pixel_bytes; /* in one plane */
  gboolean is_packed;
} OrpleLayout;

/* See engine/flat.h. */
typedef struct {
  unsigned planes; /* a bit for each that is known to be flat */
  float values[ORPLE_MAX_PLANES];
} OrpleFlat;

typedef struct OrpleNeed OrpleNeed;

typedef struct {
  OrpleRect rect;
  OrpleLayout layout;
  OrpleFlat flat; /* of an input */
  guint8 *data[ORPLE_MAX_PLANES];
  ptrdiff_t stride;       /* in bytes; it may be 0 in an input that is flat */
  const OrpleNeed *tiles; /* in place of `data`, only for an operation that `reads_mosaics` */
} OrpleView;

static inline OrpleLayout
orple_layout_of_floats (int channels)
{
  return (OrpleLayout){ channels, sizeof (float), FALSE };
}

static inline gboolean
orple_has_alpha (int channels)
{
  return channels % 2 == 0;
}

/* 1 or 3 */
static inline int
orple_colour_count (int channels)
{
  return channels - orple_has_alpha (channels);
}

/* `y` counts from the top of the view. */
static inline guint8 *
orple_view_bytes (const OrpleView *view, int plane, int64_t y)
{
  return view->data[plane] + y * view->stride;
}

static inline float *
orple_view_row (const OrpleView *view, int plane, int64_t y)
{
  return (float *) orple_view_bytes (view, plane, y);
}

static inline OrplePlane
orple_view_plane (const OrpleView *view, int plane)
{
  return (OrplePlane){ orple_view_row (view, plane, 0), view->stride / (ptrdiff_t) sizeof (float),
                       (int) view->rect.width, (int) view->rect.height };
}

/* The part of `view` at `rect`, which lies within it. */
OrpleView orple_view_crop (const OrpleView *view, OrpleRect rect);
/* Copies the pixels that both cover. */
void orple_view_copy (const OrpleView *from, const OrpleView *to);

/* Planes one after the other, with no gaps between rows, in memory that the caller owns. */
gsize orple_view_size (OrpleLayout layout, OrpleRect rect);
OrpleView orple_view_over (guint8 *memory, OrpleLayout layout, OrpleRect rect);
