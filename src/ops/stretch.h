/* Resampling by an exact ratio, for coordinates that a double cannot hold. */
#pragma once

#include "engine/raster.h"

typedef struct {
  int64_t over, under; /* their product fits 62 bits */
} OrpleRatio;

/* Pixel i is read at i times the ratio, and the image wraps round. A ratio below 1 magnifies, with
 * the cubic B-spline; any other is below 4, and interpolates. */
const OrpleRaster *orple_stretch (OrpleRasterSet *set, const OrpleRaster *image, OrpleRatio across,
                                  OrpleRatio down, OrpleSize size);
/* The same for pixels at hand, which reach from one before those that are read to two after. */
void orple_stretch_view (const OrpleView *image, OrpleRatio across, OrpleRatio down,
                         const OrpleView *out);
