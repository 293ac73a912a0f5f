#include "engine/extent.h"

#include "engine/grid.h"

static OrpleExtent *
at (const GArray *extents, guint index)
{
  return &g_array_index (extents, OrpleExtent, index);
}

/* Extents are sorted by the falling index of their rasters, so each comes before its inputs. */
static guint
place_of (const GArray *extents, const OrpleRaster *raster)
{
  guint low = 0;
  guint high = extents->len;
  while (low < high) {
    const guint middle = (low + high) / 2;
    if (at (extents, middle)->raster->index > raster->index)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

int
orple_extents_find (const GArray *extents, const OrpleRaster *raster)
{
  const guint place = place_of (extents, raster);
  return place < extents->len && at (extents, place)->raster == raster ? (int) place : -1;
}

/* Adds to the extent of a raster, which is made if it is new. */
static void
add (GArray *extents, OrpleExtent more)
{
  if (orple_rect_is_empty (more.rect))
    return;
  const int index = orple_extents_find (extents, more.raster);
  if (index < 0) {
    g_array_insert_vals (extents, place_of (extents, more.raster), &more, 1);
    return;
  }
  OrpleExtent *extent = at (extents, index);
  extent->rect = orple_rect_union (extent->rect, more.rect);
  extent->is_fetched |= more.is_fetched;
}

static void
add_inputs (GArray *extents, OrpleExtent extent, gboolean only_regional)
{
  const OrpleRaster *raster = extent.raster;
  for (int i = 0; i < raster->n_inputs; i++) {
    if (!only_regional || raster->inputs[i]->regional_depth > 0)
      add (extents, (OrpleExtent){ raster->inputs[i], orple_raster_reads (raster, i, extent.rect),
                                   .is_fetched = !raster->fused[i] });
  }
}

/* Those of other sizes are needed only here and there. */
static void
add_supplies (GArray *extents, OrpleExtent extent)
{
  const GPtrArray *supplies = extent.raster->supplies;
  for (guint i = 0; supplies != NULL && i < supplies->len; i++) {
    const OrpleRaster *supply = g_ptr_array_index (supplies, i);
    if (orple_size_equal (supply->size, extent.raster->size))
      add (extents,
           (OrpleExtent){ supply, extent.rect, .is_fetched = supply->op->kind >= ORPLE_OP_KEPT });
  }
}

static OrpleRect
in_whole_tiles (const OrpleRaster *raster, OrpleRect rect, OrpleSize tile)
{
  const OrpleGrid grid = orple_grid_of (raster, tile);
  const OrpleRect range = orple_grid_cover (grid, rect);
  return orple_rect_union (
    orple_grid_tile (grid, range.x, range.y),
    orple_grid_tile (grid, range.x + range.width - 1, range.y + range.height - 1));
}

GArray *
orple_extents_new (const OrpleRaster *const *rasters, int n, OrpleRect rect, OrpleSize tile)
{
  GArray *extents = g_array_new (FALSE, FALSE, sizeof (OrpleExtent));
  for (int i = 0; i < n; i++) {
    const OrpleRect wanted
      = orple_rect_is_empty (rect) ? orple_rect_of_size (rasters[i]->size) : rect;
    add (extents, (OrpleExtent){ rasters[i], wanted, .is_wanted = TRUE });
  }

  for (guint i = 0; i < extents->len; i++) {
    OrpleExtent *extent = at (extents, i);
    const OrpleRaster *raster = extent->raster;
    if (orple_raster_is_streamed (raster))
      extent->rect = (OrpleRect){ 0, 0, raster->size.width, extent->rect.y + extent->rect.height };
    if ((extent->is_wanted || extent->is_fetched) && tile.width > 0)
      extent->rect = in_whole_tiles (raster, extent->rect, tile);
    add_inputs (extents, *at (extents, i), FALSE);
    add_supplies (extents, *at (extents, i));
  }
  return extents;
}

GArray *
orple_extents_new_regional (const OrpleRaster *raster, OrpleRect rect)
{
  GArray *extents = g_array_new (FALSE, FALSE, sizeof (OrpleExtent));
  add (extents, (OrpleExtent){ raster, rect, .is_wanted = TRUE });
  for (guint i = 0; i < extents->len; i++)
    add_inputs (extents, *at (extents, i), TRUE);
  return extents;
}
