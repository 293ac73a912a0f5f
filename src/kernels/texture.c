#include "kernels/texture.h"

#include <glib.h>
#include <math.h>

#include "kernels/hash.h"
#include "kernels/pyramid.h"

/* Of a shorter half period, the spline leaves less than 1e-4. */
#define SHORTEST_HALF 0.125
/* Gives the first COUNTED octaves of rock a standard deviation of about 0.12. */
#define ROCK_CONTRAST 1.6

enum { REACH = 2, SPLINE_REACH = 3, COUNTED = 6, LOW_BITS = 26 };

/* The integral of the cubic B-spline. */
static double
spline_step (double x)
{
  const double outer = fmax (REACH - fabs (x), 0);
  const double inner = fmax (1 - fabs (x), 0);
  const double tail = (outer * outer * outer * outer - 4 * inner * inner * inner * inner) / 24;
  return x < 0 ? tail : 1 - tail;
}

/* Edges lie every half period. */
typedef struct {
  int edge;      /* the nearest; far from 0, only its parity is right */
  double beyond; /* how far the sample is past it */
  int n_near;    /* of edges on each side that the spline may reach */
} Phase;

/* A remainder is exact, so this holds for positions that a double cannot. */
static Phase
phase_at (double half, int64_t position)
{
  enum { FAR_FROM_ZERO = 64 };
  const int64_t low = position & ((1 << LOW_BITS) - 1);
  int edges[2] = { 0 };
  const double rest = position > low ? remquo ((double) (position - low), half, &edges[0]) : 0;
  const double beyond = remquo (rest + (double) low, half, &edges[1]);
  return (Phase){ position < REACH ? (int) lround (((double) position - beyond) / half)
                                   : ((edges[0] ^ edges[1]) & 1) + FAR_FROM_ZERO,
                  beyond, (int) (REACH / half + 0.5) };
}

/* After an edge. The wave is mirrored at 0, so that no edge lies there. */
static int
square_after (int edge)
{
  return (edge < 0 ? -edge : edge + 1) % 2;
}

void
orple_square_wave (double period, int64_t first, float *out, int n)
{
  const double half = period / 2;
  for (int i = 0; i < n; i++) {
    double value = 0.5;
    if (half >= SHORTEST_HALF) {
      const Phase phase = phase_at (half, first + i);
      value = square_after (phase.edge - phase.n_near - 1);
      for (int away = -phase.n_near; away <= phase.n_near; away++)
        value += (square_after (phase.edge + away) - square_after (phase.edge + away - 1))
                 * spline_step (phase.beyond - away * half);
    }
    out[i] = (float) value;
  }
}

void
orple_saw_wave (double period, int64_t first, float *out, int n)
{
  const double half = period / 2;
  for (int i = 0; i < n; i++) {
    double value = 0.5;
    if (half >= SHORTEST_HALF) {
      /* It passes 1/2 at even edges, and drops at odd ones. */
      const Phase phase = phase_at (half, first + i);
      const int odd = phase.edge & 1;
      value += (odd * half + phase.beyond) / period;
      for (int away = -phase.n_near; away <= phase.n_near; away++) {
        if ((odd + away) % 2 != 0)
          value += (odd + away < 0) - spline_step (phase.beyond - away * half);
      }
    }
    out[i] = (float) value;
  }
}

/* Rock is a sum of cubic B-splines, with random weights at every level. Expand restates those of
 * one level as weights of the next, exactly. The weights have no local mean, so an octave shows at
 * its own level, faintly at the one above, and next to not at all from there on. */

static OrplePlane
plane_new (OrpleRect window)
{
  const gsize n = window.width * window.height;
  return (OrplePlane){ g_new0 (float, n), window.width, (int) window.width, (int) window.height };
}

static float
strength_of (OrpleRock rock, int level)
{
  const double depth = floor (rock.coarsest) - level;
  double sum = 0;
  for (int octave = 0; octave < COUNTED; octave++)
    sum += pow (rock.roughness, 2 * octave);
  const double part = rock.coarsest - floor (rock.coarsest);
  const double fading = depth < 0 ? part : pow (rock.roughness, depth + part);
  return depth < -1 ? 0 : (float) (ROCK_CONTRAST * fading / sqrt (sum));
}

