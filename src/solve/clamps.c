#include "solve/clamps.h"

#include <math.h>

#include "solve/dense.h"

enum { MOST_NODES = 24, BLOCKS_IN_A_PART = 1024 };

/* A cell clamps if it ties two corners this much more than the smoothness holds either. */
#define HEAVY 2.0
/* Where more cells than this share of all have points, blocks gain little for their memory. */
#define CROWDED 0.5

typedef struct {
  int n;
  int nodes[MOST_NODES];
  double *matrix; /* factored, and followed by the diagonal that steps were scaled with */
} Block;

struct OrpleClamps {
  GArray *blocks;
};

static double
magnitude (const OrpleStencil *stencil)
{
  double sum = 0;
  for (int i = 0; i < ORPLE_SIDE * ORPLE_SIDE; i++)
    sum += fabs (stencil->at[i / ORPLE_SIDE][i % ORPLE_SIDE]);
  return sum;
}

/* Without the cells. By Gershgorin's theorem, the magnitudes in a row bound the eigenvalues. */
static void
set_bounds (const OrpleEnergy *energy, float *bounds)
{
  const OrpleLattice lattice = energy->lattice;
  const float plain = (float) magnitude (&energy->plain);
  for (int y = 0; y < lattice.height; y++) {
    const int start = orple_lattice_node (lattice, 0, y);
    for (int x = 0; x < lattice.width; x++)
      bounds[start + x] = plain;
    for (guint i = energy->rough_rows[y]; i < energy->rough_rows[y + 1]; i++) {
      const int first = g_array_index (energy->rough, int, i);
      for (int x = first; x < MIN (first + ORPLE_LANES, lattice.width); x++) {
        const OrpleStencil stencil = orple_energy_smooth_stencil (energy, start + x);
        bounds[start + x] = (float) magnitude (&stencil);
      }
    }
    for (int x = 0; energy->pulls != NULL && x < lattice.width; x++)
      bounds[start + x] += energy->pulls[start + x];
  }
}

static gboolean
is_heavy (OrpleLattice lattice, const OrpleCell *cell, const float *bounds)
{
  for (int i = 0; i < ORPLE_CORNERS; i++) {
    for (int j = 0; j < i; j++) {
      if (cell->matrix[i][j] > HEAVY * (double) bounds[orple_corner (lattice, cell->node, i)])
        return TRUE;
    }
  }
  return FALSE;
}

static double
row_sum (const OrpleCell *cell, int corner)
{
  const double *row = cell->matrix[corner];
  return row[0] + row[1] + row[2] + row[3];
}

/* `owners` has the block of each node, counted from 1. Joins those of a cell's corners in a new
 * one, unless that would be too large. */
static gboolean
gather (OrpleLattice lattice, const OrpleCell *cell, GArray *blocks, int *owners)
{
  Block joined = { 0 };
  int seen[ORPLE_CORNERS] = { 0 };
  for (int corner = 0; corner < ORPLE_CORNERS; corner++) {
    const int node = orple_corner (lattice, cell->node, corner);
    const int owner = owners[node];
    if (cell->matrix[corner][corner] == 0
        || (owner > 0 && (owner == seen[0] || owner == seen[1] || owner == seen[2])))
      continue;
    const Block part
      = owner > 0 ? g_array_index (blocks, Block, owner - 1) : (Block){ 1, { node } };
    if (joined.n + part.n > MOST_NODES)
      return FALSE;
    for (int i = 0; i < part.n; i++)
      joined.nodes[joined.n++] = part.nodes[i];
    seen[corner] = owner;
  }

  int home = 0;
  for (int corner = 0; corner < ORPLE_CORNERS; corner++) {
    if (seen[corner] > 0)
      g_array_index (blocks, Block, (home = seen[corner]) - 1).n = 0;
  }
  if (home == 0)
    home = (int) g_array_set_size (blocks, blocks->len + 1)->len;
  g_array_index (blocks, Block, home - 1) = joined;
  for (int i = 0; i < joined.n; i++)
    owners[joined.nodes[i]] = home;
  return TRUE;
}

static int
place_in (const Block *block, int node)
{
  int place = 0;
  while (block->nodes[place] != node)
    place++;
  return place;
}

static void
add_to_block (OrpleLattice lattice, const OrpleCell *cell, GArray *blocks, const int *owners)
{
  for (int i = 0; i < ORPLE_CORNERS; i++) {
    const int node = orple_corner (lattice, cell->node, i);
    for (int j = 0; j < ORPLE_CORNERS; j++) {
      if (cell->matrix[i][j] == 0 || cell->matrix[i][i] == 0 || cell->matrix[j][j] == 0)
        continue;
      const Block *block = &g_array_index (blocks, Block, owners[node] - 1);
      block->matrix[place_in (block, node) * block->n
                    + place_in (block, orple_corner (lattice, cell->node, j))]
        += cell->matrix[i][j];
    }
  }
}

