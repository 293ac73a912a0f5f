#include "solve/level.h"

#include <math.h>
#include <string.h>

#include "solve/coarsen.h"

/* The magnitudes in each row are summed as if the diagonal were all ones, so that a spline of
 * which a tear has left a sliver does not slow its neighbours, nor they it. */
ORPLE_VECTORISED static void
set_inverse (OrpleLevel *level)
{
  const int length = orple_lattice_length (level->lattice);
  const int first = orple_lattice_node (level->lattice, 0, 0);
  const int end = orple_lattice_node (level->lattice, 0, level->lattice.height);
  g_autofree float *scales = ORPLE_ZEROS (float, level->length);
  memcpy (scales, level->slots, length * sizeof (float));
  for (guint i = 0; i < level->entries->len; i++) {
    const OrpleEntry entry = g_array_index (level->entries, OrpleEntry, i);
    if (entry.row == entry.column)
      scales[entry.row] = (float) entry.value;
  }
  for (int i = 0; i < level->length; i++)
    scales[i] = scales[i] > 1e-30F ? 1 / sqrtf (scales[i]) : 0;

  float *restrict sums = level->inverse;
  for (int slot = 0; slot < ORPLE_SLOTS; slot++) {
    const float *entries = level->slots + (ptrdiff_t) slot * length;
    const int dy = (slot + ORPLE_REACH) / ORPLE_SIDE;
    const int offset = slot + dy * (level->lattice.stride - ORPLE_SIDE);
    for (int i = first; i < end; i++)
      sums[i] += fabsf (entries[i]) * scales[i + offset]
                 + (slot > 0 ? fabsf (entries[i - offset]) * scales[i - offset] : 0);
  }
  for (guint i = 0; i < level->entries->len; i++) {
    const OrpleEntry entry = g_array_index (level->entries, OrpleEntry, i);
    sums[entry.row] += fabsf ((float) entry.value) * scales[entry.column];
  }
  for (int i = 0; i < level->length; i++)
    sums[i] = scales[i] > 0 ? scales[i] / sums[i] : 0;
}

void
orple_level_init (OrpleLevel *level, const OrpleMatrix *matrix, OrpleTeam *team)
{
  *level = (OrpleLevel){
    matrix->lattice,
    orple_matrix_length (matrix),
    team,
    matrix->energy,
    .entries = g_array_ref (matrix->entries),
    .inverse = ORPLE_ZEROS (float, orple_matrix_length (matrix)),
    .amendments = g_array_new (FALSE, FALSE, sizeof (OrpleEntry)),
  };
  if (matrix->energy != NULL) {
    level->clamps = orple_clamps_new (matrix->energy, level->inverse);
    return;
  }

  const gsize n = (gsize) ORPLE_SLOTS * orple_lattice_length (matrix->lattice);
  level->slots = ORPLE_ZEROS (float, n);
  for (gsize i = 0; i < n; i++)
    level->slots[i] = (float) matrix->slots[i];
  set_inverse (level);
}

void
orple_level_clear (OrpleLevel *level)
{
  g_clear_pointer (&level->clamps, orple_clamps_free);
  g_free (level->slots);
  g_array_unref (level->entries);
  g_free (level->inverse);
  g_array_unref (level->amendments);
}

typedef struct {
  OrpleRowWork work;
  const OrpleLevel *level;
  const double *load, *in;
  double *out;
  double gain; /* 0 for the residual */
} Step;

/* A slot at a time would read `out` thirteen times, and all at once would run out of registers. */
ORPLE_INLINE void
multiply_stored (const OrpleLevel *level, const double *f, const float *slots, double *restrict out)
{
  const ptrdiff_t pitch = orple_lattice_length (level->lattice);
  const int width = level->lattice.width;
  const float *next = slots + pitch;
  const float *far = slots + 2 * pitch;
  for (int x = 0; x < width; x++)
    out[x] = (double) slots[x] * f[x]
             + ((double) next[x] * f[x + 1] + (double) next[x - 1] * f[x - 1])
             + ((double) far[x] * f[x + 2] + (double) far[x - 2] * f[x - 2]);

  for (int dy = 1; dy <= ORPLE_REACH; dy++) {
    const float *middle = slots + orple_slot (0, dy) * pitch;
    const ptrdiff_t down = (ptrdiff_t) dy * level->lattice.stride;
    for (int x = 0; x < width; x++) {
      double sum = out[x];
      for (int dx = -ORPLE_REACH; dx <= ORPLE_REACH; dx++)
        sum += (double) middle[dx * pitch + x] * f[x + down + dx]
               + (double) middle[dx * pitch + x - down - dx] * f[x - down - dx];
      out[x] = sum;
    }
  }
}

/* `out` holds A `in` so far, if there is an `in`. */
ORPLE_INLINE void
finish (const Step *step, int first, int end)
{
  const float *inverse = step->level->inverse;
  const double *load = step->load;
  const double *in = step->in;
  double *restrict out = step->out;
  const double gain = step->gain;
  for (int i = first; gain == 0 && i < end; i++)
    out[i] = load[i] - out[i];
  for (int i = first; gain != 0 && in == NULL && i < end; i++)
    out[i] = gain * (double) inverse[i] * load[i];
  for (int i = first; gain != 0 && in != NULL && i < end; i++)
    out[i] = in[i] + gain * (double) inverse[i] * (load[i] - out[i]);
}

