#include "chart/ground.h"

#define EQUATOR_RADIUS 6378137.0
#define ECCENTRICITY_SQUARED 0.00669437999014

/* The nodes of a row at a pole are all one place, which would make any slope infinite. */
#define LEAST_COSINE 1e-6

OrpleStride
orple_ground_stride (OrpleGeo geo, double row)
{
  if (!orple_geo_is_known (&geo))
    return (OrpleStride){ 1, -1 };
  if (!geo.crs.is_degrees) {
    const double unit = geo.crs.metres > 0 ? geo.crs.metres : 1;
    return (OrpleStride){ geo.dx * unit, geo.dy * unit };
  }

  const double degree = G_PI / 180;
  const double latitude = (geo.y + row * geo.dy) * degree;
  const double flattening = 1 - ECCENTRICITY_SQUARED * sin (latitude) * sin (latitude);
  const double across = EQUATOR_RADIUS / sqrt (flattening);
  const double along = across * (1 - ECCENTRICITY_SQUARED) / flattening;
  return (OrpleStride){ geo.dx * degree * across * fmax (cos (latitude), LEAST_COSINE),
                        geo.dy * degree * along };
}
