#include "solve/statistics.h"

#include <math.h>

#include "kernels/hash.h"

/* Powers of ten of the smoothing, for each unit of weight. */
enum { LEAST_POWER = -4, MOST_POWER = 6, BISECTIONS = 9 };
enum { FOLDS = 10, ENOUGH_WITHHELD = 2000 };

#define TRIAL_TOLERANCE 1e-4
#define SAMPLE_TOLERANCE 1e-3

/* Which data count: a fold, all but a fold, or all. */
typedef struct {
  int fold;
  gboolean is_inverted;
} Choice;

#define EVERY_DATUM ((Choice){ -1, TRUE })

/* Ties go by their order, so that a few are shared out evenly. */
static gboolean
is_chosen (Choice choice, uint64_t lot)
{
  return ((int) (lot % FOLDS) == choice.fold) != choice.is_inverted;
}

/* The weighted sum of squared distances. */
static double
sum_misfit (const OrpleSurface *surface, Choice choice)
{
  const OrpleProblem *problem = surface->problem;
  const OrpleEnergy *energy = surface->energy;
  double sum = 0;
  for (guint i = 0; i < energy->ties->len; i++) {
    const OrpleTie *tie = &g_array_index (energy->ties, OrpleTie, i);
    const double distance = orple_tie_height (energy->lattice, tie, surface->heights) - tie->height;
    sum += is_chosen (choice, i) ? tie->weight * distance * distance : 0;
  }
  for (int y = 0; problem->known.data != NULL && y < problem->height; y++) {
    for (int x = 0; x < problem->width; x++) {
      const int node = orple_lattice_node (energy->lattice, x, y);
      const double weight = (double) orple_problem_value (problem->weights, x, y);
      const double distance = surface->heights[node] + surface->mean
                              - (double) orple_problem_value (problem->known, x, y);
      sum += weight > 0 && is_chosen (choice, orple_hash (0, node)) ? weight * distance * distance
                                                                    : 0;
    }
  }
  return sum;
}

double
orple_surface_misfit (const OrpleSurface *surface)
{
  return sqrt (sum_misfit (surface, EVERY_DATUM) / surface->mean_weight / (double) surface->n_data);
}

static void
set_power (OrpleSurface *surface, double power)
{
  surface->smoothness.smoothing = pow (10, power) * surface->mean_weight;
}

static void
try_out (OrpleSurface *surface)
{
  orple_surface_solve (surface, orple_surface_solver (surface, TRIAL_TOLERANCE), (OrpleShake){ 0 });
}

/* Making the misfit itself as large as the noise, as the paper suggests, smooths too much: any fit
 * follows some of the noise. */
void
orple_smooth_to_noise (OrpleSurface *surface)
{
  double low = LEAST_POWER;
  double high = MOST_POWER;
  for (int i = 0; i < BISECTIONS; i++) {
    set_power (surface, (low + high) / 2);
    try_out (surface);
    const gboolean is_too_smooth = orple_surface_temperature (surface) > 1;
    *(is_too_smooth ? &high : &low) = (low + high) / 2;
  }
  set_power (surface, (low + high) / 2);
}

static void
try_without (OrpleSurface *surface, int fold)
{
  OrpleEnergy *energy = surface->energy;
  const int length = energy->pulls != NULL ? orple_lattice_length (energy->lattice) : 0;
  GArray *ties = energy->ties;
  float *pulls = energy->pulls;
  energy->ties = g_array_copy (ties);
  energy->pulls = g_memdup2 (pulls, length * sizeof (float));
  for (guint i = fold; i < ties->len; i += FOLDS)
    g_array_index (energy->ties, OrpleTie, i).weight = 0;
  for (int node = 0; node < length; node++)
    energy->pulls[node] *= (float) is_chosen ((Choice){ fold, TRUE }, orple_hash (0, node));

  try_out (surface);
  g_array_unref (energy->ties);
  g_free (energy->pulls);
  energy->ties = ties;
  energy->pulls = pulls;
}

