/* What the smoothing brush paints: the picture before the stroke, reduced twice and spread out.
 *
 * That picture depends on all earlier smoothing nearby. So the reduced part is a small raster of
 * its own, which stays in the cache when the many states of the picture do not. */
#pragma once

#include "engine/raster.h"

/* `picture` is at the stroke's level. The result serves `rect`, which is `finer` levels below. */
const OrpleRaster *orple_smoothing_source (const OrpleRaster *picture, OrpleRect rect, int finer);
gboolean orple_is_smoothing_source (const OrpleRaster *raster);

/* `in` is all of `source`, and `out` lies in the rectangle that it serves. */
void orple_smoothing_spread (const OrpleRaster *source, const OrpleView *in, int finer,
                             const OrpleView *out);
