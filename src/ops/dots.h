/* One octave of a fractal, as an operation. */
#pragma once

#include "engine/raster.h"
#include "kernels/dots.h"

/* `field` has 0 for its hash, which is made from its seed and `variation`. */
const OrpleRaster *orple_scatter (const OrpleRaster *generator, OrpleSize size,
                                  const OrpleDotField *field, int64_t variation);
