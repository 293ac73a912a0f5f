#include "chart/ground.h"

#define EQUATOR_RADIUS 6378137.0
#define ECCENTRICITY_SQUARED 0.00669437999014

/* The nodes of a row at a pole are all one place, which would make any slope infinite. */
#define LEAST_COSINE 1e-6

OrpleGeo
orple_ground_geo (OrpleGeo geo)
{
  static const double usual[] = { 1.0 / 9, 1.0 / 3, 1, 2, 3, 7.5, 15, 30, 60 };
  if (geo.crs.wkt != NULL || geo.crs.metres > 0 || fabs (geo.x) > 360 || fabs (geo.y) > 90)
    return geo;
  for (gsize i = 0; i < G_N_ELEMENTS (usual); i++)
    geo.crs.is_degrees |= fabs (fabs (geo.dy) * 3600 / usual[i] - 1) < 1e-4;
  return geo;
}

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
