#include "engine/view.h"

#include <string.h>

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

void
orple_view_copy (const OrpleView *from, const OrpleView *to)
{
  const OrpleRect shared = orple_rect_intersect (from->rect, to->rect);
  if (orple_rect_is_empty (shared))
    return;

  const OrpleView source = orple_view_crop (from, shared);
  const OrpleView target = orple_view_crop (to, shared);
  const gsize row_bytes = (gsize) shared.width * source.layout.pixel_bytes;
  for (int c = 0; c < source.layout.planes; c++) {
    for (int64_t y = 0; y < shared.height; y++)
      memcpy (orple_view_bytes (&target, c, y), orple_view_bytes (&source, c, y), row_bytes);
  }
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
