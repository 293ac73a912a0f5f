#include "engine/tile.h"

#include <string.h>

#include "engine/flat.h"

static int64_t
count_spans (const OrpleTile *tile)
{
  return (tile->view.rect.width - 1) / ORPLE_FLAT_SPAN + 1;
}

static gboolean
is_blank (const OrpleView *packed)
{
  const guint8 *bytes = packed->data[0];
  return *bytes == 0 && memcmp (bytes, bytes + 1, packed->stride * packed->rect.height - 1) == 0;
}

static void
note_span (OrpleTile *task, int64_t span, OrpleFlat flat)
{
  const OrpleFlat before = span > 0 ? task->flat : flat;
  task->flat = orple_flat_meet (before, flat);
  if (task->flats == NULL && task->flat.planes != (before.planes | flat.planes)) {
    task->flats = g_new (OrpleFlat, count_spans (task));
    for (int64_t i = 0; i < span; i++)
      task->flats[i] = before;
  }
  if (task->flats != NULL)
    task->flats[span] = flat;
}

void
orple_tile_survey (OrpleTile *task, OrpleFlat known)
{
  const OrpleResource *source = task->raster->op == &orple_read_op ? task->raster->resource : NULL;
  const gboolean is_packed = task->view.layout.is_packed;
  const OrpleRect rect = task->view.rect;
  if (is_packed && (source == NULL || source->survey == NULL))
    return;

  task->is_blank = is_packed && is_blank (&task->view);
  if (task->is_blank) {
    const OrpleView pixel = orple_view_crop (&task->view, (OrpleRect){ rect.x, rect.y, 1, 1 });
    task->flat = source->survey (source, &pixel);
    return;
  }

  for (int64_t i = 0; i < count_spans (task); i++) {
    const OrpleRect span = { rect.x + i * ORPLE_FLAT_SPAN, rect.y, ORPLE_FLAT_SPAN, rect.height };
    const OrpleView part = orple_view_crop (&task->view, orple_rect_intersect (span, rect));
    note_span (task, i,
               is_packed ? source->survey (source, &part) : orple_flat_survey (&part, known));
  }
}

static OrpleFlat
flat_within (const OrpleTile *tile, OrpleRect rect)
{
  if (tile->flats == NULL)
    return tile->flat;
  const OrpleRect part = orple_rect_intersect (rect, tile->view.rect);
  const int64_t left = part.x - tile->view.rect.x;
  OrpleFlat flat = tile->flats[left / ORPLE_FLAT_SPAN];
  for (int64_t i = left / ORPLE_FLAT_SPAN + 1; i * ORPLE_FLAT_SPAN < left + part.width; i++)
    flat = orple_flat_meet (flat, tile->flats[i]);
  return flat;
}

OrpleFlat
orple_tile_flat (const OrpleTile *tile)
{
  return tile->view.layout.is_packed ? (OrpleFlat){ .planes = tile->is_blank } : tile->flat;
}

OrpleFlat
orple_need_flat (const OrpleNeed *need, OrpleRect rect)
{
  const OrpleRect range = orple_grid_cover (need->grid, rect);
  OrpleFlat flat = flat_within (orple_need_tile (need, range.x, range.y), rect);
  for (int64_t i = 1; i < range.width * range.height && flat.planes != 0; i++)
    flat = orple_flat_meet (
      flat, flat_within (
              orple_need_tile (need, range.x + i % range.width, range.y + i / range.width), rect));
  return flat;
}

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
