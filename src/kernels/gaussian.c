#include "kernels/gaussian.h"

#include <math.h>

#include "kernels/vectorise.h"

enum { SIGMAS = 4, MAX_REACH = SIGMAS * (int) ORPLE_GAUSSIAN_MAX_SIGMA, SPAN = 512 };
enum { IN_REGISTERS = 64 };

int
orple_gaussian_reach (double sigma)
{
  return (int) ceil (SIGMAS * sigma);
}

/* Weights for distances 1 to `reach`; the centre takes the rest. */
static void
make_weights (double sigma, int reach, float *weights)
{
  double total = 1;
  for (int i = 1; i <= reach; i++)
    total += 2 * exp (-0.5 * i * i / (sigma * sigma));
  for (int i = 1; i <= reach; i++)
    weights[i] = (float) (exp (-0.5 * i * i / (sigma * sigma)) / total);
}

/* Differences from the centre are summed, so that a constant stays exactly constant. */
ORPLE_INLINE void
convolve_few (const float *restrict centre, ptrdiff_t step, float *restrict out, int n,
              const float *weights, int reach)
{
  float sums[IN_REGISTERS];
  for (int x = 0; x < n; x++)
    sums[x] = centre[x];
  for (ptrdiff_t i = 1; i <= reach; i++) {
    for (int x = 0; x < n; x++)
      sums[x] += weights[i] * ((centre[x - i * step] + centre[x + i * step]) - 2 * centre[x]);
  }
  for (int x = 0; x < n; x++)
    out[x] = sums[x];
}

/* The last run overlaps the one before, as all are quickest at full length. */
ORPLE_INLINE void
convolve (const float *centre, ptrdiff_t step, float *out, int n, const float *weights, int reach)
{
  if (n < IN_REGISTERS) {
    convolve_few (centre, step, out, n, weights, reach);
    return;
  }
  for (int x = 0; x < n; x += IN_REGISTERS) {
    const int first = x < n - IN_REGISTERS ? x : n - IN_REGISTERS;
    convolve_few (centre + first, step, out + first, IN_REGISTERS, weights, reach);
  }
}

ORPLE_VECTORISED void
orple_gaussian_plane (OrplePlane in, OrplePlane out, double sigma)
{
  const int reach = orple_gaussian_reach (sigma);
  float weights[MAX_REACH + 1] = { 0 };
  _Alignas(64) float row[SPAN + 2 * MAX_REACH] = { 0 };
  make_weights (sigma, reach, weights);

  for (int y = 0; y < out.height; y++) {
    for (int x = 0; x < out.width; x += SPAN) {
      const int n = out.width - x < SPAN ? out.width - x : SPAN;
      convolve (orple_plane_row (in, y + reach) + x, in.stride, row, n + 2 * reach, weights, reach);
      convolve (row + reach, 1, orple_plane_row (out, y) + x, n, weights, reach);
    }
  }
}
