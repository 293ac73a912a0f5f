/* What a surface has to fit. Places are in nodes of its grid, with y down. */
#pragma once

#include <glib.h>
#include <math.h>

#include "kernels/plane.h"

typedef struct {
  double x, y, height, weight;
} OrpleSample;

typedef struct {
  double x0, y0, x1, y1;
} OrpleSegment;

/* It owns all that it points to. */
typedef struct {
  int width, height;
  GArray *samples;         /* of OrpleSample; those outside the grid are passed over */
  GArray *tears, *creases; /* of OrpleSegment */
  GPtrArray *lakes;        /* rings of OrpleSample, whose first height is the level or NaN */
  GArray *peaks;           /* of OrpleSample */
  double peak_radius;

  /* Each has no data, one value for all nodes, or one for each. */
  OrplePlane known, weights; /* heights at the nodes themselves */
  OrplePlane stiffness;
  OrplePlane lower, upper; /* NaN for no bound */
} OrpleProblem;

OrpleProblem orple_problem (int width, int height);
void orple_problem_clear (OrpleProblem *problem);

/* NaN if the plane has no data. */
static inline float
orple_problem_value (OrplePlane plane, int x, int y)
{
  return plane.data == NULL               ? NAN
         : plane.width * plane.height > 1 ? orple_plane_row (plane, y)[x]
                                          : *plane.data;
}

static inline gboolean
orple_problem_has_bounds (const OrpleProblem *problem)
{
  return problem->peaks->len > 0 || problem->lower.data != NULL || problem->upper.data != NULL;
}

static inline gboolean
orple_problem_has_pins (const OrpleProblem *problem)
{
  return problem->lakes->len > 0 || orple_problem_has_bounds (problem);
}

/* Cuts a segment down to what lies within `margin` of the grid, and says if anything does. */
gboolean orple_problem_clip (const OrpleProblem *problem, double margin, OrpleSegment *segment);

/* A mask with more white than this has no lines. */
#define ORPLE_MOST_WHITE 0.5

/* Appends the middle lines of what is white in a mask, moved by `offset` across and down.
 * White is at least half of its greatest value. Returns the share of it that is. */
double orple_trace_mask (OrplePlane mask, double offset, GArray *segments);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleProblem, orple_problem_clear)
