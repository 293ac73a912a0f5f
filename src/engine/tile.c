#include "engine/tile.h"

void
orple_need_gather (const OrpleNeed *need, const OrpleView *out)
{
  const OrpleRect range = orple_grid_cover (need->grid, out->rect);
  for (int64_t row = range.y; row < range.y + range.height; row++) {
    for (int64_t column = range.x; column < range.x + range.width; column++)
      orple_view_copy (orple_need_view (need, column, row), out);
  }
}

const OrpleView *
orple_need_holder (const OrpleNeed *need, OrpleRect rect)
{
  const OrpleRect range = orple_grid_cover (need->grid, rect);
  return range.width * range.height == 1 ? orple_need_view (need, range.x, range.y) : NULL;
}

const OrpleNeed *
orple_needs_find (const GArray *needs, const OrpleRaster *raster, OrpleRect rect)
{
  for (guint i = 0; i < needs->len; i++) {
    const OrpleNeed *need = &g_array_index (needs, OrpleNeed, i);
    if (need->raster == raster
        && orple_rect_contains (need->range, orple_grid_cover (need->grid, rect)))
      return need;
  }
  return NULL;
}
