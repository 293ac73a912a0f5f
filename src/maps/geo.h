/* Places on a map, and where an image lies among them. */
#pragma once

#include <math.h>

#include "base/rect.h"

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
