/* The unknowns are the sums z(k) of the bands from k up (equation 35). z(0) is the surface itself,
 * and each of the others is held by the one below, so conjugate gradient needs few steps. */
#include "solve/decompose.h"

#include <math.h>

#include "base/limits.h"

enum { LINEAR_STEPS = 200, SPARSE_ROUNDS = 12, SPARSE_STEPS = 12, TAPS = 3 };

/* In tolerances: the size below which a value is as good as 0, in band 0 and in the others. */
#define FINEST_SLACK 2.0
#define COARSE_SLACK 0.4

/* The coarse samples that Expand makes a fine one of. */
typedef struct {
  int from[TAPS];
  double weights[TAPS];
} Taps;

typedef struct {
  int width, height;
  gsize start; /* in a vector of all levels */
  Taps *across, *down;
} Level;

typedef struct {
  int top;
  Level levels[ORPLE_MAX_LEVEL + 2];
  gsize length;
  float *weights; /* of the square of each value of each band */
  double *half;   /* as wide as level 0, and as high as level 1 */
} Pyramid;

static Taps *
list_taps (int length)
{
  static const double filter[] = { 0.125, 0.5, 0.75, 0.5, 0.125 };
  Taps *taps = g_new0 (Taps, length);
  taps[0].weights[0] = 1;
  for (int i = 0; length > 1 && i < length; i++) {
    for (int n = 0, place = i - 2 + i % 2; place <= i + 2; n++, place += 2) {
      const int folded = ABS (place) % (2 * length - 2);
      taps[i].from[n] = MIN (folded, 2 * length - 2 - folded) / 2;
      taps[i].weights[n] = filter[place - i + 2];
    }
  }
  return taps;
}

/* Adds `gain` Expand of level k + 1 of `from` to level k of `to`. */
ORPLE_VECTORISED static void
add_expanded (const Pyramid *pyramid, int k, double gain, const double *from, double *to)
{
  const Level fine = pyramid->levels[k];
  const Level coarse = pyramid->levels[k + 1];
  for (gsize y = 0; y < (gsize) coarse.height; y++) {
    const double *row = from + coarse.start + y * coarse.width;
    for (int x = 0; x < fine.width; x++) {
      const Taps *taps = &fine.across[x];
      pyramid->half[y * fine.width + x] = taps->weights[0] * row[taps->from[0]]
                                          + taps->weights[1] * row[taps->from[1]]
                                          + taps->weights[2] * row[taps->from[2]];
    }
  }
  for (gsize y = 0; y < (gsize) fine.height; y++) {
    double *restrict row = to + fine.start + y * fine.width;
    for (int i = 0; i < TAPS; i++) {
      const double *half = pyramid->half + (gsize) fine.down[y].from[i] * fine.width;
      const double weight = gain * fine.down[y].weights[i];
      for (int x = 0; x < fine.width; x++)
        row[x] += weight * half[x];
    }
  }
}

/* The adjoint of that, within one vector. */
ORPLE_VECTORISED static void
add_gathered (const Pyramid *pyramid, int k, double gain, double *vector)
{
  const Level fine = pyramid->levels[k];
  const Level coarse = pyramid->levels[k + 1];
  memset (pyramid->half, 0, (gsize) fine.width * coarse.height * sizeof (double));
  for (gsize y = 0; y < (gsize) fine.height; y++) {
    const double *row = vector + fine.start + y * fine.width;
    for (int i = 0; i < TAPS; i++) {
      double *restrict half = pyramid->half + (gsize) fine.down[y].from[i] * fine.width;
      const double weight = gain * fine.down[y].weights[i];
      for (int x = 0; x < fine.width; x++)
        half[x] += weight * row[x];
    }
  }
  for (gsize y = 0; y < (gsize) coarse.height; y++) {
    double *row = vector + coarse.start + y * coarse.width;
    for (int i = 0; i < TAPS; i++) {
      for (int x = 0; x < fine.width; x++)
        row[fine.across[x].from[i]]
          += fine.across[x].weights[i] * pyramid->half[y * fine.width + x];
    }
  }
}

static void
set_bands (const Pyramid *pyramid, const double *sums, double *bands)
{
  memcpy (bands, sums, pyramid->length * sizeof (double));
  for (int k = 0; k < pyramid->top; k++)
    add_expanded (pyramid, k, -1, sums, bands);
}

/* Half the gradient of the energy. That of level 0 is of no use. */
static void
set_gradient (const Pyramid *pyramid, const double *sums, double *gradient)
{
  set_bands (pyramid, sums, gradient);
  for (gsize i = 0; i < pyramid->length; i++)
    gradient[i] *= (double) pyramid->weights[i];
  for (int k = pyramid->top - 1; k >= 0; k--)
    add_gathered (pyramid, k, -1, gradient);
}

