/* How a raster is cut into tiles. */
#pragma once

#include "engine/raster.h"

typedef struct {
  OrpleSize image;
  OrpleSize tile;
} OrpleGrid;

/* `tile` is the size for floats. Packed pixels get flatter, wider tiles of no more bytes, which
 * suit files, unless their source has blocks of its own. */
OrpleGrid orple_grid_of (const OrpleRaster *raster, OrpleSize tile);

/* The columns and rows of the tiles that cover `rect`. */
static inline OrpleRect
orple_grid_cover (OrpleGrid grid, OrpleRect rect)
{
  const int64_t column = rect.x / grid.tile.width;
  const int64_t row = rect.y / grid.tile.height;
  return (OrpleRect){ column, row, (rect.x + rect.width - 1) / grid.tile.width - column + 1,
                      (rect.y + rect.height - 1) / grid.tile.height - row + 1 };
}

static inline OrpleRect
orple_grid_tile (OrpleGrid grid, int64_t column, int64_t row)
{
  const OrpleRect whole
    = { column * grid.tile.width, row * grid.tile.height, grid.tile.width, grid.tile.height };
  return orple_rect_intersect (whole, orple_rect_of_size (grid.image));
}
