/* Catmull-Rom interpolation, written with differences so that a constant stays exactly constant. */
#pragma once

#include <stddef.h>

#include "kernels/vectorise.h"

typedef struct {
  float before, after, beyond; /* the weight of the sample at the position is what these leave */
} OrpleCubic;

ORPLE_INLINE OrpleCubic
orple_cubic_at (float t)
{
  return (OrpleCubic){ ((-0.5F * t + 1) * t - 0.5F) * t, ((-1.5F * t + 2) * t + 0.5F) * t,
                       (0.5F * t - 0.5F) * t * t };
}

ORPLE_INLINE float
orple_cubic_mix (OrpleCubic w, float before, float at, float after, float beyond)
{
  return at + (w.before * (before - at) + w.after * (after - at) + w.beyond * (beyond - at));
}

/* Both read from one sample before `at` to two after it. */
ORPLE_INLINE float
orple_cubic_along (OrpleCubic w, const float *at, ptrdiff_t step)
{
  return orple_cubic_mix (w, at[-step], at[0], at[step], at[2 * step]);
}

ORPLE_INLINE float
orple_cubic_sample (const float *at, ptrdiff_t stride, float right, float down)
{
  const OrpleCubic across = orple_cubic_at (right);
  return orple_cubic_mix (orple_cubic_at (down), orple_cubic_along (across, at - stride, 1),
                          orple_cubic_along (across, at, 1),
                          orple_cubic_along (across, at + stride, 1),
                          orple_cubic_along (across, at + 2 * stride, 1));
}
