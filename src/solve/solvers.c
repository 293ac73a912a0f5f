#include "solve/solvers.h"

#include <math.h>

#include "kernels/hash.h"
#include "solve/relaxation.h"

/* As in the paper; a thin plate diverges from 0.625. */
#define JACOBI_WEIGHT 0.25

typedef struct {
  OrpleSystem system;
  OrpleSolver solver;
  OrpleLattice lattice;
  OrpleTeam *team;
  double *step, *spare;
  float *inverse; /* of the diagonal, for all but multigrid */
  double first_residual, first_error;
  OrpleOutcome outcome;
} Run;

gboolean
orple_monitor_proceed (OrpleMonitor *monitor, double fraction)
{
  monitor->is_cancelled = monitor->is_cancelled
                          || !monitor->proceed (monitor, monitor->start + monitor->span * fraction);
  return !monitor->is_cancelled;
}

typedef struct {
  OrpleRowWork work;
  const OrpleEnergy *energy;
  const double *in;
  double *out;
} Product;

static void
multiply_row (const OrpleRowWork *work, int y, OrpleTotals *totals)
{
  const Product *product = (const Product *) work;
  orple_energy_multiply_row (product->energy, product->in, product->out, y);
}

void
orple_multiply (const OrpleEnergy *energy, OrpleTeam *team, const double *in, double *out)
{
  orple_lattice_sweep (energy->lattice, team, &(Product){ { multiply_row }, energy, in, out }.work);
}

/* It may be the load itself. */
static void
set_residual (const Run *run, double *residual)
{
  orple_multiply (run->system.energy, run->team, run->system.surface, run->spare);
  if (residual != run->system.load)
    orple_lattice_combine (run->lattice, run->team, 0, residual, 1, run->system.load);
  orple_lattice_combine (run->lattice, run->team, 1, residual, -1, run->spare);
}

static OrpleTotals
true_error (const Run *run)
{
  orple_lattice_combine (run->lattice, run->team, 0, run->spare, 1, run->system.exact);
  orple_lattice_combine (run->lattice, run->team, 1, run->spare, -1, run->system.surface);
  return orple_lattice_measure (run->lattice, run->team, run->spare, run->spare);
}

/* Records where an iteration has led, and says whether to go on. */
static gboolean
proceeds (Run *run, int iteration, const double *residual, OrpleTotals error)
{
  const OrpleSolver solver = run->solver;
  if (iteration == 0)
    run->first_error = error.largest;
  if (solver.history != NULL) {
    const double length
      = sqrt (orple_lattice_measure (run->lattice, run->team, residual, residual).sum);
    if (iteration == 0)
      run->first_residual = length;
    const OrpleRecord record
      = { (float) iteration, (float) (length > 0 ? length / run->first_residual : 0),
          (float) sqrt (error.squares / run->lattice.width / run->lattice.height) };
    g_array_append_val (solver.history, record);
  }

  const double goal = solver.tolerance * (solver.range > 0 ? solver.range : run->first_error);
  run->outcome = (OrpleOutcome){ iteration, error.largest, error.largest <= goal };
  const double done = fmax (log (run->first_error / error.largest) / log (run->first_error / goal),
                            (double) iteration / MAX (solver.most_iterations, 1));
  return orple_monitor_proceed (run->system.monitor, fmin (done, 1)) && !run->outcome.has_converged
         && iteration < solver.most_iterations;
}

static void
scale_by_diagonal (const Run *run, double *vector)
{
  for (int node = orple_lattice_length (run->lattice) - 1; node >= 0; node--)
    vector[node] *= (double) run->inverse[node];
}

static void
relax_in_turns (Run *run)
{
  const OrpleSystem system = run->system;
  g_autoptr (OrpleMatrix) matrix
    = run->solver.kind == ORPLE_SOLVER_GAUSS_SEIDEL ? orple_matrix_stored (system.energy) : NULL;
  for (int iteration = 0;; iteration++) {
    set_residual (run, run->step);
    if (!proceeds (run, iteration, run->step, true_error (run)))
      return;
    if (matrix != NULL) {
      orple_gauss_seidel (matrix, system.load, system.surface, 0, 0);
    } else {
      scale_by_diagonal (run, run->step);
      orple_lattice_combine (run->lattice, run->team, 1, system.surface, JACOBI_WEIGHT, run->step);
    }
  }
}

