/* The cover that a round brush leaves on one leg of a stroke, from a point to the next. */
#pragma once

#include <stdbool.h>

#include "kernels/plane.h"

typedef struct {
  double x, y, radius, opacity;
} OrpleTip;

typedef struct {
  OrpleTip from, to;
  double softness; /* the share of the radius that fades */
  double fringe;   /* the width of the edge without that */
} OrpleLeg;

typedef struct {
  double left, top, right, bottom;
} OrpleArea;

/* Round all that it covers. */
OrpleArea orple_leg_bounds (const OrpleLeg *leg);
/* Round all that it covers from `top` to `bottom`. */
OrpleArea orple_leg_bounds_between (const OrpleLeg *leg, double top, double bottom);
/* If not, its cover is 0 all over the area. */
bool orple_leg_may_touch (const OrpleLeg *leg, OrpleArea area);
/* If so, its cover is its one opacity all over the area. */
bool orple_leg_fills (const OrpleLeg *leg, OrpleArea area);

/* Raises `cover` to the leg's. Its columns and rows lie at `xs` and `ys`. */
void orple_leg_draw (const OrpleLeg *leg, const double *xs, const double *ys, OrplePlane cover);

/* out = cover * ink + (1 - cover * alpha) * out, which leaves `out` as it is where cover is 0. */
void orple_row_paint (const float *cover, const float *ink, const float *alpha, float *out, int n);
