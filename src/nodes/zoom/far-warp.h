/* Scaling and turning that stay exact at coordinates with more bits than a double has. */
#pragma once

#include "engine/raster.h"
#include "kernels/affine.h"

/* The spot `from` of the image comes to lie at `to` of the result. Each is taken as exact. */
typedef struct {
  OrpleSpot from, to;
} OrplePivot;

/* `step` is in pixels of the image for one of the result. The filter is cubic, and widens to
 * shrink. */
const OrpleRaster *orple_far_scale (const OrpleRaster *image, OrplePivot pivot, OrpleSpot step,
                                    OrpleSize size, OrpleBorder border);
/* Clockwise. */
const OrpleRaster *orple_far_turn (const OrpleRaster *image, OrplePivot pivot, double radians,
                                   OrpleSize size);
