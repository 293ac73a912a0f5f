/* Places on a map, and where an image lies among them. */
#pragma once

#include <math.h>

#include "base/rect.h"
#include "kernels/affine.h"

/* A node of a grid with less alpha than this is nodata, and so is any value of this size or more.
 */
#define ORPLE_LEAST_KNOWN 0.5F
#define ORPLE_LEAST_BLANK 1e30

/* A coordinate reference system. All zeros is an unknown one, which is taken for any other. */
typedef struct {
  const char *wkt;     /* interned, so it is never freed */
  gboolean is_degrees; /* x is the longitude and y the latitude */
  double metres;       /* in one unit otherwise; 0 counts as 1 */
} OrpleCrs;

/* x runs east and y north. */
typedef struct {
  double west, east, south, north;
} OrpleBounds;

#define ORPLE_NO_BOUNDS ((OrpleBounds){ INFINITY, -INFINITY, INFINITY, -INFINITY })

/* Of heights. */
typedef struct {
  double low, high;
} OrpleRange;

/* All zeros for an image that has no georeference. */
typedef struct {
  double x, y;   /* of the middle of the first pixel, which is a node of the grid */
  double dx, dy; /* to the next column and row; dy is negative if north is up */
  OrpleCrs crs;
} OrpleGeo;

static inline gboolean
orple_geo_is_known (const OrpleGeo *geo)
{
  return geo->dx != 0;
}

/* An image without one has its bottom left pixel at 0, 0, and its pixels 1 apart. */
static inline OrpleGeo
orple_geo_or_pixels (const OrpleGeo *geo, OrpleSize size)
{
  return orple_geo_is_known (geo) ? *geo : (OrpleGeo){ 0, (double) size.height - 1, 1, -1 };
}

static inline OrpleGeo
orple_geo_at_level (OrpleGeo geo, int level)
{
  return (OrpleGeo){ geo.x, geo.y, ldexp (geo.dx, level), ldexp (geo.dy, level), geo.crs };
}

/* In their numbers, to well within a pixel for any size; the systems are not compared. */
static inline gboolean
orple_geo_coincides (OrpleGeo a, OrpleGeo b)
{
  return fabs (a.x - b.x) <= 1e-4 * fabs (a.dx) && fabs (a.y - b.y) <= 1e-4 * fabs (a.dy)
         && fabs (a.dx - b.dx) <= 1e-8 * fabs (a.dx) && fabs (a.dy - b.dy) <= 1e-8 * fabs (a.dy);
}

/* Of an image that reads its pixels from one at `geo` as `affine` says. Unknown if that turns it.
 */
static inline OrpleGeo
orple_geo_moved (OrpleGeo geo, OrpleAffine affine)
{
  if (!orple_geo_is_known (&geo) || affine.xy != 0 || affine.yx != 0)
    return (OrpleGeo){ 0 };
  return (OrpleGeo){ geo.x + geo.dx * affine.x0, geo.y + geo.dy * affine.y0, geo.dx * affine.xx,
                     geo.dy * affine.yy, geo.crs };
}

/* From a map of the kind that files hold, which starts at the outer corner of the first pixel.
 * Unknown if its rows do not run along x, or it makes no sense. */
static inline OrpleGeo
orple_geo_of_corner (OrpleAffine a)
{
  const gboolean is_sound = isfinite (a.x0 + a.y0) && isnormal (a.xx) && isnormal (a.yy)
                            && fabs (a.xy) < 1e-9 * fabs (a.xx) && fabs (a.yx) < 1e-9 * fabs (a.yy);
  return is_sound ? (OrpleGeo){ a.x0 + a.xx / 2, a.y0 + a.yy / 2, a.xx, a.yy } : (OrpleGeo){ 0 };
}

/* Of the outer nodes. */
static inline OrpleBounds
orple_geo_bounds (OrpleGeo geo, OrpleSize size)
{
  const double x = geo.x + geo.dx * (double) (size.width - 1);
  const double y = geo.y + geo.dy * (double) (size.height - 1);
  return (OrpleBounds){ fmin (geo.x, x), fmax (geo.x, x), fmin (geo.y, y), fmax (geo.y, y) };
}

static inline OrpleBounds
orple_bounds_join (OrpleBounds a, OrpleBounds b)
{
  return (OrpleBounds){ fmin (a.west, b.west), fmax (a.east, b.east), fmin (a.south, b.south),
                        fmax (a.north, b.north) };
}