ORPLE_VECTORISED static void
step_row (const OrpleRowWork *work, int y, OrpleTotals *totals)
{
  const Step *step = (const Step *) work;
  const OrpleLevel *level = step->level;
  const int start = orple_lattice_node (level->lattice, 0, y);
  if (step->in != NULL && level->energy != NULL)
    orple_energy_multiply_row (level->energy, step->in, step->out, y);
  else if (step->in != NULL)
    multiply_stored (level, step->in + start, level->slots + start, step->out + start);
  finish (step, start, start + level->lattice.width);
}

static void
take_step (const Step *step)
{
  const OrpleLevel *level = step->level;
  const int first_twin = orple_lattice_length (level->lattice);
  orple_lattice_sweep (level->lattice, level->team, &step->work);
  memset (step->out + first_twin, 0, (level->length - first_twin) * sizeof (double));
  finish (step, first_twin, level->length);

  for (guint i = 0; step->in != NULL && i < level->entries->len; i++) {
    const OrpleEntry entry = g_array_index (level->entries, OrpleEntry, i);
    step->out[entry.row]
      -= entry.value * step->in[entry.column]
         * (step->gain != 0 ? step->gain * (double) level->inverse[entry.row] : 1);
  }
}

void
orple_level_residual (const OrpleLevel *level, const double *load, const double *in, double *out)
{
  take_step (&(Step){ { step_row }, level, load, in, out, 0 });
}

void
orple_level_relax (const OrpleLevel *level, double gain, const double *load, const double *in,
                   double *out)
{
  take_step (&(Step){ { step_row }, level, load, in, out, gain });
  if (level->clamps != NULL)
    orple_clamps_release (level->clamps, level->team, in, out);
}

enum { SPAN = 256 };

/* Of the coarse level. */
ORPLE_VECTORISED static void
restrict_row (const OrpleRowWork *work, int y, OrpleTotals *totals)
{
  const Step *step = (const Step *) work;
  const OrpleLattice coarse = step->level[1].lattice;
  const ptrdiff_t down = step->level->lattice.stride;
  for (int left = 0; left < coarse.width; left += SPAN) {
    const ptrdiff_t n = MIN (SPAN, coarse.width - left);
    const double *f = step->in + orple_lattice_node (step->level->lattice, 2 * left - 2, 2 * y - 2);
    double *restrict out = step->out + orple_lattice_node (coarse, left, y);
    double half[2 * SPAN + 2] = { 0 };
    for (ptrdiff_t x = 0; x < 2 * n + 2; x++)
      half[x] = 0.25 * (f[x] + f[x + 3 * down]) + 0.75 * (f[x + down] + f[x + 2 * down]);
    for (ptrdiff_t x = 0; x < n; x++)
      out[x] = 0.25 * (half[2 * x] + half[2 * x + 3]) + 0.75 * (half[2 * x + 1] + half[2 * x + 2]);
  }
}

void
orple_level_restrict (const OrpleLevel *level, const double *fine, double *coarse)
{
  const int first_twin = orple_lattice_length (level[1].lattice);
  orple_lattice_sweep (level[1].lattice, level->team,
                       &(Step){ { restrict_row }, level, NULL, fine, coarse }.work);
  memset (coarse + first_twin, 0, (level[1].length - first_twin) * sizeof (double));
  for (guint i = 0; i < level->amendments->len; i++) {
    const OrpleEntry entry = g_array_index (level->amendments, OrpleEntry, i);
    coarse[entry.column] += entry.value * fine[entry.row];
  }
}

ORPLE_VECTORISED static void
prolong_row (const OrpleRowWork *work, int y, OrpleTotals *totals)
{
  const Step *step = (const Step *) work;
  const OrpleLattice fine = step->level->lattice;
  const OrpleLattice coarse = step->level[1].lattice;
  for (int left = 0; left < fine.width; left += 2 * SPAN) {
    const ptrdiff_t n = (MIN (2 * SPAN, fine.width - left) + 1) / 2;
    const double *near = step->in + orple_lattice_node (coarse, left / 2, (y + 1) / 2);
    const double *far = near + (y % 2 == 0 ? coarse.stride : -coarse.stride);
    const float *inverse = step->level->inverse + orple_lattice_node (fine, left, y);
    double *restrict out = step->out + orple_lattice_node (fine, left, y);
    for (ptrdiff_t x = 0; x < n; x++) {
      const double before = 0.75 * near[x] + 0.25 * far[x];
      const double after = 0.75 * near[x + 1] + 0.25 * far[x + 1];
      out[2 * x] += inverse[2 * x] > 0 ? 0.75 * before + 0.25 * after : 0;
      out[2 * x + 1] += inverse[2 * x + 1] > 0 ? 0.25 * before + 0.75 * after : 0;
    }
  }
}

void
orple_level_prolong (const OrpleLevel *level, const double *coarse, double *fine)
{
  orple_lattice_sweep (level->lattice, level->team,
                       &(Step){ { prolong_row }, level, NULL, coarse, fine }.work);
  for (guint i = 0; i < level->amendments->len; i++) {
    const OrpleEntry entry = g_array_index (level->amendments, OrpleEntry, i);
    fine[entry.row] += level->inverse[entry.row] > 0 ? entry.value * coarse[entry.column] : 0;
  }
}
