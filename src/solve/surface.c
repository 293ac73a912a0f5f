#include "solve/surface.h"

#include <math.h>

#include "kernels/hash.h"
#include "solve/breaks.h"
#include "solve/pins.h"

enum { MOST_ITERATIONS = 2000 };

#define LEAST_STIFFNESS 1e-4F
#define MOST_STIFFNESS 1e4F

static void
set_planes (OrpleEnergy *energy, const OrpleProblem *problem)
{
  const int length = orple_lattice_length (energy->lattice);
  if (problem->stiffness.data != NULL)
    energy->stiffness = ORPLE_ZEROS (float, length);
  if (problem->known.data != NULL || orple_problem_has_pins (problem)) {
    energy->pulls = ORPLE_ZEROS (float, length);
    energy->targets = ORPLE_ZEROS (float, length);
  }
  for (int y = 0; energy->stiffness != NULL && y < problem->height; y++) {
    for (int x = 0; x < problem->width; x++)
      energy->stiffness[orple_lattice_node (energy->lattice, x, y)] = orple_clamp (
        orple_problem_value (problem->stiffness, x, y), LEAST_STIFFNESS, MOST_STIFFNESS);
  }
}

typedef struct {
  int64_t n;
  double weight, sum, least, greatest;
} Tally;

static void
count (Tally *tally, double height, double weight)
{
  if (weight > 0)
    *tally = (Tally){ tally->n + 1, tally->weight + weight, tally->sum + weight * height,
                      MIN (tally->least, height), MAX (tally->greatest, height) };
}

static void
centre (OrpleSurface *surface)
{
  const OrpleProblem *problem = surface->problem;
  GArray *ties = surface->energy->ties;
  Tally tally = { .least = INFINITY, .greatest = -INFINITY };
  for (guint i = 0; i < ties->len; i++)
    count (&tally, g_array_index (ties, OrpleTie, i).height,
           g_array_index (ties, OrpleTie, i).weight);
  for (int y = 0; problem->known.data != NULL && y < problem->height; y++) {
    for (int x = 0; x < problem->width; x++)
      count (&tally, (double) orple_problem_value (problem->known, x, y),
             (double) orple_problem_value (problem->weights, x, y));
  }
  if (tally.n == 0)
    return;

  surface->n_data = tally.n;
  surface->least = tally.least;
  surface->range = tally.greatest - tally.least;
  surface->mean = CLAMP (tally.sum / tally.weight, tally.least, tally.greatest);
  surface->mean_weight = tally.weight / (double) tally.n;
  for (guint i = 0; i < ties->len; i++)
    g_array_index (ties, OrpleTie, i).height -= surface->mean;
}

OrpleSurface *
orple_surface_new (const OrpleProblem *problem, OrpleMonitor *monitor)
{
  OrpleSurface *surface = g_new0 (OrpleSurface, 1);
  OrpleEnergy *energy = orple_energy_new (problem->width, problem->height);
  const int length = orple_lattice_length (energy->lattice);
  *surface = (OrpleSurface){ problem, monitor, energy, .heights = ORPLE_ZEROS (double, length) };

  orple_flood_lakes (surface);
  orple_apply_breaks (energy, problem);
  set_planes (energy, problem);
  centre (surface);
  for (guint i = 0; i < problem->lakes->len; i++)
    surface->levels[i + 1] -= surface->mean;

  /* A peak or a lake holds a piece as data do, so they pull while the pieces are found. */
  orple_set_pulls (surface, 1, NULL);
  surface->is_lost = energy->is_torn ? ORPLE_ZEROS (guint8, length) : NULL;
  const OrplePieces pieces = orple_find_pieces (energy, surface->is_lost);
  const gboolean is_broken = energy->is_torn || problem->creases->len > 0 || surface->lakes != NULL;
  orple_set_pulls (surface, 0, NULL);
  surface->n_lost = pieces.n_lost;
  /* A break may leave a hinge anywhere, and data on one line certainly do. */
  const double tension = pieces.is_lax ? 1 : is_broken ? 1e-4 : 0;
  surface->least_membrane = tension / pow (MAX (problem->width, problem->height), 2);
  return surface;
}

