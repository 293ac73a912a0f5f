/* Zooming into a surface. */
#pragma once

#include "engine/raster.h"

/* The next level below `coarse`, which is at `level` + 1. Its samples stay as they are; those
 * between them are interpolated, and moved at random by `gain` times `roughness`, which is of level
 * 0 and may be one pixel. */
const OrpleRaster *orple_refine_surface (const OrpleRaster *coarse, const OrpleRaster *roughness,
                                         double gain, int level, int seed);
