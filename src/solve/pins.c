#include "solve/pins.h"

#include <math.h>

enum { MOST_ROUNDS = 150 };

/* A pin is this much heavier than anything else that holds its node. */
#define FIRMNESS 1e4
/* The spring that holds a node to its bound starts this soft beside a pin, and grows by up to
 * HARDENING a round. Hard ones would let go of one node at a time. */
#define SOFTNESS 1e-10
#define HARDENING 6

static int
compare_numbers (const double *a, const double *b)
{
  return (*a > *b) - (*a < *b);
}

/* Where a ring covers another, the one is an island in the other. */
static void
flood_ring (OrpleLattice lattice, const GArray *ring, int label, int *lakes)
{
  const OrpleSample *vertices = (const OrpleSample *) (gconstpointer) ring->data;
  g_autoptr (GArray) crossings = g_array_new (FALSE, FALSE, sizeof (double));
  double top = INFINITY;
  double bottom = -INFINITY;
  for (guint i = 0; i < ring->len; i++) {
    top = fmin (top, vertices[i].y);
    bottom = fmax (bottom, vertices[i].y);
  }

  for (int y = (int) CLAMP (top, 0, lattice.height); y < lattice.height && y <= bottom; y++) {
    g_array_set_size (crossings, 0);
    for (guint i = 0; i < ring->len; i++) {
      const OrpleSample a = vertices[i];
      const OrpleSample b = vertices[(i + 1) % ring->len];
      if ((a.y > y) != (b.y > y))
        g_array_append_vals (crossings, &(double){ a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y) },
                             1);
    }
    g_array_sort (crossings, (GCompareFunc) compare_numbers);
    int *row = lakes + orple_lattice_node (lattice, 0, y);
    for (guint i = 0; i + 1 < crossings->len; i += 2) {
      const double *ends = &g_array_index (crossings, double, i);
      for (int x = (int) ceil (CLAMP (ends[0], 0, lattice.width)); x < lattice.width && x < ends[1];
           x++)
        row[x] = row[x] > 0 ? 0 : label;
    }
  }
}

void
orple_flood_lakes (OrpleSurface *surface)
{
  const GPtrArray *rings = surface->problem->lakes;
  if (rings->len == 0)
    return;
  surface->lakes = ORPLE_ZEROS (int, orple_lattice_length (surface->energy->lattice));
  surface->levels = g_new0 (double, rings->len + 1);
  for (guint i = 0; i < rings->len; i++) {
    const GArray *ring = g_ptr_array_index (rings, i);
    flood_ring (surface->energy->lattice, ring, (int) i + 1, surface->lakes);
    surface->levels[i + 1] = g_array_index (ring, OrpleSample, 0).height;
  }
}

/* Of each node in a row, in true heights. Equal bounds fix a node. */
typedef struct {
  double lower, upper;
  gboolean is_fixed;
} Range;

static double
allowed_height (Range range, double height)
{
  return fmin (fmax (height, range.lower), range.upper);
}

static void
find_ranges (const OrpleSurface *surface, int y, Range *ranges)
{
  const OrpleProblem *problem = surface->problem;
  for (int x = 0; x < problem->width; x++)
    ranges[x] = (Range){ (double) orple_problem_value (problem->lower, x, y),
                         (double) orple_problem_value (problem->upper, x, y) };

  for (guint i = 0; i < problem->peaks->len; i++) {
    const OrpleSample peak = g_array_index (problem->peaks, OrpleSample, i);
    const double rise = fabs (round (peak.y) - y);
    const double reach = sqrt (fmax (pow (problem->peak_radius, 2) - rise * rise, 0));
    for (int x = (int) ceil (CLAMP (round (peak.x) - reach, 0, problem->width));
         rise <= problem->peak_radius && x < problem->width && x <= round (peak.x) + reach; x++) {
      if (rise == 0 && x == round (peak.x))
        ranges[x] = (Range){ peak.height, peak.height, TRUE };
      else if (!ranges[x].is_fixed)
        ranges[x].upper = fmin (ranges[x].upper, peak.height);
    }
  }

  const int start = orple_lattice_node (surface->energy->lattice, 0, y);
  for (int x = 0; surface->lakes != NULL && x < problem->width; x++) {
    const double level = surface->levels[surface->lakes[start + x]] + surface->mean;
    if (surface->lakes[start + x] > 0 && !isnan (level))
      ranges[x] = (Range){ level, level, TRUE };
  }
}