void
orple_surface_free (OrpleSurface *surface)
{
  orple_energy_free (surface->energy);
  g_free (surface->is_lost);
  g_free (surface->lakes);
  g_free (surface->levels);
  g_free (surface->heights);
  g_free (surface);
}

OrpleSolver
orple_surface_solver (const OrpleSurface *surface, double tolerance)
{
  return (OrpleSolver){ ORPLE_SOLVER_MULTIGRID, 0, MOST_ITERATIONS, tolerance, surface->range };
}

/* Pins are not shaken, or bounds would never come to rest. */
void
orple_surface_add_noise (const OrpleSurface *surface, OrpleShake shake, double *load)
{
  const OrpleProblem *problem = surface->problem;
  orple_energy_add_noise (surface->energy, shake.temperature, shake.seed, load);
  for (int y = 0; problem->known.data != NULL && y < problem->height; y++) {
    const uint64_t row = orple_hash (orple_hash (shake.seed, -1), y);
    for (int x = 0; x < problem->width; x++)
      load[orple_lattice_node (surface->energy->lattice, x, y)]
        += sqrt (shake.temperature * (double) orple_problem_value (problem->weights, x, y))
           * orple_hash_normal (orple_hash (row, x));
  }
}

double *
orple_surface_load (OrpleSurface *surface, OrpleShake shake)
{
  OrpleSmoothness smoothness = surface->smoothness;
  smoothness.membrane = fmax (smoothness.membrane, surface->least_membrane * smoothness.plate);
  smoothness.smoothing = fmax (smoothness.smoothing, ORPLE_LEAST_SMOOTHING * surface->mean_weight
                                                       / (smoothness.membrane + smoothness.plate));
  orple_energy_prepare (surface->energy, smoothness);

  double *load = ORPLE_ZEROS (double, orple_lattice_length (surface->energy->lattice));
  orple_energy_add_load (surface->energy, load);
  if (shake.temperature > 0)
    orple_surface_add_noise (surface, shake, load);
  return load;
}

OrpleOutcome
orple_surface_solve (OrpleSurface *surface, OrpleSolver solver, OrpleShake shake)
{
  if (surface->monitor->is_cancelled)
    return (OrpleOutcome){ 0 };
  const int length = orple_lattice_length (surface->energy->lattice);
  g_autofree double *load = orple_surface_load (surface, shake);
  g_autoptr (OrpleMultigrid) multigrid
    = orple_multigrid_new (surface->energy, surface->monitor->team);

  /* A slower solver starts afresh, and is judged by the heights so far. */
  g_autofree double *exact = solver.kind != ORPLE_SOLVER_MULTIGRID ? surface->heights : NULL;
  if (exact != NULL)
    surface->heights = ORPLE_ZEROS (double, length);
  return orple_solve (
    (OrpleSystem){ surface->energy, multigrid, surface->monitor, load, surface->heights, exact },
    solver);
}

OrpleOutcome
orple_surface_relax (OrpleSurface *surface, OrpleSolver solver, OrpleShake shake)
{
  const gboolean is_default = solver.kind == ORPLE_SOLVER_MULTIGRID;
  const OrpleSolver first
    = is_default ? solver : orple_surface_solver (surface, solver.tolerance / 100);
  OrpleMonitor *monitor = surface->monitor;
  const double span = monitor->span;
  monitor->span = is_default ? span : 0;
  const OrpleOutcome outcome = orple_problem_has_pins (surface->problem)
                                 ? orple_relax_with_pins (surface, first, shake)
                                 : orple_surface_solve (surface, first, shake);
  monitor->span = span;
  return is_default || !outcome.has_converged ? outcome
                                              : orple_surface_solve (surface, solver, shake);
}

void
orple_surface_read_row (const OrpleSurface *surface, int y, float *heights, float *alpha)
{
  const int start = orple_lattice_node (surface->energy->lattice, 0, y);
  for (int x = 0; x < surface->problem->width; x++) {
    heights[x] = (float) (surface->heights[start + x] + surface->mean);
    alpha[x] = 1;
  }
  if (orple_problem_has_pins (surface->problem))
    orple_enforce_pins (surface, y, heights);
  for (int x = 0; surface->is_lost != NULL && x < surface->problem->width; x++) {
    if (surface->is_lost[start + x])
      heights[x] = alpha[x] = 0;
  }
}
