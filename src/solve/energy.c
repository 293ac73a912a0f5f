#include "solve/energy.h"

#include <math.h>
#include <string.h>

#include "kernels/hash.h"

/* The compiler unrolls these, as it cannot those of an energy. */
static const OrpleMolecule upright[] = {
  [ORPLE_U] = { 2, { { 0, 0, -1 }, { 1, 0, 1 } } },
  [ORPLE_V] = { 2, { { 0, 0, -1 }, { 0, 1, 1 } } },
  [ORPLE_UU] = { 3, { { -1, 0, 1 }, { 0, 0, -2 }, { 1, 0, 1 } } },
  [ORPLE_VV] = { 3, { { 0, -1, 1 }, { 0, 0, -2 }, { 0, 1, 1 } } },
  [ORPLE_UV] = { 4, { { 0, 0, 1 }, { 1, 0, -1 }, { 0, 1, -1 }, { 1, 1, 1 } } },
};

enum { ALL_TERMS = (1 << ORPLE_N_MOLECULES) - 1 };
/* Stands for any node at which no term is dropped or weighted. */
enum { PLAIN_NODE = -1 };

OrpleEnergy *
orple_energy_new (int width, int height)
{
  OrpleEnergy *energy = g_new0 (OrpleEnergy, 1);
  energy->lattice = orple_lattice (width, height);
  energy->terms = ORPLE_ZEROS (guint8, orple_lattice_length (energy->lattice));
  energy->ties = g_array_new (FALSE, FALSE, sizeof (OrpleTie));
  energy->cells = g_array_new (FALSE, TRUE, sizeof (OrpleCell));
  energy->rough = g_array_new (FALSE, FALSE, sizeof (int));
  energy->cell_rows = g_new0 (guint, height + 1);
  energy->rough_rows = g_new0 (guint, height + 1);
  return energy;
}

void
orple_energy_free (OrpleEnergy *energy)
{
  g_free (energy->terms);
  g_free (energy->stiffness);
  g_free (energy->pulls);
  g_free (energy->targets);
  g_array_unref (energy->ties);
  g_array_unref (energy->cells);
  g_array_unref (energy->rough);
  g_free (energy->cell_rows);
  g_free (energy->rough_rows);
  g_free (energy);
}

/* Stretching a surface k times along its grain weighs slopes there by k^2 and bends by k^4. */
static void
set_molecules (OrpleEnergy *energy, OrpleSmoothness smoothness)
{
  const double c = cos (smoothness.angle);
  const double s = sin (smoothness.angle);
  const double k = smoothness.anisotropy;
  const double membrane = smoothness.smoothing * smoothness.membrane / k;
  const double plate = smoothness.smoothing * smoothness.plate / (k * k);
  const double scales[] = {
    membrane, membrane, plate, plate, 2 * plate, membrane * (k * k - 1), plate * (k * k * k * k - 1)
  };
  memcpy (energy->scales, scales, sizeof scales);
  memcpy (energy->molecules, upright, sizeof upright);

  energy->molecules[ORPLE_SLOPE_ALONG] = (OrpleMolecule){
    4,
    { { 0, 0, (-c - s) / 2 }, { 1, 0, (c - s) / 2 }, { 0, 1, (s - c) / 2 }, { 1, 1, (c + s) / 2 } }
  };
  OrpleMolecule *bend = &energy->molecules[ORPLE_BEND_ALONG];
  for (bend->n = 0; bend->n < 9; bend->n++) {
    const int dx = bend->n % 3 - 1;
    const int dy = bend->n / 3 - 1;
    bend->taps[bend->n].dx = dx;
    bend->taps[bend->n].dy = dy;
    bend->taps[bend->n].weight = dx * dy != 0 ? dx * dy * c * s / 2
                                 : dx != 0    ? c * c
                                 : dy != 0    ? s * s
                                              : -2;
  }
}

static double
weight_at (const OrpleEnergy *energy, int kind, int anchor)
{
  return energy->scales[kind] * (energy->terms[anchor] >> kind & 1)
         * (energy->stiffness != NULL ? (double) energy->stiffness[anchor] : 1);
}

