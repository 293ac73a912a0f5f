/* Turns positions into the colours of a ramp. */
#pragma once

#include <math.h>

#include "kernels/vectorise.h"

/* In the order of ORPLE_BEYOND_PORT's choices. */
typedef enum { ORPLE_BEYOND_HOLD, ORPLE_BEYOND_REPEAT, ORPLE_BEYOND_MIRROR } OrpleBeyond;

typedef struct {
  const double *numbers; /* for each stop, its position and then its channels */
  int n_stops;
  int channels;
} OrpleRamp;

enum { ORPLE_RAMP_SPAN = 256 };

/* Up to ORPLE_RAMP_SPAN of them, into a row for each channel. */
void orple_ramp_apply (OrpleRamp ramp, const float *positions, float *const *rows, int n);

ORPLE_INLINE float
orple_ramp_fold (OrpleBeyond beyond, double position)
{
  if (beyond == ORPLE_BEYOND_REPEAT)
    return (float) (position - floor (position));
  if (beyond == ORPLE_BEYOND_MIRROR)
    return (float) fabs (position - 2 * floor (position / 2 + 0.5));
  return (float) position;
}
