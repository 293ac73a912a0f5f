/* Resampling by an exact ratio, for coordinates that a double cannot hold. */
#pragma once

#include "engine/raster.h"

typedef struct {
  int64_t over, under; /* their product fits 62 bits */
} OrpleRatio;

/* Pixel i is read at i times the ratio. A ratio below 1 magnifies, with the cubic B-spline; any
 * other is below 4, and interpolates. */
const OrpleRaster *orple_stretch (OrpleRasterSet *set, const OrpleRaster *image, OrpleRatio across,
                                  OrpleRatio down, OrpleSize size, OrpleBorder border);
