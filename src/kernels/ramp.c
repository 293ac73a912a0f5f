#include "kernels/ramp.h"

#include <float.h>
#include <stddef.h>

/* Each stop takes over from what the stops before it left. One that all the positions have passed,
 * or that none has reached, needs no arithmetic. */
ORPLE_VECTORISED void
orple_ramp_apply (OrpleRamp ramp, const float *positions, float *const *rows, int n)
{
  const ptrdiff_t step = 1 + ramp.channels;
  const double *last = ramp.numbers + (ramp.n_stops - 1) * step;
  const double *stop = ramp.numbers;
  for (; stop < last; stop += step) {
    int n_past = 0;
    for (int x = 0; x < n; x++)
      n_past += positions[x] > (float) stop[step];
    if (n_past < n)
      break;
  }
  for (int c = 0; c < ramp.channels; c++) {
    for (int x = 0; x < n; x++)
      rows[c][x] = (float) stop[1 + c];
  }

  for (int n_past = n; stop < last && n_past > 0; stop += step) {
    const float start = (float) stop[0];
    const float end = (float) stop[step];
    const float slope = 1 / orple_at_least (end - start, FLT_MIN);
    float shares[ORPLE_RAMP_SPAN];
    n_past = 0;
    for (int x = 0; x < n; x++) {
      shares[x] = positions[x] >= end && positions[x] > start
                    ? 1
                    : orple_clamp ((positions[x] - start) * slope, 0, 1);
      n_past += positions[x] > end;
    }
    for (int c = 0; c < ramp.channels; c++) {
      const float value = (float) stop[step + 1 + c];
      float *restrict row = rows[c];
      for (int x = 0; x < n; x++)
        row[x] = shares[x] < 1 ? row[x] + shares[x] * (value - row[x]) : value;
    }
  }
}
