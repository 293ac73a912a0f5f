/* Gives an operation that `reads_mosaics` the rows of its input, wherever they lie. */
#pragma once

#include "engine/raster.h"

/* Tiles side by side that a mosaic can span, with room left for a mirrored margin at each end. */
enum { ORPLE_MOSAIC_TILES = ORPLE_MOSAIC_STRIPS - 4 };

/* `rect` is a part of what `raster` needs of `in`, at most ORPLE_MOSAIC_ROWS high. */
void orple_mosaic_init (OrpleMosaic *mosaic, const OrpleRaster *raster, const OrpleView *in,
                        int plane, OrpleRect rect);
