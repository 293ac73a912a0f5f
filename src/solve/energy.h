/* The energy of a surface f on a grid (Szeliski, 1989, equations 37 and 38), as f'Af - 2f'b.
 *
 * A is never stored. One thread sets an energy up; then any number may read it. */
#pragma once

#include "solve/lattice.h"

/* The differences whose squares make up the smoothness, each anchored at a node. The last two run
 * along the grain of an anisotropic surface. */
typedef enum {
  ORPLE_U,
  ORPLE_V,
  ORPLE_UU,
  ORPLE_VV,
  ORPLE_UV,
  ORPLE_SLOPE_ALONG,
  ORPLE_BEND_ALONG,
  ORPLE_N_MOLECULES
} OrpleMoleculeKind;

typedef struct {
  int n;
  struct {
    int dx, dy;
    double weight;
  } taps[9];
} OrpleMolecule;

typedef struct {
  double smoothing, membrane, plate;
  double anisotropy; /* how much further forms run along the grain than across; 1 for none */
  double angle;      /* of the grain, in radians from the x axis towards the y axis */
} OrpleSmoothness;

enum { ORPLE_CORNERS = 4 };

/* A point, tied to the corners of the cell whose top left is `node`. */
typedef struct {
  int node;
  double shares[ORPLE_CORNERS];
  double height, weight;
} OrpleTie;

/* The part of A that the ties of one cell make. */
typedef struct {
  int node;
  double matrix[ORPLE_CORNERS][ORPLE_CORNERS];
} OrpleCell;

/* A row of A lies within 2 nodes of its own. A is symmetric, so the entries from a node to those
 * after it, at `orple_slot()`, say all. */
enum { ORPLE_REACH = 2, ORPLE_SIDE = 2 * ORPLE_REACH + 1, ORPLE_SLOTS = 13 };

typedef struct {
  double at[ORPLE_SIDE][ORPLE_SIDE];
} OrpleStencil;

typedef struct {
  /* The energy owns these arrays, and each but `terms` may be NULL. */
  OrpleLattice lattice;
  guint8 *terms;    /* a bit for each kind of molecule that counts at the node */
  gboolean is_torn; /* somewhere, which `terms` shows */
  float *stiffness; /* multiplies the smoothness there */
  float *pulls;     /* the weight of a height that is known at the node itself */
  float *targets;   /* that height */
  GArray *ties;     /* of OrpleTie, by rising node */

  /* What orple_energy_prepare() derives. */
  OrpleMolecule molecules[ORPLE_N_MOLECULES];
  double scales[ORPLE_N_MOLECULES];
  OrpleStencil plain; /* the smoothness, where no term is dropped or weighted */
  GArray *cells;      /* of OrpleCell, by rising node */
  GArray *rough;      /* of int: the first x of each run of lanes that is not plain, row by row */
  guint *cell_rows, *rough_rows; /* where each row starts in those */
} OrpleEnergy;

static inline int
orple_slot (int dx, int dy)
{
  return dy * ORPLE_SIDE + dx;
}

static inline int
orple_corner (OrpleLattice lattice, int node, int corner)
{
  return node + corner % 2 + corner / 2 * lattice.stride;
}

/* With no terms and no data. */
OrpleEnergy *orple_energy_new (int width, int height);
void orple_energy_free (OrpleEnergy *energy);
/* Call it after any change, except to heights, `pulls` and `targets`. */
void orple_energy_prepare (OrpleEnergy *energy, OrpleSmoothness smoothness);

/* Row `y` of `out` becomes that of A `in`. */
void orple_energy_multiply_row (const OrpleEnergy *energy, const double *in, double *out, int y);
/* The row of A for one node, and the smoothness's part of that. */
OrpleStencil orple_energy_stencil (const OrpleEnergy *energy, int node);
OrpleStencil orple_energy_smooth_stencil (const OrpleEnergy *energy, int node);
/* The slots of row `y`, each in a row of its own, `pitch` apart. */
void orple_energy_slots (const OrpleEnergy *energy, int y, double *slots, ptrdiff_t pitch);

/* Adds b. */
void orple_energy_add_load (const OrpleEnergy *energy, double *load);
/* Adds Gaussian noise whose covariance is `temperature` A, without the `pulls`. */
void orple_energy_add_noise (const OrpleEnergy *energy, double temperature, uint64_t seed,
                             double *load);

double orple_tie_height (OrpleLattice lattice, const OrpleTie *tie, const double *surface);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleEnergy, orple_energy_free)
