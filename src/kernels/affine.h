/* Maps of the plane that keep straight lines straight. */
#pragma once

#include <math.h>

/* Output (x, y) is read at (xx x + xy y + x0, yx x + yy y + y0) of the input. */
typedef struct {
  double xx, xy, x0;
  double yx, yy, y0;
} OrpleAffine;

typedef struct {
  double x, y;
} OrpleSpot;

#define ORPLE_IDENTITY ((OrpleAffine){ 1, 0, 0, 0, 1, 0 })

static inline OrpleSpot
orple_affine_apply (OrpleAffine a, double x, double y)
{
  return (OrpleSpot){ a.xx * x + a.xy * y + a.x0, a.yx * x + a.yy * y + a.y0 };
}

/* `first`, and then `second`. */
static inline OrpleAffine
orple_affine_then (OrpleAffine first, OrpleAffine second)
{
  const OrpleSpot origin = orple_affine_apply (second, first.x0, first.y0);
  return (OrpleAffine){ second.xx * first.xx + second.xy * first.yx,
                        second.xx * first.xy + second.xy * first.yy,
                        origin.x,
                        second.yx * first.xx + second.yy * first.yx,
                        second.yx * first.xy + second.yy * first.yy,
                        origin.y };
}

static inline OrpleAffine
orple_affine_invert (OrpleAffine a)
{
  const double d = a.xx * a.yy - a.xy * a.yx;
  return (OrpleAffine){ a.yy / d,  -a.xy / d, (a.xy * a.y0 - a.yy * a.x0) / d,
                        -a.yx / d, a.xx / d,  (a.yx * a.x0 - a.xx * a.y0) / d };
}

/* The furthest apart that two maps put any point of a picture. */
static inline double
orple_affine_distance (OrpleAffine a, OrpleAffine b, double width, double height)
{
  double most = 0;
  for (int corner = 0; corner < 4; corner++) {
    const OrpleSpot p
      = orple_affine_apply (a, corner % 2 == 0 ? 0 : width, corner < 2 ? 0 : height);
    const OrpleSpot q
      = orple_affine_apply (b, corner % 2 == 0 ? 0 : width, corner < 2 ? 0 : height);
    most = fmax (most, hypot (p.x - q.x, p.y - q.y));
  }
  return most;
}
