#include "solve/relaxation.h"

#include "kernels/hash.h"

OrpleMatrix *
orple_matrix_stored (const OrpleEnergy *energy)
{
  OrpleMatrix *matrix = orple_matrix_new (energy->lattice);
  for (int y = 0; y < energy->lattice.height; y++)
    orple_energy_slots (energy, y, matrix->slots + orple_lattice_node (energy->lattice, 0, y),
                        orple_lattice_length (energy->lattice));
  return matrix;
}

float *
orple_inverse_diagonal (const OrpleEnergy *energy)
{
  const OrpleLattice lattice = energy->lattice;
  float *inverse = ORPLE_ZEROS (float, orple_lattice_length (lattice));
  g_autofree double *slots = g_new (double, (gsize) ORPLE_SLOTS *lattice.stride);
  for (int y = 0; y < lattice.height; y++) {
    orple_energy_slots (energy, y, slots, lattice.stride);
    for (int x = 0; x < lattice.width; x++)
      inverse[orple_lattice_node (lattice, x, y)] = slots[x] > 1e-30 ? (float) (1 / slots[x]) : 0;
  }
  return inverse;
}

/* The pull of the other rows does not change along a row, so it is taken first, side by side. */
ORPLE_VECTORISED void
orple_gauss_seidel (const OrpleMatrix *matrix, const double *load, double *surface,
                    double temperature, uint64_t seed)
{
  const OrpleLattice lattice = matrix->lattice;
  g_autofree double *rest = g_new0 (double, lattice.width);
  for (int y = 0; y < lattice.height; y++) {
    const int start = orple_lattice_node (lattice, 0, y);
    double *f = surface + start;
    memcpy (rest, load + start, lattice.width * sizeof (double));
    for (int place = 0; place < ORPLE_SIDE * ORPLE_SIDE; place++) {
      const int dx = place % ORPLE_SIDE - ORPLE_REACH;
      const int dy = place / ORPLE_SIDE - ORPLE_REACH;
      const double *entries = orple_matrix_at (matrix, start, dx, dy);
      for (int x = 0; (dy != 0 || dx > 0) && x < lattice.width; x++)
        rest[x] -= entries[x] * f[x + dx + dy * lattice.stride];
    }

    const double *own = orple_matrix_at (matrix, start, 0, 0);
    const double *next = orple_matrix_at (matrix, start, -1, 0);
    const double *far = orple_matrix_at (matrix, start, -2, 0);
    for (int x = 0; temperature > 0 && x < lattice.width; x++)
      rest[x]
        += sqrt (temperature * own[x]) * orple_hash_normal (orple_hash (orple_hash (seed, y), x));
    for (int x = 0; x < lattice.width; x++) {
      if (own[x] > 0)
        f[x] = (rest[x] - far[x] * f[x - 2] - next[x] * f[x - 1]) * (1 / own[x]);
    }
  }
}

/* Each node that is new at this spacing takes from the coarser ones round it, or gives to them. */
static void
exchange (OrpleLattice lattice, int spacing, gboolean takes, double *vector)
{
  for (int y = 0; y < lattice.height; y += spacing) {
    const int above = y - y % (2 * spacing);
    const int below = y > above && y + spacing < lattice.height ? y + spacing : above;
    const gboolean is_new_row = y > above;
    const int step = is_new_row ? spacing : 2 * spacing;
    for (int x = is_new_row ? 0 : spacing; x < lattice.width; x += step) {
      const int left = x - x % (2 * spacing);
      const int right = x > left && x + spacing < lattice.width ? x + spacing : left;
      double *own = vector + orple_lattice_node (lattice, x, y);
      for (int corner = 0; corner < ORPLE_CORNERS; corner++) {
        double *parent
          = vector
            + orple_lattice_node (lattice, corner % 2 ? right : left, corner / 2 ? below : above);
        *(takes ? own : parent) += *(takes ? parent : own) / ORPLE_CORNERS;
      }
    }
  }
}

void
orple_hierarchical_smooth (OrpleLattice lattice, int levels, const float *inverse, double *vector)
{
  const int length = orple_lattice_length (lattice);
  int spacing = 1;
  for (int level = 1; level < levels; level++, spacing *= 2)
    exchange (lattice, spacing, FALSE, vector);
  for (int node = 0; node < length; node++)
    vector[node] *= (double) inverse[node];
  for (spacing /= 2; spacing > 0; spacing /= 2)
    exchange (lattice, spacing, TRUE, vector);
  for (int node = 0; node < length; node++)
    vector[node] = inverse[node] > 0 ? vector[node] : 0;
}