void
orple_set_pulls (OrpleSurface *surface, double weight, const float *springs)
{
  const OrpleProblem *problem = surface->problem;
  OrpleEnergy *energy = surface->energy;
  g_autofree Range *ranges = g_new0 (Range, problem->width);
  for (int y = 0; energy->pulls != NULL && y < problem->height; y++) {
    find_ranges (surface, y, ranges);
    for (int x = 0; x < problem->width; x++) {
      const int node = orple_lattice_node (energy->lattice, x, y);
      const double height = surface->heights[node] + surface->mean;
      const double allowed = allowed_height (ranges[x], height);
      const double pin = ranges[x].is_fixed                     ? weight
                         : allowed != height && springs != NULL ? (double) springs[node]
                                                                : 0;
      const double own
        = problem->known.data != NULL ? (double) orple_problem_value (problem->weights, x, y) : 0;
      const double known = own > 0 ? (double) orple_problem_value (problem->known, x, y) : 0;
      const gboolean counts
        = pin + own > 0 && (surface->is_lost == NULL || !surface->is_lost[node]);
      energy->pulls[node] = counts ? (float) (pin + own) : 0;
      energy->targets[node]
        = counts ? (float) ((pin * allowed + own * known) / (pin + own) - surface->mean) : 0;
    }
  }
}

static gboolean
lacks_levels (const OrpleSurface *surface)
{
  for (guint i = 1; i <= surface->problem->lakes->len; i++) {
    if (isnan (surface->levels[i]))
      return TRUE;
  }
  return FALSE;
}

/* A lake that is given no level gets the mean height of its shore. */
static void
find_levels (OrpleSurface *surface)
{
  const OrpleLattice lattice = surface->energy->lattice;
  const guint n = surface->problem->lakes->len + 1;
  g_autofree double *sums = g_new0 (double, n);
  g_autofree int *counts = g_new0 (int, n);
  for (int node = 0; node < orple_lattice_length (lattice); node++) {
    const int *lake = surface->lakes + node;
    if (*lake > 0 && (surface->is_lost == NULL || !surface->is_lost[node])
        && !(lake[-1] && lake[1] && lake[-lattice.stride] && lake[lattice.stride])) {
      sums[*lake] += surface->heights[node];
      counts[*lake]++;
    }
  }

  for (guint i = 1; i < n; i++) {
    if (isnan (surface->levels[i]))
      surface->levels[i] = sums[i] / MAX (counts[i], 1);
  }
}

/* The land may meet the water at any slope. */
static void
crease_shores (OrpleSurface *surface)
{
  const OrpleLattice lattice = surface->energy->lattice;
  const int end = surface->lakes != NULL ? orple_lattice_node (lattice, 0, lattice.height) : 0;
  for (int node = 0; node < end; node++) {
    const int *lake = surface->lakes + node;
    if (*lake > 0)
      surface->energy->terms[node]
        &= (guint8) ~(1 << ORPLE_UU | 1 << ORPLE_VV | 1 << ORPLE_BEND_ALONG);
    if ((lake[0] && lake[lattice.stride + 1]) || (lake[1] && lake[lattice.stride]))
      surface->energy->terms[node] &= (guint8) ~(1 << ORPLE_UV);
  }
}

static double
firm_weight (OrpleSurface *surface)
{
  const OrpleSmoothness s = surface->smoothness;
  const double smooth = s.smoothing * (4 * s.membrane + 20 * s.plate) * s.anisotropy * s.anisotropy;
  const double n_nodes = (double) surface->problem->width * surface->problem->height;
  return FIRMNESS * (smooth + surface->mean_weight * fmax ((double) surface->n_data / n_nodes, 1));
}

