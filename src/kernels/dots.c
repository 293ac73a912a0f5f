#include "kernels/dots.h"

#include <glib.h>
#include <math.h>

#include "kernels/hash.h"
#include "kernels/powers.h"

enum { LANES = ORPLE_GENERATOR_MARGIN, MOST_IN_A_CELL = 16 };

/* A copy that overlaps the one just before it has to wait until that is stored. So a row of cells
 * is taken in this many passes. */
enum { PASSES = 8 };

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
 * a cell further if it is staggered. They come pass by pass. */
static Line *
list_lines (OrpleCells cells, int64_t first, int length, int generator, int passes, int *n)
{
  const int reach = generator / 2 + 2;
  int64_t index = (int64_t) floor (((double) first - cells.origin) / cells.size);
  const Place guess = start_of (cells, index);
  index
    += (int64_t) floor (((double) (first - reach - guess.whole) - guess.part) / cells.size - 0.5);

  *n = (int) ceil ((length + 2 * reach) / cells.size + 0.5) + 1;
  Line *lines = g_new (Line, *n);
  Line *line = lines;
  for (int pass = 0; pass < passes; pass++) {
    for (int64_t i = index + ((pass - index) % passes + passes) % passes; i < index + *n;
         i += passes) {
      const Place start = start_of (cells, i);
      const int64_t rest = cells.period > 0 ? i % cells.period : i;
      *line++ = (Line){ (int) (start.whole - first), start.part - (generator - 1) / 2.0,
                        (uint64_t) (rest < 0 ? rest + cells.period : rest) };
    }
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

/* The dots of one row of cells. An array for each field lets them be worked out side by side. */
typedef struct {
  uint64_t *hashes;
  int *lefts, *tops;
  float *rights, *downs, *amplitudes;
} Dots;

static Dots
dots_new (gsize n)
{
  return (Dots){ g_new (uint64_t, n), g_new (int, n),   g_new (int, n),
                 g_new (float, n),    g_new (float, n), g_new (float, n) };
}

static void
dots_clear (Dots *dots)
{
  g_free (dots->hashes);
  g_free (dots->lefts);
  g_free (dots->tops);
  g_free (dots->rights);
  g_free (dots->downs);
  g_free (dots->amplitudes);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Dots, dots_clear)

/* Gives each dot its hash, and the start of its cell. Returns how many there are. */
ORPLE_INLINE int
sow (const float *limits, uint64_t row, const Line *columns, int n_columns, Dots dots)
{
  enum { USUAL = 3 };
  int n = 0;
  for (int i = 0; i < n_columns; i++) {
    const uint64_t cell = orple_hash (row, columns[i].index);
    int count = limits == NULL;
    for (int k = 0; limits != NULL && k < MOST_IN_A_CELL; k++)
      count += orple_hash_unit (cell, 0) > limits[k];

    /* A branch on the count could not be predicted, so a few are written whether needed or not. */
    for (int k = 0; k < (limits == NULL ? 1 : MAX (count, USUAL)); k++) {
      dots.hashes[n + k] = cell + k;
      dots.lefts[n + k] = columns[i].whole;
      dots.rights[n + k] = (float) columns[i].part;
    }
    n += count;
  }
  return n;
}

ORPLE_INLINE void
place (const OrpleDotField *field, Line row, Dots out, int n)
{
  const OrpleDots dots = field->dots;
  const float jitter = dots.pattern == ORPLE_DOTS_RANDOM ? 1 : (float) dots.jitter;
  const float middle = dots.pattern == ORPLE_DOTS_STAGGERED && row.index % 2 == 1 ? 1 : 0.5F;
  const float width = (float) field->across.size;
  const float height = (float) field->down.size;
#pragma GCC ivdep
  for (int i = 0; i < n; i++) {
    const uint64_t hash = orple_hash (out.hashes[i], 0);
    const float x = out.rights[i] + width * (middle + jitter * (orple_hash_unit (hash, 0) - 0.5F));
    const float y
      = (float) row.part + height * (0.5F + jitter * (orple_hash_unit (hash, 1) - 0.5F));
    out.lefts[i] += (int) floorf (x);
    out.tops[i] = row.whole + (int) floorf (y);
    out.rights[i] = x - floorf (x);
    out.downs[i] = y - floorf (y);
    out.amplitudes[i] = orple_hash_unit (hash, 2);
  }
  for (int i = 0; dots.rarity != 1 && i < n; i++)
    out.amplitudes[i]
      = orple_exp2 (orple_at_least ((float) dots.rarity * orple_log2 (out.amplitudes[i]), -40));
  for (int i = 0; i < n; i++)
    out.amplitudes[i] = (float) dots.low + (float) (dots.high - dots.low) * out.amplitudes[i];
}

ORPLE_VECTORISED static void
add_layer (const OrpleDotField *field, OrplePlane generator, OrplePlane sums, OrpleCorner corner)
{
  int n_columns = 0;
  int n_rows = 0;
  g_autofree Line *columns
    = list_lines (field->across, corner.x, sums.width, generator.width, PASSES, &n_columns);
  g_autofree Line *rows
    = list_lines (field->down, corner.y, sums.height, generator.height, 1, &n_rows);
  g_auto (Dots) dots = dots_new ((gsize) n_columns * MOST_IN_A_CELL);
  float limits[MOST_IN_A_CELL];
  set_limits (field->mean_count, limits);

  for (int j = 0; j < n_rows; j++) {
    const uint64_t row = orple_hash (field->hash, rows[j].index);
    const int n = field->dots.pattern == ORPLE_DOTS_RANDOM
                    ? sow (limits, row, columns, n_columns, dots)
                    : sow (NULL, row, columns, n_columns, dots);
    place (field, rows[j], dots, n);
    for (int i = 0; i < n; i++)
      add_copy (
        sums, generator,
        (Dot){ dots.lefts[i], dots.tops[i], dots.rights[i], dots.downs[i], dots.amplitudes[i] });
  }
}

void
orple_convolve_dots (const OrpleDotField *fields, const OrplePlane *generators, int n,
                     OrplePlane out, OrpleCorner corner)
{
  g_autofree float *memory = g_new0 (float, (gsize) (out.width + LANES) * out.height);
  const OrplePlane sums = { memory, out.width + LANES, out.width, out.height };
  for (int i = 0; i < n; i++)
    add_layer (&fields[i], generators[i], sums, corner);
  for (int y = 0; y < out.height; y++)
    memcpy (orple_plane_row (out, y), orple_plane_row (sums, y), out.width * sizeof (float));
}