OrpleStencil
orple_energy_smooth_stencil (const OrpleEnergy *energy, int node)
{
  OrpleStencil stencil = { 0 };
  for (int kind = 0; kind < ORPLE_N_MOLECULES; kind++) {
    const OrpleMolecule *molecule = &energy->molecules[kind];
    for (int i = 0; i < molecule->n && energy->scales[kind] != 0; i++) {
      const int dx = molecule->taps[i].dx;
      const int dy = molecule->taps[i].dy;
      const double own = molecule->taps[i].weight
                         * (node == PLAIN_NODE
                              ? energy->scales[kind]
                              : weight_at (energy, kind, node - dx - dy * energy->lattice.stride));
      for (int j = 0; j < molecule->n; j++)
        stencil.at[ORPLE_REACH + molecule->taps[j].dy - dy][ORPLE_REACH + molecule->taps[j].dx - dx]
          += own * molecule->taps[j].weight;
    }
  }
  return stencil;
}

static void
list_rough (OrpleEnergy *energy, gboolean is_all)
{
  const OrpleLattice lattice = energy->lattice;
  g_array_set_size (energy->rough, 0);
  for (int y = 0; y < lattice.height; y++) {
    for (int x = 0; x < lattice.width; x += ORPLE_LANES) {
      int terms = is_all ? 0 : ALL_TERMS;
      for (int dy = -1; dy <= 1; dy++) {
        const guint8 *row = energy->terms + orple_lattice_node (lattice, x, y + dy);
        for (int dx = -1; dx <= ORPLE_LANES; dx++)
          terms &= row[dx];
      }
      if (terms != ALL_TERMS)
        g_array_append_val (energy->rough, x);
    }
    energy->rough_rows[y + 1] = energy->rough->len;
  }
}

static void
list_cells (OrpleEnergy *energy)
{
  GArray *cells = g_array_set_size (energy->cells, 0);
  guint next = 0;
  for (int y = 0; y < energy->lattice.height; y++) {
    const int end = orple_lattice_node (energy->lattice, 0, y + 1);
    for (; next < energy->ties->len && g_array_index (energy->ties, OrpleTie, next).node < end;
         next++) {
      const OrpleTie *tie = &g_array_index (energy->ties, OrpleTie, next);
      if (next == 0 || tie[-1].node != tie->node)
        g_array_set_size (cells, cells->len + 1);
      OrpleCell *cell = &g_array_index (cells, OrpleCell, cells->len - 1);
      cell->node = tie->node;
      for (int i = 0; i < ORPLE_CORNERS; i++) {
        for (int j = 0; j < ORPLE_CORNERS; j++)
          cell->matrix[i][j] += tie->weight * (tie->shares[i] * tie->shares[j]);
      }
    }
    energy->cell_rows[y + 1] = cells->len;
  }
}

void
orple_energy_prepare (OrpleEnergy *energy, OrpleSmoothness smoothness)
{
  set_molecules (energy, smoothness);
  energy->plain = orple_energy_smooth_stencil (energy, PLAIN_NODE);
  list_rough (energy, energy->stiffness != NULL || smoothness.anisotropy != 1);
  list_cells (energy);
}

/* Written in differences, so that rounding never pulls a level surface towards 0. */
ORPLE_INLINE void
multiply_plain (const OrpleEnergy *energy, const double *f, double *restrict out)
{
  const ptrdiff_t down = energy->lattice.stride;
  const double next = energy->plain.at[2][1];
  const double diagonal = energy->plain.at[1][1];
  const double far = energy->plain.at[2][0];
  for (int x = 0; x < energy->lattice.width; x++) {
    const double own = 4 * f[x];
    out[x] = next * ((f[x - 1] + f[x + 1]) + (f[x - down] + f[x + down]) - own)
             + diagonal
                 * ((f[x - down - 1] + f[x + down + 1]) + (f[x - down + 1] + f[x + down - 1]) - own)
             + far * ((f[x - 2] + f[x + 2]) + (f[x - 2 * down] + f[x + 2 * down]) - own);
  }
}