static double
largest_change (const OrpleSurface *surface, double *before)
{
  const OrpleLattice lattice = surface->energy->lattice;
  orple_lattice_combine (lattice, surface->monitor->team, 1, before, -1, surface->heights);
  return orple_lattice_measure (lattice, surface->monitor->team, before, before).largest;
}

/* A spring hardens only while it gives by more than `play`, so how far it gives is never lost in
 * rounding. Returns the most that any does. */
static double
harden (const OrpleSurface *surface, double softest, double play, float *springs)
{
  g_autofree Range *ranges = g_new0 (Range, surface->problem->width);
  double most = 0;
  for (int y = 0; y < surface->problem->height; y++) {
    find_ranges (surface, y, ranges);
    for (int x = 0; x < surface->problem->width; x++) {
      const int node = orple_lattice_node (surface->energy->lattice, x, y);
      const double height = surface->heights[node] + surface->mean;
      const double give = fabs (allowed_height (ranges[x], height) - height);
      if (ranges[x].is_fixed || (surface->is_lost != NULL && surface->is_lost[node]))
        continue;
      springs[node] = (float) fmax (
        (double) springs[node] * (give > play ? fmin (3 * give / play, HARDENING) : 1), softest);
      most = fmax (most, give);
    }
  }
  return most;
}

/* Newton's method on a penalty for passing a bound: each round holds back the nodes that now do. */
static OrpleOutcome
keep_within_bounds (OrpleSurface *surface, OrpleSolver solver, OrpleShake shake, double firm)
{
  const int length = orple_lattice_length (surface->energy->lattice);
  g_autofree float *springs = ORPLE_ZEROS (float, length);
  /* Level data have no range, and a bound may lie far from them. */
  solver.range = fmax (solver.range, harden (surface, 0, INFINITY, springs));
  const double play = 10 * solver.tolerance * solver.range;
  OrpleOutcome outcome = { 0 };
  solver.history = NULL;
  surface->monitor->span = 0;

  for (int round = 0; round < MOST_ROUNDS; round++) {
    outcome.error = fmax (outcome.error, harden (surface, firm * SOFTNESS, play, springs));
    outcome.has_converged = outcome.error <= play;
    if (outcome.has_converged)
      break;

    g_autofree double *before = g_memdup2 (surface->heights, length * sizeof (double));
    OrpleSolver own = solver;
    own.tolerance = CLAMP (0.01 * outcome.error / solver.range, solver.tolerance, 1);
    orple_set_pulls (surface, firm, springs);
    const OrpleOutcome last = orple_surface_solve (surface, own, shake);
    if (!last.has_converged)
      return last;
    outcome.iterations += last.iterations;
    outcome.error = fmax (largest_change (surface, before), last.error);
  }
  return outcome;
}

OrpleOutcome
orple_relax_with_pins (OrpleSurface *surface, OrpleSolver solver, OrpleShake shake)
{
  const double firm = firm_weight (surface);
  if (lacks_levels (surface)) {
    orple_set_pulls (surface, firm, NULL);
    orple_surface_solve (surface, orple_surface_solver (surface, solver.tolerance),
                         (OrpleShake){ 0 });
    find_levels (surface);
  }
  crease_shores (surface);
  orple_set_pulls (surface, firm, NULL);
  const OrpleOutcome outcome = orple_surface_solve (surface, solver, shake);
  if (!outcome.has_converged || !orple_problem_has_bounds (surface->problem))
    return outcome;

  const OrpleLattice lattice = surface->energy->lattice;
  solver.range = fmax (solver.range, orple_lattice_measure (lattice, surface->monitor->team,
                                                            surface->heights, surface->heights)
                                       .largest);
  return keep_within_bounds (surface, solver, shake, firm);
}

void
orple_enforce_pins (const OrpleSurface *surface, int y, float *heights)
{
  g_autofree Range *ranges = g_new0 (Range, surface->problem->width);
  find_ranges (surface, y, ranges);
  for (int x = 0; x < surface->problem->width; x++)
    heights[x] = (float) allowed_height (ranges[x], (double) heights[x]);
}
