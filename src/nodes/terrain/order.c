#include "nodes/terrain/order.h"

#include <inttypes.h>

#include "engine/render.h"
#include "nodes/terrain/layout.h"
#include "nodes/terrain/refine.h"
#include "ops/monitor.h"
#include "solve/statistics.h"

/* A fixed membrane would turn sparse points into tent poles, so it follows their density. */
#define MEMBRANE_FOR_DENSITY 0.25
/* As a share of the range of the data. */
#define MOST_OVERSHOOT 0.6

/* The columns of the result ORPLE_RELAX_FIT. */
enum { FIT_DATA, FIT_SMOOTHING, FIT_MEMBRANE, FIT_TEMPERATURE, FIT_MISFIT, N_FIT_COLUMNS };

typedef struct {
  const OrpleRelaxOrder *order;
  const OrpleShape *shapes;
  OrpleSurface *surface;
  OrpleStore *store;
  GArray *history;
  double temperature;
} Job;

static void
choose_smoothness (const OrpleRelaxOrder *order, OrpleRelaxCensus census, OrpleSurface *surface)
{
  const int level = (int) order->level;
  const double n_nodes
    = ldexp ((double) surface->problem->width * surface->problem->height, 2 * level);
  const double automatic
    = order->plate > 0 ? MEMBRANE_FOR_DENSITY * fmin (census.count / n_nodes, 1) * order->plate : 1;
  surface->smoothness = (OrpleSmoothness){
    order->smoothing,
    isnan (order->membrane) ? automatic : order->membrane,
    ldexp (order->plate, -2 * level),
    order->anisotropy,
    atan2 (cos (order->angle * G_PI / 180) / order->dy,
           sin (order->angle * G_PI / 180) / order->dx),
  };
  if (isnan (order->smoothing))
    (census.has_noise ? orple_smooth_to_noise : orple_smooth_by_validation) (surface);
}

static void
note_outcome (const Job *job, OrpleOutcome outcome)
{
  char error[G_ASCII_DTOSTR_BUF_SIZE];
  if (!outcome.has_converged)
    orple_store_note (job->store,
                      _ ("the solver did not converge in %d iterations, and heights may be off by "
                         "%s; give it more iterations or more smoothing"),
                      outcome.iterations,
                      g_ascii_formatd (error, sizeof error, "%.3g", outcome.error));
}

/* Only for one who has left the tension to us: a pure plate is meant to carry slopes on. */
static void
note_overshoot (const Job *job)
{
  const OrpleSurface *surface = job->surface;
  if (orple_problem_has_pins (surface->problem))
    return;

  const OrpleLattice lattice = surface->energy->lattice;
  const double middle = surface->least + surface->range / 2;
  double furthest = middle;
  for (int node = 0; node < orple_lattice_length (lattice); node++) {
    if (fabs (surface->heights[node] + surface->mean - middle) > fabs (furthest - middle))
      furthest = surface->heights[node] + surface->mean;
  }
  if (fabs (furthest - middle) <= (0.5 + MOST_OVERSHOOT) * surface->range)
    return;

  const double numbers[] = { furthest, surface->least, surface->least + surface->range };
  char texts[3][G_ASCII_DTOSTR_BUF_SIZE];
  for (int i = 0; i < 3; i++)
    g_ascii_formatd (texts[i], sizeof texts[i], "%.5g", numbers[i]);
  orple_store_note (job->store,
                    _ ("the surface swings to %s, where the data lie from %s to %s; look for stray "
                       "points and cliffs, or try smoothing=1 or membrane=1"),
                    texts[0], texts[1], texts[2]);
}

static OrpleSolver
chosen_solver (const Job *job)
{
  const OrpleRelaxOrder *order = job->order;
  return (OrpleSolver){
    (OrpleSolverKind) order->solver,
    (int) order->levels,
    (int) order->iterations,
    order->tolerance,
    job->surface->range,
    job->history,
  };
}

