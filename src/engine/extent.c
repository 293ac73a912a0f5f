#include "engine/extent.h"

#include "engine/grid.h"

static OrpleExtent *
extent_of (GTree *pending, const OrpleRaster *raster)
{
  OrpleExtent *extent = g_tree_lookup (pending, raster);
  if (extent == NULL) {
    extent = g_new0 (OrpleExtent, 1);
    extent->raster = raster;
    g_tree_insert (pending, (gpointer) raster, extent);
  }
  return extent;
}

static void
pass_to_inputs (GTree *pending, const OrpleExtent *extent)
{
  const OrpleRaster *raster = extent->raster;
  for (int i = 0; i < raster->n_inputs; i++) {
    OrpleExtent *input = extent_of (pending, raster->inputs[i]);
    input->rect = orple_rect_union (input->rect, orple_raster_reads (raster, i, extent->rect));
    input->is_fetched |= !raster->fused[i];
  }

  /* Those of other sizes are needed only here and there. */
  for (guint i = 0; raster->supplies != NULL && i < raster->supplies->len; i++) {
    const OrpleRaster *supply = g_ptr_array_index (raster->supplies, i);
    if (orple_size_equal (supply->size, raster->size)) {
      OrpleExtent *input = extent_of (pending, supply);
      input->rect = orple_rect_union (input->rect, extent->rect);
      input->is_fetched |= supply->op->kind >= ORPLE_OP_KEPT;
    }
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

static int
consumers_first (const OrpleRaster *a, const OrpleRaster *b)
{
  return (a->index < b->index) - (a->index > b->index);
}

GArray *
orple_extents_new (const OrpleRaster *const *rasters, int n, OrpleRect rect, OrpleSize tile)
{
  GArray *extents = g_array_new (FALSE, FALSE, sizeof (OrpleExtent));
  g_autoptr (GTree) pending = g_tree_new ((GCompareFunc) consumers_first);
  for (int i = 0; i < n; i++)
    *extent_of (pending, rasters[i]) = (OrpleExtent){
      rasters[i], orple_rect_is_empty (rect) ? orple_rect_of_size (rasters[i]->size) : rect, TRUE
    };

  for (GTreeNode *next = NULL; (next = g_tree_node_first (pending)) != NULL;) {
    g_autofree OrpleExtent *extent = g_tree_node_value (next);
    const OrpleRaster *raster = extent->raster;
    g_tree_remove (pending, raster);
    if (orple_rect_is_empty (extent->rect))
      continue;
    if (orple_raster_is_streamed (raster))
      extent->rect = (OrpleRect){ 0, 0, raster->size.width, extent->rect.y + extent->rect.height };
    if ((extent->is_wanted || extent->is_fetched) && tile.width > 0)
      extent->rect = in_whole_tiles (raster, extent->rect, tile);
    g_array_append_vals (extents, extent, 1);
    pass_to_inputs (pending, extent);
  }
  return extents;
}
