/* A symmetric matrix on a lattice, in full precision, while a multigrid hierarchy is built.
 *
 * A coarse node that a tear runs past has an unknown for each side of it. The first is at the
 * node's own index, and the others, its twins, come after the end of the lattice. */
#pragma once

#include "solve/energy.h"

typedef struct {
  int row, column;
  double value;
} OrpleEntry;

typedef struct {
  OrpleLattice lattice;
  const OrpleEnergy *energy; /* the finest matrix is this; any other is what follows */
  double *slots;             /* ORPLE_SLOTS arrays, one after another */
  GArray *homes;             /* of int, rising: the node of each twin */
  GArray *entries;           /* of OrpleEntry, by rising row: all that a twin has a part in */
  guint8 *is_near_tear;      /* for each node, or NULL */
} OrpleMatrix;

OrpleMatrix *orple_matrix_of_energy (const OrpleEnergy *energy);
/* All zeros. */
OrpleMatrix *orple_matrix_new (OrpleLattice lattice);
void orple_matrix_free (OrpleMatrix *matrix);

/* Of a vector that it multiplies. */
int orple_matrix_length (const OrpleMatrix *matrix);
int orple_matrix_home (const OrpleMatrix *matrix, int unknown);
/* Appends the unknowns of a node to an array of int. */
void orple_matrix_list_unknowns (const OrpleMatrix *matrix, int node, GArray *unknowns);
/* Sets an array of OrpleEntry to those of a row that are not 0. */
void orple_matrix_list_row (const OrpleMatrix *matrix, int row, GArray *entries);

static inline double *
orple_matrix_slot (const OrpleMatrix *matrix, int slot)
{
  return matrix->slots + (ptrdiff_t) slot * orple_lattice_length (matrix->lattice);
}

/* The entry between a node and the one at dx, dy from it. */
static inline double *
orple_matrix_at (const OrpleMatrix *matrix, int node, int dx, int dy)
{
  const int slot = orple_slot (dx, dy);
  return orple_matrix_slot (matrix, ABS (slot)) + node
         + (slot < 0 ? dx + dy * matrix->lattice.stride : 0);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleMatrix, orple_matrix_free)