static void
descend (const Pyramid *pyramid, int steps, double *sums, OrpleMonitor *monitor)
{
  const gsize first = pyramid->levels[1].start;
  g_autofree double *gradient = ORPLE_ZEROS (double, pyramid->length);
  g_autofree double *direction = ORPLE_ZEROS (double, pyramid->length);
  g_autofree double *product = ORPLE_ZEROS (double, pyramid->length);
  for (gsize i = 0; i < pyramid->length; i++)
    product[i] = (double) pyramid->weights[i];
  for (int k = pyramid->top - 1; k >= 0; k--)
    add_gathered (pyramid, k, 0.3, product);
  g_autofree double *diagonal
    = g_memdup2 (product + first, (pyramid->length - first) * sizeof (double));
  set_gradient (pyramid, sums, gradient);

  double last = INFINITY;
  double goal = 0;
  for (int step = 0; step < steps && orple_monitor_proceed (monitor, (double) step / steps);
       step++) {
    double size = 0;
    for (gsize i = first; i < pyramid->length; i++)
      size += gradient[i] * gradient[i] / diagonal[i - first];
    goal = step == 0 ? 1e-14 * size : goal;
    if (size <= goal)
      return;
    for (gsize i = first; i < pyramid->length; i++)
      direction[i] = size / last * direction[i] - gradient[i] / diagonal[i - first];
    set_gradient (pyramid, direction, product);

    double curvature = 0;
    for (gsize i = first; i < pyramid->length; i++)
      curvature += direction[i] * product[i];
    for (gsize i = first; i < pyramid->length; i++) {
      sums[i] += size / curvature * direction[i];
      gradient[i] += size / curvature * product[i];
    }
    last = size;
  }
}

/* Counting the values that are not 0 (equation 36) has countless local minima. So their cost starts
 * as their size and turns into its logarithm, each round weighing a value by what it was before. */
static void
thin_out (const Pyramid *pyramid, double tolerance, double *sums, double *bands,
          OrpleMonitor *monitor)
{
  for (int round = 0; round < SPARSE_ROUNDS; round++) {
    set_bands (pyramid, sums, bands);
    for (gsize i = 0; i < pyramid->levels[pyramid->top].start; i++) {
      const double slack = i < pyramid->levels[1].start ? FINEST_SLACK : COARSE_SLACK;
      const double size = slack + pow (bands[i] / tolerance, 2) / slack;
      pyramid->weights[i]
        = (float) fmax (1 / (round < SPARSE_ROUNDS / 3 ? sqrt (size) : size), 1e-20);
    }
    monitor->start += monitor->span;
    descend (pyramid, SPARSE_STEPS, sums, monitor);
  }
}

/* From the top down, so that what a level drops is left to those below. */
static void
write_bands (const Pyramid *pyramid, double tolerance, double *sums, double *smooth,
             const OrplePlane *bands)
{
  memset (smooth, 0, pyramid->length * sizeof (double));
  for (int k = pyramid->top; k >= 0; k--) {
    const Level level = pyramid->levels[k];
    const double least = k == 0 ? tolerance : k < pyramid->top ? tolerance * COARSE_SLACK : 0;
    if (k < pyramid->top)
      add_expanded (pyramid, k, 1, sums, smooth);
    for (int y = 0; y < level.height; y++) {
      float *row = orple_plane_row (bands[k], y);
      for (int x = 0; x < level.width; x++) {
        const gsize i = level.start + (gsize) y * level.width + x;
        row[x] = fabs (sums[i] - smooth[i]) > least ? (float) (sums[i] - smooth[i]) : 0;
        sums[i] = smooth[i] + (double) row[x];
      }
    }
  }
}

void
orple_decompose (const OrplePlane *bands, OrpleDecomposition how, OrpleMonitor *monitor)
{
  if (how.levels == 0)
    return;
  Pyramid pyramid = { how.levels };
  for (int k = 0; k <= how.levels; k++) {
    pyramid.levels[k] = (Level){ bands[k].width, bands[k].height, pyramid.length,
                                 list_taps (bands[k].width), list_taps (bands[k].height) };
    pyramid.length += (gsize) bands[k].width * bands[k].height;
  }
  g_autofree float *weights = pyramid.weights = ORPLE_ZEROS (float, pyramid.length);
  g_autofree double *half = pyramid.half = ORPLE_ZEROS (double, bands[0].width *bands[1].height);
  g_autofree double *sums = ORPLE_ZEROS (double, pyramid.length);
  g_autofree double *spare = ORPLE_ZEROS (double, pyramid.length);

  for (int k = 0; k <= how.levels; k++) {
    const float weight = k < how.levels ? (float) fmax (pow (how.growth, -2 * k), 1e-30) : 0;
    for (gsize i = 0; i < (gsize) bands[k].width * bands[k].height; i++) {
      sums[pyramid.levels[k].start + i]
        = (double) orple_plane_row (bands[k], (int) (i / bands[k].width))[i % bands[k].width];
      weights[pyramid.levels[k].start + i] = weight;
    }
  }

  monitor->span /= how.tolerance > 0 ? SPARSE_ROUNDS + 1 : 1;
  descend (&pyramid, how.tolerance > 0 ? SPARSE_STEPS : LINEAR_STEPS, sums, monitor);
  if (how.tolerance > 0)
    thin_out (&pyramid, how.tolerance, sums, spare, monitor);
  write_bands (&pyramid, how.tolerance, sums, spare, bands);
  for (int k = 0; k <= how.levels; k++) {
    g_free (pyramid.levels[k].across);
    g_free (pyramid.levels[k].down);
  }
}