/* Adds the pull of each copy of the molecule that has a tap at the nodes from `node` on. */
ORPLE_INLINE void
add_molecule (const OrpleEnergy *energy, const OrpleMolecule *molecule, int kind, const double *f,
              int node, double *restrict sum)
{
  const int down = energy->lattice.stride;
  for (int i = 0; i < molecule->n; i++) {
    const int anchor = node - molecule->taps[i].dx - molecule->taps[i].dy * down;
    const double scale = energy->scales[kind] * molecule->taps[i].weight;
    OrpleLanes difference = { 0 };
    for (int j = 0; j < molecule->n; j++)
      difference += molecule->taps[j].weight
                    * *(const OrpleLanes *) (f + anchor + molecule->taps[j].dx
                                             + molecule->taps[j].dy * down);

    typedef float Floats __attribute__ ((vector_size (4 * ORPLE_LANES), aligned (4), may_alias));
    typedef int64_t Words __attribute__ ((vector_size (8 * ORPLE_LANES)));
    if (energy->stiffness != NULL)
      difference
        *= __builtin_convertvector(*(const Floats *) (energy->stiffness + anchor), OrpleLanes);
    int64_t bytes = 0;
    memcpy (&bytes, energy->terms + anchor, sizeof bytes);
    const Words counts
      = (GINT64_FROM_LE (bytes) >> kind) >> (Words){ 0, 8, 16, 24, 32, 40, 48, 56 };
    *(OrpleLanes *) sum += scale * (OrpleLanes) ((Words) difference & -(counts & 1));
  }
}

ORPLE_INLINE void
multiply_rough (const OrpleEnergy *energy, const double *in, int node, double *out)
{
  double sum[ORPLE_LANES] = { 0 };
  add_molecule (energy, &upright[ORPLE_U], ORPLE_U, in, node, sum);
  add_molecule (energy, &upright[ORPLE_V], ORPLE_V, in, node, sum);
  add_molecule (energy, &upright[ORPLE_UU], ORPLE_UU, in, node, sum);
  add_molecule (energy, &upright[ORPLE_VV], ORPLE_VV, in, node, sum);
  add_molecule (energy, &upright[ORPLE_UV], ORPLE_UV, in, node, sum);
  for (int kind = ORPLE_SLOPE_ALONG; kind < ORPLE_N_MOLECULES; kind++) {
    if (energy->scales[kind] != 0)
      add_molecule (energy, &energy->molecules[kind], kind, in, node, sum);
  }
  memcpy (out + node, sum, sizeof sum);
}

ORPLE_VECTORISED void
orple_energy_multiply_row (const OrpleEnergy *energy, const double *in, double *out, int y)
{
  const OrpleLattice lattice = energy->lattice;
  const int start = orple_lattice_node (lattice, 0, y);
  if ((int) (energy->rough_rows[y + 1] - energy->rough_rows[y]) * ORPLE_LANES < lattice.width)
    multiply_plain (energy, in + start, out + start);
  for (guint i = energy->rough_rows[y]; i < energy->rough_rows[y + 1]; i++)
    multiply_rough (energy, in, start + g_array_index (energy->rough, int, i), out);

  const float *pulls = energy->pulls;
  for (int node = start; pulls != NULL && node < start + lattice.width; node++)
    out[node] += (double) pulls[node] * in[node];

  for (guint i = energy->cell_rows[MAX (y - 1, 0)]; i < energy->cell_rows[y + 1]; i++) {
    const OrpleCell *cell = &g_array_index (energy->cells, OrpleCell, i);
    const double *f = in + cell->node;
    const int first = cell->node < start ? 2 : 0;
    for (int corner = first; corner < first + 2; corner++) {
      const double *row = cell->matrix[corner];
      out[orple_corner (lattice, cell->node, corner)]
        += (row[0] * f[0] + row[1] * f[1])
           + (row[2] * f[lattice.stride] + row[3] * f[lattice.stride + 1]);
    }
  }
}

static int
compare_cell (const int *node, const OrpleCell *cell)
{
  return *node - cell->node;
}

OrpleStencil
orple_energy_stencil (const OrpleEnergy *energy, int node)
{
  OrpleStencil stencil = orple_energy_smooth_stencil (energy, node);
  if (energy->pulls != NULL)
    stencil.at[ORPLE_REACH][ORPLE_REACH] += (double) energy->pulls[node];

  for (int own = 0; own < ORPLE_CORNERS && energy->cells->len > 0; own++) {
    const int first = node - orple_corner (energy->lattice, 0, own);
    const OrpleCell *cell = bsearch (&first, energy->cells->data, energy->cells->len,
                                     sizeof (OrpleCell), (GCompareFunc) compare_cell);
    for (int other = 0; cell != NULL && other < ORPLE_CORNERS; other++)
      stencil.at[ORPLE_REACH + other / 2 - own / 2][ORPLE_REACH + other % 2 - own % 2]
        += cell->matrix[own][other];
  }
  return stencil;
}

