#include "kernels/resample.h"

#include <math.h>

#include "kernels/cubic.h"

enum { LANCZOS_LOBES = 3, MAX_TAPS = 2 * LANCZOS_LOBES * (int) ORPLE_RESAMPLE_MAX_STEP + 1 };

typedef struct {
  OrpleSpan span;
  float weights[MAX_TAPS];
} Taps;

/* Catmull-Rom */
static double
cubic (double distance)
{
  const double d = fabs (distance);
  if (d < 1)
    return (1.5 * d - 2.5) * d * d + 1;
  return d < 2 ? ((-0.5 * d + 2.5) * d - 4) * d + 2 : 0;
}

static double
weigh (OrpleFilter filter, double distance)
{
  const double angle = M_PI * distance;
  if (filter == ORPLE_FILTER_CUBIC)
    return cubic (distance);
  if (filter == ORPLE_FILTER_LINEAR)
    return 1 - fabs (distance);
  if (filter == ORPLE_FILTER_NEAREST || distance == 0)
    return 1;
  return LANCZOS_LOBES * sin (angle) * sin (angle / LANCZOS_LOBES) / (angle * angle);
}

static double
widening (OrpleSampling sampling)
{
  return fmin (fmax (fabs (sampling.step), 1), ORPLE_RESAMPLE_MAX_STEP);
}

static double
position_of (OrpleSampling sampling, int64_t i)
{
  return sampling.origin + (double) i * sampling.step;
}

static OrpleSpan
span_of (OrpleSampling sampling, int64_t i)
{
  static const double radii[] = {
    [ORPLE_FILTER_LANCZOS] = LANCZOS_LOBES, [ORPLE_FILTER_CUBIC] = 2, [ORPLE_FILTER_LINEAR] = 1
  };
  const double position = position_of (sampling, i);
  if (sampling.filter == ORPLE_FILTER_NEAREST)
    return (OrpleSpan){ (int64_t) floor (position + 0.5), 1 };

  const double radius = radii[sampling.filter] * widening (sampling);
  const int64_t first = (int64_t) floor (position - radius) + 1;
  return (OrpleSpan){ first, (int64_t) ceil (position + radius) - first };
}

OrpleSpan
orple_resample_need (OrpleSampling sampling, OrpleSpan out)
{
  const int64_t last = out.first + out.count - 1;
  const OrpleSpan low = span_of (sampling, sampling.step > 0 ? out.first : last);
  const OrpleSpan high = span_of (sampling, sampling.step > 0 ? last : out.first);
  return (OrpleSpan){ low.first, high.first + high.count - low.first };
}

static void
make_taps (OrpleSampling sampling, int64_t i, Taps *taps)
{
  taps->span = span_of (sampling, i);
  const double start = (double) taps->span.first - position_of (sampling, i);
  double weights[MAX_TAPS] = { 0 };
  double total = 0;

  for (int tap = 0; tap < taps->span.count; tap++) {
    weights[tap] = weigh (sampling.filter, (start + tap) / widening (sampling));
    total += weights[tap];
  }
  for (int tap = 0; tap < taps->span.count; tap++)
    taps->weights[tap] = (float) (weights[tap] / total);
}

/* Sums differences from the middle tap, so that a constant stays exactly constant. */
ORPLE_INLINE void
apply_taps (const Taps *taps, const float *restrict in, ptrdiff_t tap_step, float *restrict out,
            ptrdiff_t in_step, int n)
{
  const float *middle = in + taps->span.count / 2 * tap_step;
  for (ptrdiff_t i = 0; i < n; i++)
    out[i] = middle[i * in_step];
  for (ptrdiff_t tap = 0; tap < taps->span.count; tap++) {
    for (ptrdiff_t i = 0; i < n; i++)
      out[i] += taps->weights[tap] * (in[tap * tap_step + i * in_step] - middle[i * in_step]);
  }
}

ORPLE_VECTORISED void
orple_resample_down (const OrplePlane *in, const OrplePlane *out, int n_planes,
                     OrpleSampling sampling, int64_t first)
{
  const int64_t top = orple_resample_need (sampling, (OrpleSpan){ first, out->height }).first;
  for (int y = 0; y < out->height; y++) {
    Taps taps = { 0 };
    make_taps (sampling, first + y, &taps);
    for (int c = 0; c < n_planes; c++)
      apply_taps (&taps, orple_plane_row (in[c], (int) (taps.span.first - top)), in[c].stride,
                  orple_plane_row (out[c], y), 1, out->width);
  }
}

/* A column at a time, because a column shares its weights. */
ORPLE_VECTORISED void
orple_resample_across (const OrplePlane *in, const OrplePlane *out, int n_planes,
                       OrpleSampling sampling, int64_t first)
{
  enum { ROWS = 16 };
  const int64_t left = orple_resample_need (sampling, (OrpleSpan){ first, out->width }).first;

  for (int x = 0; x < out->width; x++) {
    Taps taps = { 0 };
    make_taps (sampling, first + x, &taps);
    for (int c = 0; c < n_planes; c++) {
      for (int y = 0; y < out->height; y += ROWS) {
        const int n = out->height - y < ROWS ? out->height - y : ROWS;
        float column[ROWS];
        apply_taps (&taps, orple_plane_row (in[c], y) + (taps.span.first - left), 1, column,
                    in[c].stride, n);
        for (int i = 0; i < n; i++)
          orple_plane_row (out[c], y + i)[x] = column[i];
      }
    }
  }
}

/* `n` pixels whose samples lie side by side, from `in` on. */
ORPLE_INLINE void
resample_run (const float *restrict in, ptrdiff_t stride, const float *restrict right,
              const float *restrict down, float *restrict out, int n)
{
  for (int i = 0; i < n; i++)
    out[i] = orple_cubic_sample (in + i, stride, right[i], down[i]);
}

/* A map that is near a shift, as in alignment, gives long runs. */
ORPLE_VECTORISED void
orple_resample_affine (const OrplePlane *in, OrpleCorner in_corner, const OrplePlane *out,
                       OrpleCorner out_corner, int n_planes, OrpleAffine affine)
{
  enum { SPAN = 512 };
  for (int row = 0; row < out->height; row++) {
    for (int start = 0; start < out->width; start += SPAN) {
      const int n = out->width - start < SPAN ? out->width - start : SPAN;
      float right[SPAN];
      float down[SPAN];
      int offsets[SPAN]; /* of a pixel's sample in `in`, less its own index */
      for (int i = 0; i < n; i++) {
        const OrpleSpot at = orple_affine_apply (affine, (double) (out_corner.x + start) + i,
                                                 (double) (out_corner.y + row));
        right[i] = (float) (at.x - floor (at.x));
        down[i] = (float) (at.y - floor (at.y));
        offsets[i] = (int) (floor (at.y) - (double) in_corner.y) * (int) in->stride
                     + (int) (floor (at.x) - (double) in_corner.x) - i;
      }

      for (int first = 0, end = 0; first < n; first = end) {
        while (end < n && offsets[end] == offsets[first])
          end++;
        for (int c = 0; c < n_planes; c++)
          resample_run (in[c].data + offsets[first] + first, in->stride, right + first,
                        down + first, orple_plane_row (out[c], row) + start + first, end - first);
      }
    }
  }
}
