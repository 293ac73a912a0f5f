#include "engine/grid.h"

enum { FLATTENING = 4 };

static int64_t
whole_blocks (int64_t length, int64_t block)
{
  return MAX (length / block, 1) * block;
}

OrpleGrid
orple_grid_of (const OrpleRaster *raster, OrpleSize tile)
{
  if (!raster->layout.is_packed)
    return (OrpleGrid){ raster->size, tile };

  if (raster->op == &orple_read_op && raster->resource->block.width > 0) {
    const OrpleSize block = raster->resource->block;
    return (OrpleGrid){ raster->size,
                        { whole_blocks (tile.width, block.width),
                          whole_blocks (tile.height, block.height) } };
  }

  const int64_t widening = FLATTENING * (int) sizeof (float) / raster->layout.pixel_bytes;
  return (OrpleGrid){ raster->size, { tile.width * widening, MAX (tile.height / FLATTENING, 1) } };
}
