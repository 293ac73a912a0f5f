#include "solve/lattice.h"

#include <math.h>
#include <string.h>

enum { NODES_IN_A_PART = 1 << 14 };

typedef struct {
  OrpleChore chore;
  const OrpleRowWork *work;
  int height, rows_in_a_part;
  OrpleTotals *totals;
} Sweep;

static void
sweep_part (const OrpleChore *chore, int part)
{
  const Sweep *sweep = (const Sweep *) chore;
  const int top = part * sweep->rows_in_a_part;
  OrpleTotals totals = { 0 };
  for (int y = top; y < MIN (top + sweep->rows_in_a_part, sweep->height); y++)
    sweep->work->run (sweep->work, y, &totals);
  sweep->totals[part] = totals;
}

OrpleTotals
orple_lattice_sweep (OrpleLattice lattice, OrpleTeam *team, const OrpleRowWork *work)
{
  /* A stencil reads two rows past either end of a part. */
  const int rows = MAX (NODES_IN_A_PART / lattice.stride, 32);
  const int n_parts = (lattice.height - 1) / rows + 1;
  g_autofree OrpleTotals *parts = g_new (OrpleTotals, n_parts);
  orple_team_run (team, &(Sweep){ { sweep_part }, work, lattice.height, rows, parts }.chore,
                  n_parts);

  OrpleTotals all = { 0 };
  for (int i = 0; i < n_parts; i++)
    all = (OrpleTotals){ all.sum + parts[i].sum, all.squares + parts[i].squares,
                         fmax (all.largest, parts[i].largest) };
  return all;
}

typedef struct {
  OrpleRowWork work;
  OrpleLattice lattice;
  const double *a, *b;
  double *out;
  double keep, gain;
} Pair;

ORPLE_VECTORISED static void
measure_row (const OrpleRowWork *work, int y, OrpleTotals *totals)
{
  const Pair *pair = (const Pair *) work;
  const double *a = pair->a + orple_lattice_node (pair->lattice, 0, y);
  const double *b = pair->b + orple_lattice_node (pair->lattice, 0, y);
  double sums[ORPLE_LANES] = { 0 };
  double squares[ORPLE_LANES] = { 0 };
  double largest[ORPLE_LANES] = { 0 };
  for (int x = 0; x < pair->lattice.width; x += ORPLE_LANES) {
    ORPLE_KEEP_LOOP
    for (int i = 0; i < ORPLE_LANES; i++) {
      sums[i] += a[x + i] * b[x + i];
      squares[i] += b[x + i] * b[x + i];
      largest[i] = MAX (largest[i], fabs (b[x + i]));
    }
  }
  for (int i = 0; i < ORPLE_LANES; i++)
    *totals = (OrpleTotals){ totals->sum + sums[i], totals->squares + squares[i],
                             MAX (totals->largest, largest[i]) };
}

OrpleTotals
orple_lattice_measure (OrpleLattice lattice, OrpleTeam *team, const double *a, const double *b)
{
  return orple_lattice_sweep (lattice, team, &(Pair){ { measure_row }, lattice, a, b }.work);
}

ORPLE_VECTORISED static void
combine_row (const OrpleRowWork *work, int y, OrpleTotals *totals)
{
  const Pair pair = *(const Pair *) work;
  double *restrict out = pair.out + orple_lattice_node (pair.lattice, 0, y);
  const double *b = pair.b + orple_lattice_node (pair.lattice, 0, y);
  for (int x = 0; x < pair.lattice.width; x++)
    out[x] = pair.keep * out[x] + pair.gain * b[x];
}

void
orple_lattice_combine (OrpleLattice lattice, OrpleTeam *team, double keep, double *a, double gain,
                       const double *b)
{
  orple_lattice_sweep (lattice, team,
                       &(Pair){ { combine_row }, lattice, NULL, b, a, keep, gain }.work);
}