static void
lump (OrpleLattice lattice, const OrpleCell *cell, float *bounds)
{
  for (int corner = 0; corner < ORPLE_CORNERS; corner++)
    bounds[orple_corner (lattice, cell->node, corner)] += (float) row_sum (cell, corner);
}

/* Leaves `bounds` with all but the cells that went into blocks, which it returns. */
static GPtrArray *
form_blocks (const OrpleEnergy *energy, float *bounds, GArray *blocks)
{
  const OrpleLattice lattice = energy->lattice;
  const gboolean is_crowded = energy->cells->len > CROWDED * lattice.width * lattice.height;
  g_autofree int *owners = g_new0 (int, orple_lattice_length (lattice));
  g_autoptr (GPtrArray) lumped = g_ptr_array_new ();
  GPtrArray *kept = g_ptr_array_new ();
  for (guint i = 0; i < energy->cells->len; i++) {
    OrpleCell *cell = &g_array_index (energy->cells, OrpleCell, i);
    const gboolean is_kept
      = !is_crowded && is_heavy (lattice, cell, bounds) && gather (lattice, cell, blocks, owners);
    g_ptr_array_add (is_kept ? kept : lumped, cell);
  }
  for (guint i = 0; i < lumped->len; i++)
    lump (lattice, g_ptr_array_index (lumped, i), bounds);

  for (guint i = 0; i < blocks->len; i++) {
    Block *block = &g_array_index (blocks, Block, i);
    block->matrix = g_new0 (double, (gsize) block->n *(block->n + 1));
    for (int j = 0; j < block->n; j++)
      block->matrix[j * block->n + j] = (double) bounds[block->nodes[j]];
  }
  for (guint i = 0; i < kept->len; i++)
    add_to_block (lattice, g_ptr_array_index (kept, i), blocks, owners);
  return kept;
}

OrpleClamps *
orple_clamps_new (const OrpleEnergy *energy, float *inverse)
{
  OrpleClamps *clamps = g_new (OrpleClamps, 1);
  clamps->blocks = g_array_new (FALSE, TRUE, sizeof (Block));
  set_bounds (energy, inverse);
  g_autoptr (GPtrArray) kept = form_blocks (energy, inverse, clamps->blocks);
  for (guint i = 0; i < kept->len; i++)
    lump (energy->lattice, g_ptr_array_index (kept, i), inverse);
  for (int node = orple_lattice_length (energy->lattice) - 1; node >= 0; node--)
    inverse[node] = inverse[node] > 1e-30F ? 1 / inverse[node] : 0;

  for (guint i = 0; i < clamps->blocks->len; i++) {
    const Block *block = &g_array_index (clamps->blocks, Block, i);
    orple_dense_factor (block->matrix, block->n);
    for (int j = 0; j < block->n; j++)
      block->matrix[block->n * block->n + j]
        = inverse[block->nodes[j]] > 0 ? 1 / (double) inverse[block->nodes[j]] : 0;
  }
  return clamps;
}

void
orple_clamps_free (OrpleClamps *clamps)
{
  for (guint i = 0; i < clamps->blocks->len; i++)
    g_free (g_array_index (clamps->blocks, Block, i).matrix);
  g_array_unref (clamps->blocks);
  g_free (clamps);
}

typedef struct {
  OrpleChore chore;
  const GArray *blocks;
  const double *before;
  double *after;
} Release;

static void
release_part (const OrpleChore *chore, int part)
{
  const Release *release = (const Release *) chore;
  const guint first = (guint) part * BLOCKS_IN_A_PART;
  for (guint i = first; i < MIN (first + BLOCKS_IN_A_PART, release->blocks->len); i++) {
    const Block *block = &g_array_index (release->blocks, Block, i);
    double before[MOST_NODES];
    double step[MOST_NODES];
    for (int j = 0; j < block->n; j++) {
      before[j] = release->before != NULL ? release->before[block->nodes[j]] : 0;
      step[j]
        = (release->after[block->nodes[j]] - before[j]) * block->matrix[block->n * block->n + j];
    }
    orple_dense_solve (block->matrix, block->n, step);
    for (int j = 0; j < block->n; j++)
      release->after[block->nodes[j]] = before[j] + step[j];
  }
}

void
orple_clamps_release (const OrpleClamps *clamps, OrpleTeam *team, const double *before,
                      double *after)
{
  if (clamps->blocks->len > 0)
    orple_team_run (team, &(Release){ { release_part }, clamps->blocks, before, after }.chore,
                    (int) (clamps->blocks->len - 1) / BLOCKS_IN_A_PART + 1);
}