/* A solve that does not converge is noted, and the work goes on from where it got to. */
static void
find_heights (Job *job)
{
  const OrpleRelaxOrder *order = job->order;
  OrpleSurface *surface = job->surface;
  const gboolean is_sample = order->temperature != 0;
  const gboolean is_estimated = !(order->temperature > 0);
  const gboolean is_pinned = orple_problem_has_pins (surface->problem);
  const gboolean needs_mean = !is_sample || order->sweeps > 0 || (is_estimated && !is_pinned);
  job->temperature = order->temperature;
  if (is_estimated && is_pinned) {
    orple_surface_solve (surface, orple_surface_solver (surface, order->tolerance),
                         (OrpleShake){ 0 });
    job->temperature = orple_surface_temperature (surface);
  }

  surface->monitor->span = is_sample ? 0.1 : 1;
  OrpleOutcome outcome = { .has_converged = TRUE };
  if (needs_mean)
    outcome = orple_surface_relax (surface, chosen_solver (job), (OrpleShake){ 0 });
  if (is_estimated && !is_pinned)
    job->temperature = orple_surface_temperature (surface);
  if (needs_mean && outcome.has_converged && isnan (order->membrane))
    note_overshoot (job);

  const OrpleShake shake = { job->temperature, (uint64_t) order->seed };
  surface->monitor->start = needs_mean ? surface->monitor->span : 0;
  surface->monitor->span = 1 - surface->monitor->start;
  if (is_sample && order->sweeps > 0) {
    orple_surface_roughen (surface, shake, (int) order->sweeps);
  } else if (is_sample) {
    g_array_set_size (job->history, 0);
    const OrpleOutcome sampled = orple_surface_relax (surface, chosen_solver (job), shake);
    outcome = outcome.has_converged ? sampled : outcome;
  }
  note_outcome (job, outcome);
}

/* The deviations do not depend on the heights, except that those say where the pins are. */
static void
find_deviations (Job *job)
{
  const OrpleRelaxOrder *order = job->order;
  OrpleSurface *surface = job->surface;
  job->temperature = order->temperature;
  if (orple_problem_has_pins (surface->problem)) {
    surface->monitor->span = 0.1;
    note_outcome (job, orple_surface_relax (surface, chosen_solver (job), (OrpleShake){ 0 }));
  } else {
    g_free (orple_surface_load (surface, (OrpleShake){ 0 }));
  }

  surface->monitor->start = surface->monitor->span;
  surface->monitor->span = 1 - surface->monitor->start;
  const OrpleShake shake = { job->temperature, (uint64_t) order->seed };
  if (!surface->monitor->is_cancelled)
    note_outcome (job, orple_surface_deviate (surface, shake, (int) order->n_samples));
}

/* Puts what the solve for the heights has chosen in the place of auto. */
static gboolean
adopt_fit (OrpleRelaxOrder *order, const OrpleProcedure *procedure, OrpleWorkshop shop,
           GError **error)
{
  if (order->fit < 0)
    return TRUE;
  OrpleView view;
  const gboolean is_read
    = orple_render_whole (shop, procedure->inputs[(int) order->fit], &view, error);
  if (is_read && isnan (order->smoothing))
    order->smoothing = (double) orple_view_row (&view, 0, 1)[FIT_SMOOTHING];
  if (is_read && !(order->temperature > 0))
    order->temperature = (double) orple_view_row (&view, 0, 1)[FIT_TEMPERATURE];
  g_free (view.data[0]);
  return is_read;
}

static gboolean
write_table (const Job *job, OrpleRelaxResult result, const float *values, guint n_records,
             GError **error)
{
  const int64_t width = job->shapes[result].size.width;
  const OrpleLayout grey = orple_layout_of_floats (1);
  const OrpleView count
    = orple_view_over ((guint8 *) &(float){ (float) n_records }, grey, (OrpleRect){ 0, 0, 1, 1 });
  const OrpleView records
    = orple_view_over ((guint8 *) values, grey, (OrpleRect){ 0, 1, width, n_records });
  return orple_store_write (job->store, (int) result, &count, error)
         && orple_store_write (job->store, (int) result, &records, error);
}

/* The roughness is the deviation of a new node between known ones, at half their spacing. Water
 * stays flat. */
static void
set_leeway (const Job *job, int y, const OrpleView *view)
{
  const OrpleSurface *surface = job->surface;
  const OrpleEnergy *energy = surface->energy;
  const double precision = 40 * energy->scales[ORPLE_UU] + 3 * energy->scales[ORPLE_U];
  const double temperature = job->order->temperature != 0 ? job->temperature : 0;
  for (int x = 0; x < energy->lattice.width; x++) {
    const int node = orple_lattice_node (energy->lattice, x, y);
    const double stiffness = energy->stiffness != NULL ? (double) energy->stiffness[node] : 1;
    const gboolean is_water = surface->lakes != NULL && surface->lakes[node] > 0;
    orple_view_row (view, ORPLE_LEEWAY_ROUGHNESS, 0)[x]
      = is_water ? 0 : (float) sqrt (temperature / (precision * stiffness));
    orple_view_row (view, ORPLE_LEEWAY_LOWER, 0)[x]
      = orple_problem_value (surface->problem->lower, x, y);
    orple_view_row (view, ORPLE_LEEWAY_UPPER, 0)[x]
      = orple_problem_value (surface->problem->upper, x, y);
  }
}