ORPLE_INLINE void
draw_noise (uint64_t key, int64_t x, int64_t y, float *out, int n)
{
  const uint64_t row = orple_hash (key, (uint64_t) y);
  for (int i = 0; i < n; i++)
    out[i] = orple_hash_unit (orple_hash (row, (uint64_t) (x + i)), 0);
}

ORPLE_VECTORISED static void
add_octave (OrpleRock rock, int level, OrpleRect window, OrplePlane weights)
{
  const float strength = strength_of (rock, level);
  const uint64_t key = orple_hash (rock.seed, (uint64_t) level);
  const int n = weights.width + 2;
  g_autofree float *memory = g_new0 (float, 3 * (gsize) n);

  for (int y = -2; y < window.height && strength != 0; y++) {
    const float *above = memory + (ptrdiff_t) ((y + 3) % 3) * n;
    const float *centre = memory + (ptrdiff_t) ((y + 4) % 3) * n;
    float *below = memory + (ptrdiff_t) ((y + 5) % 3) * n;
    draw_noise (key, window.x - 1, window.y + y + 1, below, n);
    if (y < 0)
      continue;
    float *restrict out = orple_plane_row (weights, y);
    for (int x = 0; x < weights.width; x++)
      out[x] += strength
                * (centre[x + 1]
                   - 0.25F * ((centre[x] + centre[x + 2]) + (above[x + 1] + below[x + 1])));
  }
}

/* Of this level's octave and all before it. */
static OrplePlane
weights_new (OrpleRock rock, int level, OrpleRect window)
{
  const OrplePlane weights = plane_new (window);
  if (level <= floor (rock.coarsest)) {
    const int64_t left = (window.x >> 1) - 1;
    const int64_t top = (window.y >> 1) - 1;
    const OrpleRect above = { left, top, ((window.x + window.width - 1) >> 1) - left + 2,
                              ((window.y + window.height - 1) >> 1) - top + 2 };
    const OrplePlane coarser = weights_new (rock, level + 1, above);
    orple_expand_array (coarser, weights, window.x & 1, window.y & 1);
    g_free (coarser.data);
  }
  add_octave (rock, level, window, weights);
  return weights;
}

/* The spline filtered with itself, at whole positions. */
ORPLE_INLINE float
spline_taps (const float *at, ptrdiff_t step)
{
  return (2416.0F / 5040) * at[3 * step] + (1191.0F / 5040) * (at[2 * step] + at[4 * step])
         + (120.0F / 5040) * (at[step] + at[5 * step]) + (1.0F / 5040) * (at[0] + at[6 * step]);
}

/* Adds the look of these weights to `out`, which lacks their margin. It may be `weights` itself. */
ORPLE_VECTORISED static void
look_at (OrplePlane weights, OrplePlane out, float offset, float kept)
{
  g_autofree float *memory = g_new0 (float, weights.width);
  for (int y = 0; y < out.height; y++) {
    float *restrict row = memory;
    const float *in = orple_plane_row (weights, y);
    for (int x = 0; x < weights.width; x++)
      row[x] = spline_taps (in + x, weights.stride);
    float *restrict sum = orple_plane_row (out, y);
    for (int x = 0; x < out.width; x++)
      sum[x] = (kept * sum[x] + spline_taps (row + x, 1)) + offset;
  }
}

void
orple_rock_plane (OrpleRock rock, int level, int64_t x, int64_t y, OrplePlane out)
{
  const OrpleRect rect = { x, y, out.width, out.height };
  const OrpleRect finer = orple_reduce_need (rect);
  const OrpleRect around = orple_rect_grow (finer, SPLINE_REACH, SPLINE_REACH);
  const OrplePlane octave = plane_new (around);
  const OrplePlane look = { octave.data, octave.stride, (int) finer.width, (int) finer.height };
  add_octave (rock, level - 1, around, octave);
  look_at (octave, look, 0, 0);
  orple_reduce_array (look, out);
  g_free (octave.data);

  const OrplePlane weights
    = weights_new (rock, level, orple_rect_grow (rect, SPLINE_REACH, SPLINE_REACH));
  look_at (weights, out, 0.5F, 1);
  g_free (weights.data);
}
