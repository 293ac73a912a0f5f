/* One step down a multigrid hierarchy.
 *
 * The prolongation P refines quadratic B-splines, the simplest whose curvature is finite; bilinear
 * ones would need more iterations with each level. Coarse node i spreads over the fine ones from
 * 2i - 2 to 2i + 1. */
#pragma once

#include "solve/matrix.h"

enum { ORPLE_SPLINE_WIDTH = 4 };

static inline double
orple_spline (int child)
{
  return child == 1 || child == 2 ? 0.75 : child == 0 || child == 3 ? 0.25 : 0;
}

static inline OrpleLattice
orple_lattice_coarser (OrpleLattice fine)
{
  return orple_lattice ((fine.width - 1) / 2 + 2, (fine.height - 1) / 2 + 2);
}

/* P'AP. What tears add to P is appended to `amendments`, as OrpleEntry with the fine row. */
OrpleMatrix *orple_coarsen (const OrpleMatrix *fine, OrpleTeam *team, GArray *amendments);

/* The part of that which is about tears: gives each side of one its own coarse unknowns. */
void orple_split_at_tears (const OrpleMatrix *fine, OrpleMatrix *coarse, GArray *amendments);
