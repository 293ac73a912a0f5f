#include "kernels/pyramid.h"

#include <string.h>

#include "kernels/vectorise.h"

enum { SPAN = ORPLE_PYRAMID_SPAN, N_JOIN_TAPS = 4, LINE = 16, NARROW_ROWS_AHEAD = 8 };

enum { N_REDUCE_TAPS = 5, LANES = 8 };
typedef float Lanes __attribute__ ((vector_size (LANES * sizeof (float))));
typedef double Pairs __attribute__ ((vector_size (sizeof (Lanes))));

/* Arguments of __builtin_prefetch. */
enum { FOR_READING = 0, FOR_WRITING = 1, INTO_SECOND_CACHE = 2 };

/* The analyser cannot tell that the strips fill the row between the two passes. */
// NOLINTBEGIN(*-core.CallAndMessage, *-core.uninitialized.Assign, *-core.UndefinedBinary*)

/* The filters add differences to the centre sample, and so leave a constant exactly as it is. */
#define REDUCE_TAPS(a, b, centre, d, e) \
  ((centre) + ((((a) + (e)) * 0.25F + ((b) + (d))) - (centre) *2.5F) * 0.25F)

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

/* A tile's rows are too short for the CPU to see a stream in them. So each cache line that is
 * filtered asks for the same line of the rows to come, which halves the time. */
ORPLE_INLINE const float *
row_to_come (const OrpleMosaic *in, int strip, int y)
{
  y += in->widths[strip] < LINE ? NARROW_ROWS_AHEAD : 0;
  return in->rows[strip][y < in->height ? y : in->height - 1];
}

/* A margin from the next tile has each sample in a cache line of its own. */
ORPLE_INLINE void
ask_for_margins (const OrpleMosaic *in)
{
  for (int strip = 0; strip < in->n_strips; strip++) {
    for (int y = 0; in->widths[strip] < LINE && y < in->height && y < NARROW_ROWS_AHEAD + 4; y++)
      __builtin_prefetch (in->rows[strip][y]);
  }
}

ORPLE_INLINE void
reduce_down (const OrpleMosaic *in, int strip, int y, float *restrict out)
{
  const float *a = in->rows[strip][y];
  const float *b = in->rows[strip][y + 1];
  const float *centre = in->rows[strip][y + 2];
  const float *d = in->rows[strip][y + 3];
  const float *e = in->rows[strip][y + 4];
  const int n = in->widths[strip];
  const float *next = row_to_come (in, strip, y + 5);
  const float *after_next = row_to_come (in, strip, y + 6);

  ptrdiff_t x = 0;
  for (; x + LINE <= n; x += LINE) {
    __builtin_prefetch (after_next + x, FOR_READING, INTO_SECOND_CACHE);
    __builtin_prefetch (next + x);
    ORPLE_KEEP_LOOP
    for (ptrdiff_t i = 0; i < LINE; i++)
      out[x + i] = REDUCE_TAPS (a[x + i], b[x + i], centre[x + i], d[x + i], e[x + i]);
  }
  __builtin_prefetch (next + n - 1);
  for (; x < n; x++)
    out[x] = REDUCE_TAPS (a[x], b[x], centre[x], d[x], e[x]);
}

ORPLE_INLINE float
reduce_at (const float *row, ptrdiff_t x)
{
  return REDUCE_TAPS (row[2 * x], row[2 * x + 1], row[2 * x + 2], row[2 * x + 3], row[2 * x + 4]);
}

/* reduce_at() for eight samples. Shuffles between the halves of a register are slow, so the taps
 * are picked within each half, and only the results are put in order. */
ORPLE_INLINE void
reduce_lanes (const float *row, float *out)
{
  Lanes taps[N_REDUCE_TAPS];
  for (int i = 0; i < N_REDUCE_TAPS; i++) {
    /* The last tap is taken from odd places, so as not to read past the row. */
    const bool is_odd = i % 2 == 1 || i == N_REDUCE_TAPS - 1;
    Lanes left;
    Lanes right;
    memcpy (&left, row + i - is_odd, sizeof left);
    memcpy (&right, row + i - is_odd + LANES, sizeof right);
    taps[i] = is_odd ? __builtin_shufflevector (left, right, 1, 3, 9, 11, 5, 7, 13, 15)
                     : __builtin_shufflevector (left, right, 0, 2, 8, 10, 4, 6, 12, 14);
  }
  const Pairs mixed = (Pairs) REDUCE_TAPS (taps[0], taps[1], taps[2], taps[3], taps[4]);
  const Pairs ordered = __builtin_shufflevector (mixed, mixed, 0, 2, 1, 3);
  memcpy (out, &ordered, sizeof ordered);
}

