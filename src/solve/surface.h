/* A surface that is being fitted to a problem. For one thread at a time.
 *
 * Once its monitor has cancelled, every function returns soon, with nothing of use. */
#pragma once

#include "solve/problem.h"
#include "solve/solvers.h"

/* For each unit of the mean weight. Less would only interpolate in the same way. */
#define ORPLE_LEAST_SMOOTHING 1e-6

typedef struct {
  const OrpleProblem *problem;
  OrpleMonitor *monitor;
  OrpleEnergy *energy; /* its heights count from `mean` */
  OrpleSmoothness smoothness;
  double least_membrane; /* for each unit of plate: what keeps A from being singular */

  int64_t n_data; /* points and known nodes within the grid */
  double mean, least, range, mean_weight;
  int64_t n_lost;  /* nodes that tears cut off from all data, */
  guint8 *is_lost; /* which ones; NULL without tears */

  int *lakes;     /* for each node, its lake counted from 1; NULL without lakes */
  double *levels; /* of those, from `mean`; NaN until it is found */
  double *heights;
} OrpleSurface;

/* Noise in the load, which makes the solution a sample of the posterior. */
typedef struct {
  double temperature;
  uint64_t seed;
} OrpleShake;

/* It borrows both. Set `smoothness` next, and go on only if there are data. */
OrpleSurface *orple_surface_new (const OrpleProblem *problem, OrpleMonitor *monitor);
void orple_surface_free (OrpleSurface *surface);

/* Finds the heights with the least energy that keep to the lakes, peaks and bounds. */
OrpleOutcome orple_surface_relax (OrpleSurface *surface, OrpleSolver solver, OrpleShake shake);
/* Premultiplied heights, and their alpha. */
void orple_surface_read_row (const OrpleSurface *surface, int y, float *heights, float *alpha);

/* One linear solve, with whatever is pinned so far. */
OrpleOutcome orple_surface_solve (OrpleSurface *surface, OrpleSolver solver, OrpleShake shake);
void orple_surface_add_noise (const OrpleSurface *surface, OrpleShake shake, double *load);
/* Prepares the energy for `smoothness`, and gives the load. */
double *orple_surface_load (OrpleSurface *surface, OrpleShake shake);
/* Multigrid, with iterations enough for any problem. */
OrpleSolver orple_surface_solver (const OrpleSurface *surface, double tolerance);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleSurface, orple_surface_free)
