/* How the solvers lay out a value for each node of a grid, and how they share out its rows. */
#pragma once

#include <stddef.h>

#include "kernels/team.h"
#include "kernels/vectorise.h"
#include "kernels/zeros.h"

/* Zeros surround the nodes this far, so no loop has an edge case. Rows are whole runs of lanes. */
enum { ORPLE_LATTICE_MARGIN = 4, ORPLE_LANES = 8 };

typedef double OrpleLanes
  __attribute__ ((vector_size (ORPLE_LANES * sizeof (double)), aligned (8), may_alias));

typedef struct {
  int width, height;
  int stride;
} OrpleLattice;

static inline OrpleLattice
orple_lattice (int width, int height)
{
  const int runs = (width + ORPLE_LATTICE_MARGIN + ORPLE_LANES - 1) / ORPLE_LANES;
  return (OrpleLattice){ width, height, runs * ORPLE_LANES };
}

static inline int
orple_lattice_node (OrpleLattice lattice, int x, int y)
{
  return (y + ORPLE_LATTICE_MARGIN) * lattice.stride + ORPLE_LANES + x;
}

static inline int
orple_lattice_x (OrpleLattice lattice, int node)
{
  return (node - ORPLE_LANES) % lattice.stride;
}

static inline int
orple_lattice_y (OrpleLattice lattice, int node)
{
  return (node - ORPLE_LANES) / lattice.stride - ORPLE_LATTICE_MARGIN;
}

/* Of an array, with its margins. */
static inline int
orple_lattice_length (OrpleLattice lattice)
{
  return orple_lattice_node (lattice, ORPLE_LANES, lattice.height + ORPLE_LATTICE_MARGIN);
}

typedef struct {
  double sum, squares, largest;
} OrpleTotals;

/* The first member of a struct that holds the caller's own state. */
typedef struct OrpleRowWork OrpleRowWork;
struct OrpleRowWork {
  void (*run) (const OrpleRowWork *work, int y, OrpleTotals *totals);
};

/* Runs `work` on each row. The totals have the same bits for any team. */
OrpleTotals orple_lattice_sweep (OrpleLattice lattice, OrpleTeam *team, const OrpleRowWork *work);

/* The sum of a b, the sum of b b, and the largest magnitude in b. */
OrpleTotals orple_lattice_measure (OrpleLattice lattice, OrpleTeam *team, const double *a,
                                   const double *b);
/* a = keep a + gain b */
void orple_lattice_combine (OrpleLattice lattice, OrpleTeam *team, double keep, double *a,
                            double gain, const double *b);