static double
slot_of (const OrpleStencil *stencil, int slot)
{
  const int place = ORPLE_SLOTS - 1 + slot;
  return stencil->at[place / ORPLE_SIDE][place % ORPLE_SIDE];
}

ORPLE_VECTORISED void
orple_energy_slots (const OrpleEnergy *energy, int y, double *slots, ptrdiff_t pitch)
{
  const OrpleLattice lattice = energy->lattice;
  const int start = orple_lattice_node (lattice, 0, y);
  for (int slot = 0; slot < ORPLE_SLOTS; slot++) {
    const double entry = slot_of (&energy->plain, slot);
    for (int x = 0; x < lattice.width; x++)
      slots[slot * pitch + x] = entry;
  }
  for (guint i = energy->rough_rows[y]; i < energy->rough_rows[y + 1]; i++) {
    const int first = g_array_index (energy->rough, int, i);
    for (int x = first; x < MIN (first + ORPLE_LANES, lattice.width); x++) {
      const OrpleStencil stencil = orple_energy_smooth_stencil (energy, start + x);
      for (int slot = 0; slot < ORPLE_SLOTS; slot++)
        slots[slot * pitch + x] = slot_of (&stencil, slot);
    }
  }

  for (int x = 0; energy->pulls != NULL && x < lattice.width; x++)
    slots[x] += (double) energy->pulls[start + x];
  for (guint i = energy->cell_rows[MAX (y - 1, 0)]; i < energy->cell_rows[y + 1]; i++) {
    const OrpleCell *cell = &g_array_index (energy->cells, OrpleCell, i);
    const int first = cell->node < start ? 2 : 0;
    for (int own = first; own < first + 2; own++) {
      for (int other = own; other < ORPLE_CORNERS; other++)
        slots[orple_slot (other % 2 - own % 2, other / 2 - own / 2) * pitch
              + orple_corner (lattice, cell->node, own) - start]
          += cell->matrix[own][other];
    }
  }
}

static void
pull_tie (OrpleLattice lattice, const OrpleTie *tie, double force, double *load)
{
  for (int corner = 0; corner < ORPLE_CORNERS; corner++)
    load[orple_corner (lattice, tie->node, corner)] += force * tie->shares[corner];
}

void
orple_energy_add_load (const OrpleEnergy *energy, double *load)
{
  const int length = energy->pulls != NULL ? orple_lattice_length (energy->lattice) : 0;
  for (int node = 0; node < length; node++)
    load[node] += (double) energy->pulls[node] * (double) energy->targets[node];
  for (guint i = 0; i < energy->ties->len; i++) {
    const OrpleTie *tie = &g_array_index (energy->ties, OrpleTie, i);
    pull_tie (energy->lattice, tie, tie->weight * tie->height, load);
  }
}

/* A is a sum of weighted squares, so each of them is shaken by itself. */
void
orple_energy_add_noise (const OrpleEnergy *energy, double temperature, uint64_t seed, double *load)
{
  const OrpleLattice lattice = energy->lattice;
  for (int y = 0; y < lattice.height; y++) {
    for (int x = 0; x < lattice.width; x++) {
      const int node = orple_lattice_node (lattice, x, y);
      const uint64_t place = orple_hash (orple_hash (seed, y), x);
      for (int kind = 0; kind < ORPLE_N_MOLECULES; kind++) {
        const OrpleMolecule *molecule = &energy->molecules[kind];
        const double weight = weight_at (energy, kind, node);
        const double force
          = weight > 0 ? sqrt (temperature * weight) * orple_hash_normal (orple_hash (place, kind))
                       : 0;
        for (int i = 0; weight > 0 && i < molecule->n; i++)
          load[node + molecule->taps[i].dx + molecule->taps[i].dy * lattice.stride]
            += force * molecule->taps[i].weight;
      }
    }
  }

  for (guint i = 0; i < energy->ties->len; i++) {
    const OrpleTie *tie = &g_array_index (energy->ties, OrpleTie, i);
    pull_tie (lattice, tie,
              sqrt (temperature * tie->weight) * orple_hash_normal (orple_hash (~seed, i)), load);
  }
}

double
orple_tie_height (OrpleLattice lattice, const OrpleTie *tie, const double *surface)
{
  double height = 0;
  for (int corner = 0; corner < ORPLE_CORNERS; corner++)
    height += tie->shares[corner] * surface[orple_corner (lattice, tie->node, corner)];
  return height;
}
