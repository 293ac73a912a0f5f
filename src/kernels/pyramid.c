#include "kernels/pyramid.h"

#include "kernels/vectorise.h"

/* Output samples a pass, so that the row between the two passes lives on the stack. */
enum { SPAN = 512, N_JOIN_TAPS = 4 };

/* The filters add differences to the centre sample, and so leave a constant exactly as it is. */
ORPLE_INLINE float
reduce_taps (float a, float b, float centre, float d, float e)
{
  const float twice = centre + centre;
  return centre + (((a + e) - twice) * 0.0625F + ((b + d) - twice) * 0.25F);
}

ORPLE_INLINE float
expand_on_sample (float before, float centre, float after)
{
  return centre + ((before + after) - (centre + centre)) * 0.125F;
}

ORPLE_INLINE float
expand_between (float before, float after)
{
  return (before + after) * 0.5F;
}

ORPLE_VECTORISED static void
reduce_span (const float *restrict in, ptrdiff_t stride, float *restrict out, int n)
{
  _Alignas(64) float row[2 * SPAN + 4];
  for (int x = 0; x < 2 * n + 3; x++)
    row[x] = reduce_taps (in[x], in[x + stride], in[x + 2 * stride], in[x + 3 * stride],
                          in[x + 4 * stride]);
  for (ptrdiff_t x = 0; x < n; x++)
    out[x] = reduce_taps (row[2 * x], row[2 * x + 1], row[2 * x + 2], row[2 * x + 3], row[2 * x + 4]);
}

void
orple_reduce_plane (OrplePlane in, OrplePlane out)
{
  for (int y = 0; y < out.height; y++) {
    for (int x = 0; x < out.width; x += SPAN)
      reduce_span (orple_plane_row (in, 2 * y) + 2 * (ptrdiff_t) x, in.stride,
                   orple_plane_row (out, y) + x, out.width - x < SPAN ? out.width - x : SPAN);
  }
}

int64_t
orple_expand_first (OrpleExpandAxis axis)
{
  return axis.start / 2 - 1;
}

int64_t
orple_expand_count (OrpleExpandAxis axis, int64_t n)
{
  const int64_t last = (axis.start + n - 1) / 2 + (axis.odd_period > 0 ? 2 : 1);
  return last - orple_expand_first (axis) + 1;
}

static bool
is_at_join (OrpleExpandAxis axis, int64_t fine)
{
  return axis.odd_period > 0 && (fine < 2 || fine >= axis.odd_period - 2);
}

/* A fine sample beside the join of an odd period. `coarse` points at sample fine / 2 - 1. */
static float
expand_at_join (const float *coarse, ptrdiff_t step, int64_t fine, int64_t period)
{
  static const float filter[] = { 6, 4, 1 };
  const float centre = coarse[step];
  float sum = 0;
  float total = 0;

  for (int tap = 0; tap < N_JOIN_TAPS; tap++) {
    /* Across the join, coarse samples are one fine sample apart, not two. */
    int64_t position = 2 * (fine / 2 - 1 + tap);
    position += (position < 0) - (position > period);
    const int64_t distance = position > fine ? position - fine : fine - position;
    if (distance <= 2) {
      sum += filter[distance] * (coarse[tap * step] - centre);
      total += filter[distance];
    }
  }
  return centre + sum / total;
}

/* `in` is the coarse row before the one at or above fine row `y`. */
ORPLE_INLINE void
expand_down (const float *restrict in, ptrdiff_t stride, float *restrict row, int n, int64_t y,
             OrpleExpandAxis down)
{
  if (is_at_join (down, y)) {
    for (int x = 0; x < n; x++)
      row[x] = expand_at_join (in + x, stride, y, down.odd_period);
  } else if (y % 2 == 0) {
    for (int x = 0; x < n; x++)
      row[x] = expand_on_sample (in[x], in[x + stride], in[x + 2 * stride]);
  } else {
    for (int x = 0; x < n; x++)
      row[x] = expand_between (in[x + stride], in[x + 2 * stride]);
  }
}

ORPLE_INLINE void
expand_across (const float *restrict row, float *restrict out, int n, bool starts_between)
{
  if (starts_between) {
    *out++ = expand_between (row[1], row[2]);
    row++;
    n--;
  }
  const ptrdiff_t pairs = n / 2;
  for (ptrdiff_t x = 0; x < pairs; x++) {
    out[2 * x] = expand_on_sample (row[x], row[x + 1], row[x + 2]);
    out[2 * x + 1] = expand_between (row[x + 1], row[x + 2]);
  }
  if (n % 2 == 1)
    out[n - 1] = expand_on_sample (row[pairs], row[pairs + 1], row[pairs + 2]);
}

ORPLE_VECTORISED static void
expand_span (OrplePlane in, OrplePlane out, OrpleExpandAxis across, OrpleExpandAxis down)
{
  _Alignas(64) float row[SPAN / 2 + 2 * N_JOIN_TAPS] = { 0 };
  const int n_coarse = (int) orple_expand_count (across, out.width);
  const bool meets_join
    = is_at_join (across, across.start) || is_at_join (across, across.start + out.width - 1);

  for (int y = 0; y < out.height; y++) {
    const int64_t fine_y = down.start + y;
    float *fine = orple_plane_row (out, y);
    expand_down (orple_plane_row (in, (int) (fine_y / 2 - down.start / 2)), in.stride, row,
                 n_coarse, fine_y, down);
    expand_across (row, fine, out.width, across.start % 2 == 1);

    for (int x = 0; meets_join && x < out.width; x++) {
      const int64_t fine_x = across.start + x;
      if (is_at_join (across, fine_x))
        fine[x] = expand_at_join (row + (fine_x / 2 - across.start / 2), 1, fine_x, across.odd_period);
    }
  }
}

void
orple_expand_plane (OrplePlane in, OrplePlane out, OrpleExpandAxis across, OrpleExpandAxis down)
{
  for (int x = 0; x < out.width; x += SPAN) {
    const OrplePlane from = { in.data + x / 2, in.stride, in.width - x / 2, in.height };
    const OrplePlane to
      = { out.data + x, out.stride, out.width - x < SPAN ? out.width - x : SPAN, out.height };
    expand_span (from, to, (OrpleExpandAxis){ across.start + x, across.odd_period }, down);
  }
}