static double
score (OrpleSurface *surface, double power)
{
  double sum = 0;
  set_power (surface, power);
  for (int fold = 0; fold < FOLDS && fold * surface->n_data < (int64_t) FOLDS * ENOUGH_WITHHELD;
       fold++) {
    try_without (surface, fold);
    sum += sum_misfit (surface, (Choice){ fold, FALSE });
  }
  return sum;
}

/* The score is nearly level where the smoothing is small, so a search has to start with a scan. */
void
orple_smooth_by_validation (OrpleSurface *surface)
{
  double best = LEAST_POWER + 1;
  double least = INFINITY;
  double last = 0;
  for (int power = LEAST_POWER + 1; power <= MOST_POWER && last <= 1.5 * least; power++) {
    last = score (surface, power);
    best = last < least ? power : best;
    least = fmin (least, last);
  }

  for (int halving = 1; halving <= 2; halving++) {
    const double middle = best;
    for (int side = -1; side <= 1; side += 2) {
      last = score (surface, middle + ldexp (side, -halving));
      best = last < least ? middle + ldexp (side, -halving) : best;
      least = fmin (least, last);
    }
  }
  set_power (surface, best);
}

/* The least energy is T times the count of the data, less those that only fix a plane. */
double
orple_surface_temperature (OrpleSurface *surface)
{
  OrpleEnergy *energy = surface->energy;
  OrpleTeam *team = surface->monitor->team;
  g_autofree double *product = ORPLE_ZEROS (double, orple_lattice_length (energy->lattice));
  OrpleEnergy smooth = *energy;
  g_autofree guint *no_cells = g_new0 (guint, energy->lattice.height + 1);
  smooth.pulls = NULL;
  smooth.cell_rows = no_cells;
  orple_multiply (&smooth, team, surface->heights, product);

  const double least = orple_lattice_measure (energy->lattice, team, surface->heights, product).sum
                       + sum_misfit (surface, EVERY_DATUM);
  return fmax (least, 0) / (double) MAX (surface->n_data - 3, 1);
}

void
orple_surface_roughen (OrpleSurface *surface, OrpleShake shake, int sweeps)
{
  g_autofree double *load = orple_surface_load (surface, (OrpleShake){ 0 });
  orple_gibbs ((OrpleSystem){ surface->energy, NULL, surface->monitor, load, surface->heights },
               shake.temperature, shake.seed, sweeps);
}

/* The mean is known, so only the noise is solved for. */
OrpleOutcome
orple_surface_deviate (OrpleSurface *surface, OrpleShake shake, int n_samples)
{
  OrpleMonitor *monitor = surface->monitor;
  const int length = orple_lattice_length (surface->energy->lattice);
  g_autoptr (OrpleMultigrid) multigrid = orple_multigrid_new (surface->energy, monitor->team);
  g_autofree float *squares = ORPLE_ZEROS (float, length);
  g_autofree double *load = ORPLE_ZEROS (double, length);
  OrpleSolver solver = orple_surface_solver (surface, SAMPLE_TOLERANCE);
  OrpleOutcome outcome = { .has_converged = TRUE };
  solver.range = 0;
  monitor->span /= n_samples;

  for (int i = 0; i < n_samples && outcome.has_converged; i++) {
    memset (load, 0, length * sizeof (double));
    memset (surface->heights, 0, length * sizeof (double));
    orple_surface_add_noise (surface, (OrpleShake){ 1, orple_hash (shake.seed, i) }, load);
    outcome = orple_solve (
      (OrpleSystem){ surface->energy, multigrid, monitor, load, surface->heights }, solver);
    for (int node = 0; node < length; node++)
      squares[node] += (float) (surface->heights[node] * surface->heights[node]);
    monitor->start += monitor->span;
  }
  for (int node = 0; node < length; node++)
    surface->heights[node] = sqrt (shake.temperature * (double) squares[node] / n_samples);
  return outcome;
}
