/* An approximate inverse of A, as good on any size of grid. For one thread at a time. */
#pragma once

#include "solve/energy.h"

typedef struct OrpleMultigrid OrpleMultigrid;

/* It borrows both, and the matrix of the energy must not change. */
OrpleMultigrid *orple_multigrid_new (const OrpleEnergy *energy, OrpleTeam *team);
void orple_multigrid_free (OrpleMultigrid *multigrid);

/* One V-cycle, which is symmetric. It spoils `spare`. */
void orple_multigrid_cycle (OrpleMultigrid *multigrid, const double *load, double *out,
                            double *spare);
/* Only the way up: solves the coarsest level, and relaxes each finer one from the one before. */
void orple_multigrid_ascend (OrpleMultigrid *multigrid, const double *load, double *out,
                             double *spare);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleMultigrid, orple_multigrid_free)
