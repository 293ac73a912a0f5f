#include "solve/multigrid.h"

#include <math.h>
#include <string.h>

#include "solve/coarsen.h"
#include "solve/dense.h"
#include "solve/level.h"

enum { MOST_LEVELS = 24, FEW_NODES = 150, MOST_DIRECT = 1200, ROUNDS_ON_THE_WAY_UP = 8 };

/* Steps of relaxation before and after the coarser levels. */
enum { FINE_DEGREE = 2, COARSE_DEGREE = 3 };

/* Relaxation damps the eigenvalues from this share of the largest on. */
#define LEAST_DAMPED 0.06

typedef struct {
  double *load, *out, *spare;
} Vectors;

struct OrpleMultigrid {
  int n_levels;
  OrpleLevel levels[MOST_LEVELS];
  Vectors vectors[MOST_LEVELS]; /* those of the finest level are the caller's */

  GArray *unknowns; /* of int: those of the coarsest level */
  double *factors;  /* of its matrix; NULL if tears have left it too many */
};

static void
factor_coarsest (OrpleMultigrid *multigrid, const OrpleMatrix *matrix)
{
  const OrpleLevel *level = &multigrid->levels[multigrid->n_levels - 1];
  g_autofree int *places = g_new0 (int, level->length);
  g_autoptr (GArray) row = g_array_new (FALSE, FALSE, sizeof (OrpleEntry));
  multigrid->unknowns = g_array_new (FALSE, FALSE, sizeof (int));
  for (int unknown = 0; unknown < level->length; unknown++) {
    if (level->inverse[unknown] > 0)
      places[unknown] = (int) g_array_append_val (multigrid->unknowns, unknown)->len;
  }

  const int n = (int) multigrid->unknowns->len;
  if (n > MOST_DIRECT)
    return;
  multigrid->factors = g_new0 (double, (gsize) n *n + 1);
  for (int i = 0; i < n; i++) {
    orple_matrix_list_row (matrix, g_array_index (multigrid->unknowns, int, i), row);
    for (guint j = 0; j < row->len; j++) {
      const OrpleEntry entry = g_array_index (row, OrpleEntry, j);
      if (places[entry.column] > 0)
        multigrid->factors[i * n + places[entry.column] - 1] = entry.value;
    }
  }
  orple_dense_factor (multigrid->factors, n);
}

OrpleMultigrid *
orple_multigrid_new (const OrpleEnergy *energy, OrpleTeam *team)
{
  OrpleMultigrid *multigrid = g_new0 (OrpleMultigrid, 1);
  g_autoptr (OrpleMatrix) matrix = orple_matrix_of_energy (energy);
  for (;;) {
    OrpleLevel *level = &multigrid->levels[multigrid->n_levels++];
    orple_level_init (level, matrix, team);
    if (level->lattice.width * level->lattice.height <= FEW_NODES)
      break;
    g_autoptr (OrpleMatrix) fine = matrix;
    matrix = orple_coarsen (fine, team, level->amendments);
  }
  factor_coarsest (multigrid, matrix);

  for (int i = 1; i < multigrid->n_levels; i++) {
    const int length = multigrid->levels[i].length;
    multigrid->vectors[i] = (Vectors){ ORPLE_ZEROS (double, length), ORPLE_ZEROS (double, length),
                                       ORPLE_ZEROS (double, length) };
  }
  return multigrid;
}

void
orple_multigrid_free (OrpleMultigrid *multigrid)
{
  for (int i = 0; i < multigrid->n_levels; i++) {
    orple_level_clear (&multigrid->levels[i]);
    g_free (multigrid->vectors[i].load);
    g_free (multigrid->vectors[i].out);
    g_free (multigrid->vectors[i].spare);
  }
  g_array_unref (multigrid->unknowns);
  g_free (multigrid->factors);
  g_free (multigrid);
}

static void
solve_coarsest (const OrpleMultigrid *multigrid, const double *load, double *out)
{
  const OrpleLevel *level = &multigrid->levels[multigrid->n_levels - 1];
  if (multigrid->factors == NULL) {
    orple_level_relax (level, 1, load, NULL, out);
    return;
  }

  const GArray *unknowns = multigrid->unknowns;
  double vector[MOST_DIRECT];
  for (guint i = 0; i < unknowns->len; i++)
    vector[i] = load[g_array_index (unknowns, int, i)];
  orple_dense_solve (multigrid->factors, (int) unknowns->len, vector);
  memset (out, 0, level->length * sizeof (double));
  for (guint i = 0; i < unknowns->len; i++)
    out[g_array_index (unknowns, int, i)] = vector[i];
}

/* Each step goes from one array to the other. */
typedef struct {
  double *now, *next;
} Pair;

/* Chebyshev's polynomial, a root at a time. */
static Pair
relax (const OrpleLevel *level, const double *load, Pair pair, gboolean is_from_zero)
{
  const int degree = level->energy != NULL ? FINE_DEGREE : COARSE_DEGREE;
  for (int i = 0; i < degree; i++) {
    const double root
      = (1 + LEAST_DAMPED + (1 - LEAST_DAMPED) * cos (G_PI * (i + 0.5) / degree)) / 2;
    orple_level_relax (level, 1 / root, load, is_from_zero && i == 0 ? NULL : pair.now, pair.next);
    pair = (Pair){ pair.next, pair.now };
  }
  return pair;
}

/* The steps come to an even number, so the result ends where it should. */
static void
run (OrpleMultigrid *multigrid, int index, const double *load, Pair pair, gboolean is_cycle)
{
  const OrpleLevel *level = &multigrid->levels[index];
  if (index == multigrid->n_levels - 1) {
    solve_coarsest (multigrid, load, pair.now);
    return;
  }

  const Vectors coarse = multigrid->vectors[index + 1];
  if (is_cycle) {
    pair = relax (level, load, pair, TRUE);
    orple_level_residual (level, load, pair.now, pair.next);
  } else {
    memset (pair.now, 0, level->length * sizeof (double));
  }
  orple_level_restrict (level, is_cycle ? pair.next : load, coarse.load);
  run (multigrid, index + 1, coarse.load, (Pair){ coarse.out, coarse.spare }, is_cycle);
  orple_level_prolong (level, coarse.out, pair.now);
  for (int round = 0; round < (is_cycle ? 1 : ROUNDS_ON_THE_WAY_UP); round++)
    pair = relax (level, load, pair, FALSE);
}

void
orple_multigrid_cycle (OrpleMultigrid *multigrid, const double *load, double *out, double *spare)
{
  run (multigrid, 0, load, (Pair){ out, spare }, TRUE);
}

void
orple_multigrid_ascend (OrpleMultigrid *multigrid, const double *load, double *out, double *spare)
{
  run (multigrid, 0, load, (Pair){ out, spare }, FALSE);
}
