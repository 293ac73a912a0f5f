/* What relax asks its procedures for. */
#pragma once

#include "engine/procedure.h"
#include "solve/surface.h"

typedef enum {
  ORPLE_RELAX_POINTS,
  ORPLE_RELAX_CONTOURS,
  ORPLE_RELAX_TEARS,
  ORPLE_RELAX_CREASES,
  ORPLE_RELAX_LAKES,
  ORPLE_RELAX_PEAKS,
  ORPLE_N_RELAX_SURVEYS
} OrpleRelaxSurvey;

typedef enum {
  ORPLE_RELAX_GRID,
  ORPLE_RELAX_GRID_NOISE,
  ORPLE_RELAX_STIFFNESS,
  ORPLE_RELAX_LOWER,
  ORPLE_RELAX_UPPER,
  ORPLE_RELAX_TEAR_MASK,
  ORPLE_RELAX_CREASE_MASK,
  ORPLE_N_RELAX_IMAGES
} OrpleRelaxImage;

typedef enum {
  ORPLE_RELAX_HEIGHTS,
  ORPLE_RELAX_HISTORY,
  ORPLE_RELAX_FIT,
  ORPLE_RELAX_LEEWAY, /* see nodes/terrain/refine.h */
  ORPLE_N_RELAX_RESULTS
} OrpleRelaxResult;

/* The numbers of the procedure, and so all doubles. NaN is auto. */
typedef struct {
  double x, y, dx, dy, level; /* the grid, which is that of a level */
  double surveys[ORPLE_N_RELAX_SURVEYS], images[ORPLE_N_RELAX_IMAGES]; /* places, or -1 */
  double grid_x, grid_y, grid_dx, grid_dy; /* of the input `grid`; all 0 if it is resampled */
  double noise, contour_noise, grid_share, peak_radius;
  double smoothing, membrane, plate, anisotropy, angle;
  double solver, levels, iterations, tolerance;
  double temperature, seed, sweeps; /* no sweeps for an exact sample */
  double n_samples;                 /* 0 unless the result is the uncertainty */
  double fit; /* for that, the place of the heights' ORPLE_RELAX_FIT if it is needed; or -1 */
} OrpleRelaxOrder;

gboolean orple_relax_run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store,
                          GError **error);

typedef struct {
  double count; /* of the data in the grid, a contour counting once for each cell of its length */
  gboolean has_noise; /* some datum says how far off it may be */
} OrpleRelaxCensus;

/* Fills a problem of the right size from the procedure's inputs. Warnings go to `store`. */
gboolean orple_relax_gather (const OrpleProcedure *procedure, OrpleWorkshop shop,
                             OrpleProblem *problem, OrpleRelaxCensus *census, OrpleStore *store,
                             GError **error);
