/* Ways to solve A f = b. */
#pragma once

#include "solve/multigrid.h"

/* The first member of a struct that holds the caller's own state. */
typedef struct OrpleMonitor OrpleMonitor;
struct OrpleMonitor {
  /* Called once an iteration, with progress from 0 to 1. After FALSE, all work ends at once. */
  gboolean (*proceed) (OrpleMonitor *monitor, double fraction);
  OrpleTeam *team;
  double start, span; /* the part of all the work that the next solve is */
  gboolean is_cancelled;
};

/* For a fraction of the next solve. */
gboolean orple_monitor_proceed (OrpleMonitor *monitor, double fraction);

/* In the order of relax's choices. */
typedef enum {
  ORPLE_SOLVER_MULTIGRID,
  ORPLE_SOLVER_JACOBI,
  ORPLE_SOLVER_GAUSS_SEIDEL,
  ORPLE_SOLVER_CONJUGATE_GRADIENT,
  ORPLE_SOLVER_HIERARCHICAL,
  ORPLE_SOLVER_COARSE_TO_FINE,
} OrpleSolverKind;

typedef struct {
  float iteration;
  float residual; /* its length, as a share of the first */
  float error;    /* the root of its mean square */
} OrpleRecord;

typedef struct {
  OrpleSolverKind kind;
  int levels; /* of the hierarchical basis */
  int most_iterations;
  double tolerance; /* of the largest error, as a share of `range` or of the first such error */
  double range;
  GArray *history; /* of OrpleRecord, to append to; or NULL */
} OrpleSolver;

typedef struct {
  int iterations;
  double error; /* the largest that is left */
  gboolean has_converged;
} OrpleOutcome;

typedef struct {
  const OrpleEnergy *energy;
  OrpleMultigrid *multigrid;
  OrpleMonitor *monitor;
  double *load;    /* b, which is spoiled */
  double *surface; /* the first guess, and then the result */
  /* The solution. Multigrid estimates its error, and may have NULL; the others cannot tell being
   * close from being slow. */
  const double *exact;
} OrpleSystem;

void orple_multiply (const OrpleEnergy *energy, OrpleTeam *team, const double *in, double *out);

OrpleOutcome orple_solve (OrpleSystem system, OrpleSolver solver);

/* The Gibbs sampler (Szeliski, 1989, equation 24). It needs no `multigrid`, and keeps `load`. */
void orple_gibbs (OrpleSystem system, double temperature, uint64_t seed, int sweeps);
