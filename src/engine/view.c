#include "engine/view.h"

#include <string.h>

#include "kernels/vectorise.h"

enum { LINE = 64, ROWS_AHEAD = 4 };

OrpleView
orple_view_crop (const OrpleView *view, OrpleRect rect)
{
  OrpleView part = *view;
  part.rect = rect;
  for (int c = 0; c < view->layout.planes; c++)
    part.data[c] = orple_view_bytes (view, c, rect.y - view->rect.y)
                   + (rect.x - view->rect.x) * view->layout.pixel_bytes;
  return part;
}

/* The rows of a tile are too short for memcpy to get going, and mostly come from main memory. So
 * they are copied a cache line at a time, while the lines of a later row are fetched. */
ORPLE_VECTORISED static void
copy_rows (const guint8 *from, ptrdiff_t from_stride, guint8 *to, ptrdiff_t to_stride,
           ptrdiff_t length, int64_t n_rows)
{
  if (length < LINE) {
    for (int64_t y = 0; y < n_rows; y++)
      __builtin_prefetch (from + y * from_stride);
    for (int64_t y = 0; y < n_rows; y++)
      memcpy (to + y * to_stride, from + y * from_stride, length);
    return;
  }

  for (int64_t y = 0; y < n_rows; y++, from += from_stride, to += to_stride) {
    const guint8 *later = from + MIN (ROWS_AHEAD, n_rows - 1 - y) * from_stride;
    for (ptrdiff_t x = 0; x < length - LINE; x += LINE) {
      __builtin_prefetch (later + x);
      memcpy (to + x, from + x, LINE);
    }
    __builtin_prefetch (later + length - LINE);
    memcpy (to + length - LINE, from + length - LINE, LINE);
  }
}

void
orple_view_copy (const OrpleView *from, const OrpleView *to)
{
  const OrpleRect shared = orple_rect_intersect (from->rect, to->rect);
  if (orple_rect_is_empty (shared))
    return;

  const OrpleView source = orple_view_crop (from, shared);
  const OrpleView target = orple_view_crop (to, shared);
  for (int c = 0; c < source.layout.planes; c++)
    copy_rows (source.data[c], source.stride, target.data[c], target.stride,
               shared.width * source.layout.pixel_bytes, shared.height);
}

gsize
orple_view_size (OrpleLayout layout, OrpleRect rect)
{
  return (gsize) (rect.width * rect.height * layout.pixel_bytes * layout.planes);
}

OrpleView
orple_view_over (guint8 *memory, OrpleLayout layout, OrpleRect rect)
{
  OrpleView view = { .rect = rect, .layout = layout, .stride = rect.width * layout.pixel_bytes };
  for (int c = 0; c < layout.planes; c++)
    view.data[c] = memory + c * rect.height * view.stride;
  return view;
}
