/* Zooming into a surface. */
#pragma once

#include "engine/raster.h"

/* The planes of an image of level 0 that says what new samples may do. It may have the first alone,
 * and may be one pixel. NaN is no bound. */
enum { ORPLE_LEEWAY_ROUGHNESS, ORPLE_LEEWAY_LOWER, ORPLE_LEEWAY_UPPER, ORPLE_N_LEEWAYS };

/* The next level below `coarse`, which is at `level` + 1. Its samples stay as they are; those
 * between them are interpolated, and moved at random by `gain` times the roughness. */
const OrpleRaster *orple_refine_surface (const OrpleRaster *coarse, const OrpleRaster *leeway,
                                         double gain, int level, int seed);
