#include "solve/mend.h"

#include <math.h>

#include "solve/breaks.h"

/* The weight of the membrane beside the plate that mends photographs best. */
#define TENSION 0.6
/* In pixels: how deep into a hole the guess takes over. */
#define DEPTH 16.0
#define FIRM 1e5F

/* Missing pixels that a molecule can join, and the known ones that hold them. */
typedef struct {
  int label;
  int left, top, right, bottom; /* the last two are past its end */
  gboolean is_held;
} Hole;

static Hole
flood (OrpleMending mending, int first, int *labels, GArray *stack)
{
  const OrplePlane known = mending.known;
  Hole hole = { first + 1, known.width, known.height };
  labels[first] = hole.label;
  for (g_array_append_val (stack, first); stack->len > 0;) {
    const int pixel = g_array_index (stack, int, stack->len - 1);
    const int x = pixel % known.width;
    const int y = pixel / known.width;
    g_array_set_size (stack, stack->len - 1);
    hole.left = MIN (hole.left, MAX (x - ORPLE_REACH, 0));
    hole.top = MIN (hole.top, MAX (y - ORPLE_REACH, 0));
    hole.right = MAX (hole.right, MIN (x + ORPLE_REACH + 1, known.width));
    hole.bottom = MAX (hole.bottom, MIN (y + ORPLE_REACH + 1, known.height));

    for (int v = MAX (y - ORPLE_REACH, 0); v <= MIN (y + ORPLE_REACH, known.height - 1); v++) {
      const int reach = ORPLE_REACH - ABS (v - y);
      for (int u = MAX (x - reach, 0); u <= MIN (x + reach, known.width - 1); u++) {
        const int next = v * known.width + u;
        if (orple_plane_row (known, v)[u] > 0) {
          hole.is_held = TRUE;
        } else if (labels[next] == 0) {
          labels[next] = hole.label;
          g_array_append_val (stack, next);
        }
      }
    }
  }
  return hole;
}

typedef struct {
  double across, down;
  float least, greatest;
} Trend;

/* Tension would level a slope towards an edge, so it acts on what is left without the slope. */
static Trend
set_targets (OrpleEnergy *energy, OrplePlane guess, Hole hole)
{
  const OrpleLattice lattice = energy->lattice;
  const double n = (double) lattice.width * lattice.height;
  Trend trend = { 0, 0, INFINITY, -INFINITY };
  for (int y = 0; y < lattice.height; y++) {
    const float *row = orple_plane_row (guess, hole.top + y) + hole.left;
    for (int x = 0; x < lattice.width; x++)
      trend = (Trend){ trend.across + (double) row[x] * (x - (lattice.width - 1) / 2.0),
                       trend.down + (double) row[x] * (y - (lattice.height - 1) / 2.0),
                       MIN (trend.least, row[x]), MAX (trend.greatest, row[x]) };
  }
  trend.across *= 12 / n / fmax (pow (lattice.width, 2) - 1, 1);
  trend.down *= 12 / n / fmax (pow (lattice.height, 2) - 1, 1);

  for (int y = 0; y < lattice.height; y++) {
    const float *row = orple_plane_row (guess, hole.top + y) + hole.left;
    for (int x = 0; x < lattice.width; x++)
      energy->targets[orple_lattice_node (lattice, x, y)]
        = (float) ((double) (row[x] - trend.least) - trend.across * x - trend.down * y);
  }
  return trend;
}

static gboolean
always (OrpleMonitor *monitor, double fraction)
{
  return TRUE;
}

static void
mend_channel (OrpleMending mending, Hole hole, const int *labels, int channel, OrpleEnergy *energy,
              OrpleSystem system)
{
  const OrpleLattice lattice = energy->lattice;
  const OrplePlane changes = mending.changes[channel];
  const Trend trend = set_targets (energy, mending.guesses[channel], hole);
  for (int node = orple_lattice_length (lattice) - 1; node >= 0; node--) {
    system.surface[node] = (double) energy->targets[node];
    system.load[node] = (double) energy->pulls[node] * system.surface[node];
  }
  orple_solve (system, (OrpleSolver){ .most_iterations = 100, .tolerance = 1e-3 });

  for (int y = MAX (hole.top, mending.top); y < MIN (hole.bottom, mending.top + changes.height);
       y++) {
    for (int x = MAX (hole.left, mending.left); x < MIN (hole.right, mending.left + changes.width);
         x++) {
      const int node = orple_lattice_node (lattice, x - hole.left, y - hole.top);
      const float guess = orple_plane_row (mending.guesses[channel], y)[x];
      if (labels[y * mending.known.width + x] == hole.label)
        orple_plane_row (changes, y - mending.top)[x - mending.left]
          = orple_clamp ((float) system.surface[node] - energy->targets[node], trend.least - guess,
                         trend.greatest - guess);
    }
  }
}

static void
mend_hole (OrpleMending mending, Hole hole, const int *labels, OrpleMonitor *monitor)
{
  g_auto (OrpleProblem) problem = orple_problem (hole.right - hole.left, hole.bottom - hole.top);
  g_autoptr (OrpleEnergy) energy = orple_energy_new (problem.width, problem.height);
  const int length = orple_lattice_length (energy->lattice);
  const double area = ldexp (1, 2 * mending.level);
  energy->pulls = ORPLE_ZEROS (float, length);
  energy->targets = ORPLE_ZEROS (float, length);
  for (int y = 0; y < problem.height; y++) {
    const float *known = orple_plane_row (mending.known, hole.top + y) + hole.left;
    for (int x = 0; x < problem.width; x++)
      energy->pulls[orple_lattice_node (energy->lattice, x, y)]
        = known[x] > 0 ? FIRM : (float) (TENSION * fmin (area / (DEPTH * DEPTH), 1));
  }
  orple_apply_breaks (energy, &problem);
  orple_energy_prepare (energy, (OrpleSmoothness){ 1, TENSION, 1 / area, 1 });

  g_autoptr (OrpleMultigrid) multigrid = orple_multigrid_new (energy, monitor->team);
  g_autofree double *load = ORPLE_ZEROS (double, length);
  g_autofree double *surface = ORPLE_ZEROS (double, length);
  for (int channel = 0; channel < mending.n_channels; channel++)
    mend_channel (mending, hole, labels, channel, energy,
                  (OrpleSystem){ energy, multigrid, monitor, load, surface });
}

void
orple_mend (OrpleMending mending)
{
  const OrplePlane known = mending.known;
  g_autofree int *labels = g_new0 (int, (gsize) known.width *known.height);
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (OrpleTeam) alone = orple_team_new (1);
  OrpleMonitor monitor = { always, alone };
  for (int y = mending.top; y < mending.top + mending.changes->height; y++) {
    for (int x = mending.left; x < mending.left + mending.changes->width; x++) {
      if (orple_plane_row (known, y)[x] > 0 || labels[y * known.width + x] != 0)
        continue;
      const Hole hole = flood (mending, y * known.width + x, labels, stack);
      if (hole.is_held)
        mend_hole (mending, hole, labels, &monitor);
    }
  }
}
