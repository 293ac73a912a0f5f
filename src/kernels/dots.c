#include "kernels/dots.h"

#include <glib.h>
#include <math.h>

#include "kernels/hash.h"
#include "kernels/powers.h"

enum { LANES = ORPLE_GENERATOR_MARGIN, MOST_IN_A_CELL = 16 };

/* A copy is only a few samples wide, which is too short a loop to be left to the compiler. */
typedef float Lanes __attribute__ ((vector_size (LANES * sizeof (float)), aligned (4), may_alias));

typedef struct {
  int64_t whole;
  double part;
} Place;

/* Where a cell starts. Far below level 0 that has more bits than a double, so the index is taken in
 * two halves, and fma() gives what rounding each product leaves. */
static Place
start_of (OrpleCells cells, int64_t index)
{
  const int64_t low = index % (1 << 26);
  const double halves[] = { (double) (index - low), (double) low };
  Place place = { (int64_t) floor (cells.origin), cells.origin - floor (cells.origin) };
  for (int i = 0; i < 2; i++) {
    const double whole = floor (halves[i] * cells.size);
    place.whole += (int64_t) whole;
    place.part += fma (halves[i], cells.size, -whole);
  }
  place.whole += (int64_t) floor (place.part);
  place.part -= floor (place.part);
  return place;
}

/* A column or row of cells. */
typedef struct {
  int whole; /* where it starts, from the corner */
  double part;
  uint64_t index; /* within the period */
} Line;

/* Those whose dots may reach `length` samples from `first` on. A dot lies within its cell, or half
 * a cell further if it is staggered. */
static Line *
list_lines (OrpleCells cells, int64_t first, int length, int generator, int *n)
{
  const int reach = generator / 2 + 2;
  int64_t index = (int64_t) floor (((double) first - cells.origin) / cells.size);
  const Place guess = start_of (cells, index);
  index
    += (int64_t) floor (((double) (first - reach - guess.whole) - guess.part) / cells.size - 0.5);

  *n = (int) ceil ((length + 2 * reach) / cells.size + 0.5) + 1;
  Line *lines = g_new (Line, *n);
  for (int i = 0; i < *n; i++, index++) {
    const Place start = start_of (cells, index);
    const int64_t rest = cells.period > 0 ? index % cells.period : index;
    lines[i] = (Line){ (int) (start.whole - first), start.part - (generator - 1) / 2.0,
                       (uint64_t) (rest < 0 ? rest + cells.period : rest) };
  }
  return lines;
}

typedef struct {
  int left, top;     /* the sample at or before the generator's first */
  float right, down; /* how far past that it lies */
  float amplitude;
} Dot;

/* `sums` has room for LANES more columns. What lands there, or past the generator, adds 0. */
ORPLE_INLINE void
add_copy (OrplePlane sums, OrplePlane generator, Dot dot)
{
  const int first_row = MAX (-dot.top, 0);
  const int end_row = MIN (generator.height + 1, sums.height - dot.top);
  const int end = MIN (generator.width + 1, sums.width - dot.left);
  const float own = dot.amplitude * (1 - dot.right);
  const float other = dot.amplitude * dot.right;

  for (int x = MAX (-dot.left, 0); x < end && first_row < end_row; x += LANES) {
    const float *from = orple_plane_row (generator, first_row - 1) + x;
    float *to = orple_plane_row (sums, dot.top + first_row) + dot.left + x;
    Lanes above = own * *(const Lanes *) from + other * *(const Lanes *) (from - 1);
    for (int y = first_row; y < end_row; y++, to += sums.stride) {
      from += generator.stride;
      const Lanes here = own * *(const Lanes *) from + other * *(const Lanes *) (from - 1);
      *(Lanes *) to += here + dot.down * (above - here);
      above = here;
    }
  }
}

/* Poisson's distribution: a cell has more than i dots if its hash is above `limits[i]`. */
static void
set_limits (double mean, float *limits)
{
  double chance = exp (-mean);
  double sum = 0;
  for (int i = 0; i < MOST_IN_A_CELL; i++) {
    sum += chance;
    chance *= mean / (i + 1);
    limits[i] = (float) sum;
  }
}

typedef struct {
  uint64_t hash;
  int column;
} Seed;

/* The dots of one row of cells, from left to right. Returns how many. */
ORPLE_INLINE int
list_seeds (const OrpleDotField *field, const float *limits, uint64_t row, const Line *columns,
            int n_columns, Seed *seeds)
{
  enum { USUAL = 3 };
  int n = 0;
  for (int i = 0; i < n_columns; i++) {
    const uint64_t cell = orple_hash (row, columns[i].index);
    const float luck = orple_hash_unit (cell, 0);
    int count = 0;
    for (int k = 0; k < MOST_IN_A_CELL; k++)
      count += luck > limits[k];
    count = field->dots.pattern == ORPLE_DOTS_RANDOM ? count : 1;

    /* A branch on the count could not be predicted, so a few are written whether needed or not. */
    for (int k = 0; k < USUAL; k++)
      seeds[n + k] = (Seed){ cell + k, i };
    for (int k = USUAL; k < count; k++)
      seeds[n + k] = (Seed){ cell + k, i };
    n += count;
  }
  return n;
}

ORPLE_INLINE Dot
dot_of (const OrpleDotField *field, uint64_t hash, Line column, Line row)
{
  const OrpleDots *dots = &field->dots;
  const double jitter = dots->pattern == ORPLE_DOTS_RANDOM ? 1 : dots->jitter;
  const double middle = dots->pattern == ORPLE_DOTS_STAGGERED && row.index % 2 == 1 ? 1 : 0.5;
  const double x
    = column.part
      + field->across.size * (middle + jitter * ((double) orple_hash_unit (hash, 0) - 0.5));
  const double y
    = row.part + field->down.size * (0.5 + jitter * ((double) orple_hash_unit (hash, 1) - 0.5));
  const float luck = orple_hash_unit (hash, 2);
  const float share
    = dots->rarity == 1
        ? luck
        : orple_exp2 (orple_at_least ((float) dots->rarity * orple_log2 (luck), -40));
  return (Dot){ column.whole + (int) floor (x), row.whole + (int) floor (y),
                (float) (x - floor (x)), (float) (y - floor (y)),
                (float) dots->low + (float) (dots->high - dots->low) * share };
}

ORPLE_VECTORISED void
orple_convolve_dots (const OrpleDotField *field, OrplePlane generator, OrplePlane out,
                     OrpleCorner corner)
{
  int n_columns = 0;
  int n_rows = 0;
  g_autofree Line *columns
    = list_lines (field->across, corner.x, out.width, generator.width, &n_columns);
  g_autofree Line *rows = list_lines (field->down, corner.y, out.height, generator.height, &n_rows);
  g_autofree Seed *seeds = g_new (Seed, (gsize) n_columns * MOST_IN_A_CELL);
  g_autofree float *memory = g_new0 (float, (gsize) (out.width + LANES) * out.height);
  const OrplePlane sums = { memory, out.width + LANES, out.width, out.height };
  float limits[MOST_IN_A_CELL];
  set_limits (field->mean_count, limits);

  for (int j = 0; j < n_rows; j++) {
    const int n = list_seeds (field, limits, orple_hash (field->hash, rows[j].index), columns,
                              n_columns, seeds);
    for (int i = 0; i < n; i++)
      add_copy (sums, generator,
                dot_of (field, orple_hash (seeds[i].hash, 0), columns[seeds[i].column], rows[j]));
  }
  for (int y = 0; y < out.height; y++)
    memcpy (orple_plane_row (out, y), orple_plane_row (sums, y), out.width * sizeof (float));
}