/* Sets `step` to a guess at the error. */
static void
precondition (const Run *run, const double *residual)
{
  if (run->inverse == NULL) {
    orple_multigrid_cycle (run->system.multigrid, residual, run->step, run->spare);
    return;
  }
  orple_lattice_combine (run->lattice, run->team, 0, run->step, 1, residual);
  if (run->solver.kind == ORPLE_SOLVER_HIERARCHICAL)
    orple_hierarchical_smooth (run->lattice, run->solver.levels, run->inverse, run->step);
  else
    scale_by_diagonal (run, run->step);
}

/* Szeliski's table 1. A long stride shows how far the preconditioner may fall short of an error. */
static void
descend (Run *run)
{
  const OrpleSystem system = run->system;
  const OrpleLattice lattice = run->lattice;
  g_autofree double *direction = ORPLE_ZEROS (double, orple_lattice_length (lattice));
  double *residual = system.load;
  double last_product = 0;
  double longest_stride = 1;

  for (int iteration = 0;; iteration++) {
    precondition (run, residual);
    const OrpleTotals step = orple_lattice_measure (lattice, run->team, residual, run->step);
    const OrpleTotals error = system.exact != NULL
                                ? true_error (run)
                                : (OrpleTotals){ 0, step.squares * longest_stride * longest_stride,
                                                 step.largest * longest_stride };
    if (!proceeds (run, iteration, residual, error))
      return;

    orple_lattice_combine (lattice, run->team, iteration > 0 ? step.sum / last_product : 0,
                           direction, 1, run->step);
    orple_multiply (system.energy, run->team, direction, run->spare);
    const double stride
      = step.sum / orple_lattice_measure (lattice, run->team, direction, run->spare).sum;
    if (!(stride > 0 && isfinite (stride)))
      return;
    orple_lattice_combine (lattice, run->team, 1, system.surface, stride, direction);
    orple_lattice_combine (lattice, run->team, 1, residual, -stride, run->spare);
    last_product = step.sum;
    longest_stride = fmax (longest_stride, stride);
  }
}

OrpleOutcome
orple_solve (OrpleSystem system, OrpleSolver solver)
{
  if (system.monitor->is_cancelled)
    return (OrpleOutcome){ 0 };
  const OrpleLattice lattice = system.energy->lattice;
  g_autofree double *step = ORPLE_ZEROS (double, orple_lattice_length (lattice));
  g_autofree double *spare = ORPLE_ZEROS (double, orple_lattice_length (lattice));
  g_autofree float *inverse
    = solver.kind != ORPLE_SOLVER_MULTIGRID ? orple_inverse_diagonal (system.energy) : NULL;
  Run run = { system, solver, lattice, system.monitor->team, step, spare, inverse };

  if (solver.kind == ORPLE_SOLVER_JACOBI || solver.kind == ORPLE_SOLVER_GAUSS_SEIDEL) {
    relax_in_turns (&run);
    return run.outcome;
  }
  if (solver.kind == ORPLE_SOLVER_COARSE_TO_FINE)
    orple_multigrid_ascend (system.multigrid, system.load, system.surface, spare);
  set_residual (&run, system.load);
  descend (&run);
  return run.outcome;
}

void
orple_gibbs (OrpleSystem system, double temperature, uint64_t seed, int sweeps)
{
  g_autoptr (OrpleMatrix) matrix = orple_matrix_stored (system.energy);
  for (int sweep = 0;
       sweep < sweeps && orple_monitor_proceed (system.monitor, (double) sweep / sweeps); sweep++)
    orple_gauss_seidel (matrix, system.load, system.surface, temperature, orple_hash (seed, sweep));
}
