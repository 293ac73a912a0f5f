/* Operations on an image that is read as heights: its brightness, with alpha 0 for nodata. */
#pragma once

#include "chart/camera.h"
#include "engine/workshop.h"

/* Two planes: the straight height, and alpha. Both are 0 where the height is NaN or a blank. */
const OrpleRaster *orple_heights_and_alpha (const OrpleRaster *image);
/* Grey, and NaN where alpha is below a half. */
const OrpleRaster *orple_heights_or_nan (const OrpleRaster *image);
/* 1x1: the lowest and the highest of those. */
const OrpleRaster *orple_heights_range (const OrpleRaster *image);

/* From a view of that last raster. Both are 0 if nothing is known. */
OrpleRange orple_range_in (const OrpleView *view);
gboolean orple_range_read (OrpleWorkshop shop, const OrpleRaster *raster, OrpleRange *range,
                           GError **error);

/* Two planes: the rise in a metre to the east, and to the north, by Horn's 3 x 3 differences. They
 * are one-sided at an edge and beside nodata. `geo` is that of the image's own level. */
const OrpleRaster *orple_heights_rise (const OrpleRaster *image, OrpleGeo geo);

/* Grey: how far each node lies below its surroundings, over their distance in nodes. It is the
 * mean of many distances. */
const OrpleRaster *orple_heights_hollows (const OrpleRaster *image);

/* Smooth heights on a grid with no fewer nodes, and the same outer ones. Cliffs do not overshoot,
 * and nodata keeps its outline. Grey, with alpha if the image has any. `step` is the distance of
 * the new nodes in old ones. */
const OrpleRaster *orple_heights_enlarge (const OrpleRaster *image, OrpleSize size, double step_x,
                                          double step_y);

/* For the constants of an operation: all that distances depend on, and the way back. */
enum { ORPLE_GEO_NUMBERS = 6 };
#define ORPLE_NUMBERS_OF_GEO(geo) \
  (geo).x, (geo).y, (geo).dx, (geo).dy, (geo).crs.is_degrees, (geo).crs.metres

static inline OrpleGeo
orple_geo_of_numbers (const double *n)
{
  return (OrpleGeo){ n[0], n[1], n[2], n[3], { NULL, n[4] != 0, n[5] } };
}