/* It follows the strips only to ask for their row `y_to_come` as it goes. */
ORPLE_INLINE void
reduce_across (const OrpleMosaic *in, int y_to_come, const float *restrict row, float *restrict out,
               const float *next_out, int n)
{
  ptrdiff_t x = 0;
  for (int strip = 0; strip < in->n_strips; strip++) {
    const float *next = row_to_come (in, strip, y_to_come);
    const float *end = next + in->widths[strip];
    for (; end - next >= 2 * (ptrdiff_t) LINE && x + LINE <= n;
         next += 2 * (ptrdiff_t) LINE, x += LINE) {
      __builtin_prefetch (next);
      __builtin_prefetch (next + LINE);
      __builtin_prefetch (next_out + x, FOR_WRITING);
      reduce_lanes (row + 2 * x, out + x);
      reduce_lanes (row + 2 * (x + LANES), out + x + LANES);
    }
    __builtin_prefetch (end - 1);
  }
  for (; x < n; x++)
    out[x] = reduce_at (row, x);
}

ORPLE_VECTORISED void
orple_reduce_plane (const OrpleMosaic *in, OrplePlane out)
{
  /* Starting two samples before a cache line puts the body of a tile on one. */
  _Alignas(64) float memory[LINE + 2 * SPAN + 2];
  float *row = memory + LINE - 2;

  ask_for_margins (in);
  for (int y = 0; y < out.height; y++) {
    float *part = row;
    for (int strip = 0; strip < in->n_strips; part += in->widths[strip++])
      reduce_down (in, strip, 2 * y, part);
    reduce_across (in, 2 * y + 6, row, orple_plane_row (out, y),
                   orple_plane_row (out, y + 1 < out.height ? y + 1 : y), out.width);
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

/* A fine sample beside the join of an odd period. `coarse` starts at sample fine / 2 - 1. */
static float
expand_at_join (const float *coarse, int64_t fine, int64_t period)
{
  static const float filter[] = { 6, 4, 1 };
  const float centre = coarse[1];
  float sum = 0;
  float total = 0;

  for (int tap = 0; tap < N_JOIN_TAPS; tap++) {
    /* Across the join, coarse samples are one fine sample apart, not two. */
    int64_t position = 2 * (fine / 2 - 1 + tap);
    position += (position < 0) - (position > period);
    const int64_t distance = position > fine ? position - fine : fine - position;
    if (distance <= 2) {
      sum += filter[distance] * (coarse[tap] - centre);
      total += filter[distance];
    }
  }
  return centre + sum / total;
}

/* Makes the fine rows at and after coarse row `top` + 1 of `in`, as yet at the coarse width. */
ORPLE_INLINE void
expand_down (const OrpleMosaic *in, int strip, int top, float *restrict on, float *restrict between)
{
  const float *before = in->rows[strip][top];
  const float *centre = in->rows[strip][top + 1];
  const float *after = in->rows[strip][top + 2];
  const int n = in->widths[strip];
  const float *next = row_to_come (in, strip, top + 3);

  ptrdiff_t x = 0;
  for (; x + LINE <= n; x += LINE) {
    __builtin_prefetch (next + x);
    ORPLE_KEEP_LOOP
    for (ptrdiff_t i = 0; i < LINE; i++) {
      on[x + i] = expand_on_sample (before[x + i], centre[x + i], after[x + i]);
      between[x + i] = expand_between (centre[x + i], after[x + i]);
    }
  }
  __builtin_prefetch (next + n - 1);
  for (; x < n; x++) {
    on[x] = expand_on_sample (before[x], centre[x], after[x]);
    between[x] = expand_between (centre[x], after[x]);
  }
}

static void
expand_down_at_join (const OrpleMosaic *in, int top, float *out, int64_t y, int64_t period)
{
  for (int strip = 0; strip < in->n_strips; strip++) {
    const float *const *rows = in->rows[strip] + top;
    for (int x = 0; x < in->widths[strip]; x++)
      *out++ = expand_at_join ((const float[]){ rows[0][x], rows[1][x], rows[2][x], rows[3][x] }, y,
                               period);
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

static void
expand_across_at_join (const float *row, float *out, int n, OrpleExpandAxis across)
{
  for (int x = 0; x < n; x++) {
    const int64_t fine = across.start + x;
    if (is_at_join (across, fine))
      out[x] = expand_at_join (row + (fine / 2 - across.start / 2), fine, across.odd_period);
  }
}

ORPLE_VECTORISED void
orple_expand_plane (const OrpleMosaic *in, OrplePlane out, OrpleExpandAxis across,
                    OrpleExpandAxis down)
{
  _Alignas(64) float memory[2][SPAN / 2 + 2 * LINE];
  float *const rows[] = { memory[0] + LINE - 1, memory[1] + LINE - 1 };
  const bool meets_join
    = is_at_join (across, across.start) || is_at_join (across, across.start + out.width - 1);

  ask_for_margins (in);
  /* Two fine rows at a time. The first and the last of them may lie outside `out`. */
  for (int top = 0, pair = -(int) (down.start % 2); pair < out.height; top++, pair += 2) {
    for (int strip = 0, left = 0; strip < in->n_strips; left += in->widths[strip++])
      expand_down (in, strip, top, rows[0] + left, rows[1] + left);

    for (int y = pair > 0 ? pair : 0; y < pair + 2 && y < out.height; y++) {
      if (is_at_join (down, down.start + y))
        expand_down_at_join (in, top, rows[y - pair], down.start + y, down.odd_period);
      expand_across (rows[y - pair], orple_plane_row (out, y), out.width, across.start % 2 == 1);
      if (meets_join)
        expand_across_at_join (rows[y - pair], orple_plane_row (out, y), out.width, across);
    }
  }
}

enum { PIECE_ROWS = (ORPLE_MOSAIC_ROWS - 3) / 2 };

static int
at_most (int value, int limit)
{
  return value < limit ? value : limit;
}

static OrplePlane
piece_of (OrplePlane plane, int x, int y, int width, int height)
{
  return (OrplePlane){ orple_plane_row (plane, y) + x, plane.stride,
                       at_most (width, plane.width - x), at_most (height, plane.height - y) };
}

static void
lay_mosaic (OrpleMosaic *mosaic, OrplePlane plane)
{
  mosaic->n_strips = 1;
  mosaic->height = plane.height;
  mosaic->widths[0] = plane.width;
  for (int y = 0; y < plane.height; y++)
    mosaic->rows[0][y] = orple_plane_row (plane, y);
}

void
orple_reduce_array (OrplePlane in, OrplePlane out)
{
  OrpleMosaic mosaic;
  for (int y = 0; y < out.height; y += PIECE_ROWS) {
    for (int x = 0; x < out.width; x += SPAN) {
      const OrplePlane piece = piece_of (out, x, y, SPAN, PIECE_ROWS);
      lay_mosaic (&mosaic, piece_of (in, 2 * x, 2 * y, 2 * piece.width + 3, 2 * piece.height + 3));
      orple_reduce_plane (&mosaic, piece);
    }
  }
}

void
orple_expand_array (OrplePlane in, OrplePlane out, bool is_odd_across, bool is_odd_down)
{
  const OrpleExpandAxis across = { is_odd_across };
  const OrpleExpandAxis down = { is_odd_down };
  OrpleMosaic mosaic;
  for (int y = 0; y < out.height; y += PIECE_ROWS) {
    for (int x = 0; x < out.width; x += SPAN) {
      const OrplePlane piece = piece_of (out, x, y, SPAN, PIECE_ROWS);
      lay_mosaic (&mosaic,
                  piece_of (in, x / 2, y / 2, (int) orple_expand_count (across, piece.width),
                            (int) orple_expand_count (down, piece.height)));
      orple_expand_plane (&mosaic, piece, across, down);
    }
  }
}

// NOLINTEND(*-core.CallAndMessage, *-core.uninitialized.Assign, *-core.UndefinedBinary*)