static gboolean
write_images (const Job *job, GError **error)
{
  const OrpleSurface *surface = job->surface;
  const OrpleShape shape = job->shapes[ORPLE_RELAX_HEIGHTS];
  const OrpleShape leeway = job->shapes[ORPLE_RELAX_LEEWAY];
  const gboolean has_leeway = orple_size_equal (leeway.size, shape.size);
  const int width = surface->problem->width;
  g_autofree float *row = g_new (float, ORPLE_N_LEEWAYS *(gsize) width);

  for (int y = 0; y < surface->problem->height; y++) {
    const OrpleRect rect = { 0, y, width, 1 };
    const OrpleView view
      = orple_view_over ((guint8 *) row, orple_layout_of_floats (shape.channels), rect);
    const OrpleView all
      = orple_view_over ((guint8 *) row, orple_layout_of_floats (ORPLE_N_LEEWAYS), rect);
    const OrpleView kept
      = orple_view_over ((guint8 *) row, orple_layout_of_floats (leeway.channels), rect);
    orple_surface_read_row (surface, y, row, row + width);
    for (int x = 0; job->order->n_samples > 0 && x < width; x++)
      row[x] = (float) surface->heights[orple_lattice_node (surface->energy->lattice, x, y)];
    if (!orple_store_write (job->store, ORPLE_RELAX_HEIGHTS, &view, error))
      return FALSE;
    if (has_leeway)
      set_leeway (job, y, &all);
    if (has_leeway && !orple_store_write (job->store, ORPLE_RELAX_LEEWAY, &kept, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
write_results (const Job *job, GError **error)
{
  const OrpleSurface *surface = job->surface;
  const float summary[N_FIT_COLUMNS] = {
    [FIT_DATA] = (float) surface->n_data,
    [FIT_SMOOTHING] = (float) surface->smoothness.smoothing,
    [FIT_MEMBRANE] = (float) surface->smoothness.membrane,
    [FIT_TEMPERATURE] = (float) job->temperature,
    [FIT_MISFIT] = (float) orple_surface_misfit (surface),
  };
  if (surface->n_lost > 0)
    orple_store_note (job->store,
                      _ ("tears cut off part of the grid from all data, so it is left as nodata "
                         "(nodes: %" PRId64 ")"),
                      surface->n_lost);
  return write_images (job, error)
         && write_table (job, ORPLE_RELAX_HISTORY, (const float *) (gpointer) job->history->data,
                         job->history->len, error)
         && write_table (job, ORPLE_RELAX_FIT, summary, 1, error);
}

gboolean
orple_relax_run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store,
                 GError **error)
{
  OrpleRelaxOrder order = *(const OrpleRelaxOrder *) procedure->numbers;
  const OrpleSize size = procedure->shapes[ORPLE_RELAX_HEIGHTS].size;
  g_auto (OrpleProblem) problem = orple_problem ((int) size.width, (int) size.height);
  OrpleRelaxCensus census;
  if (!orple_check_solver_memory (size, error)
      || !adopt_fit (&order, procedure, orple_workshop_part (shop, 0, 0), error)
      || !orple_relax_gather (procedure, orple_workshop_part (shop, 0, 0), &problem, &census, store,
                              error))
    return FALSE;

  g_auto (OrpleShopMonitor) monitor = orple_shop_monitor (shop);
  g_autoptr (OrpleSurface) surface = orple_surface_new (&problem, &monitor.monitor);
  if (surface->n_data == 0) {
    g_autofree char *region = orple_region_print (
      orple_geo_bounds ((OrpleGeo){ order.x, order.y, order.dx, order.dy }, size));
    return orple_fail (error, ORPLE_ERROR_GRAPH, _ ("there are no points in the region %s"),
                       region);
  }

  g_autoptr (GArray) history = g_array_new (FALSE, FALSE, sizeof (OrpleRecord));
  Job job = { &order, procedure->shapes, surface, store, history };
  monitor.monitor.span = 0;
  choose_smoothness (&order, census, surface);
  (order.n_samples > 0 ? find_deviations : find_heights) (&job);
  return orple_shop_monitor_check (&monitor, error) && write_results (&job, error);
}
