/* One level of a multigrid hierarchy, as it is run. Internal to solve/multigrid.c. */
#pragma once

#include "solve/clamps.h"
#include "solve/matrix.h"

typedef struct {
  OrpleLattice lattice;
  int length; /* of a vector, with the twins */
  OrpleTeam *team;

  const OrpleEnergy *energy; /* the finest level has these two, */
  OrpleClamps *clamps;
  float *slots; /* and any other these; rounding them only bends P a little */
  GArray *entries;

  float *inverse; /* of a diagonal no smaller than the matrix; 0 for an unknown without a part */
  GArray *amendments; /* to P from the next level; see solve/coarsen.h */
} OrpleLevel;

void orple_level_init (OrpleLevel *level, const OrpleMatrix *matrix, OrpleTeam *team);
void orple_level_clear (OrpleLevel *level);

/* out = load - A in */
void orple_level_residual (const OrpleLevel *level, const double *load, const double *in,
                           double *out);
/* out = in + gain inverse (load - A in), where NULL stands for zeros. */
void orple_level_relax (const OrpleLevel *level, double gain, const double *load, const double *in,
                        double *out);

/* Multiplies by P', and adds the product with P. */
void orple_level_restrict (const OrpleLevel *level, const double *fine, double *coarse);
void orple_level_prolong (const OrpleLevel *level, const double *coarse, double *fine);
