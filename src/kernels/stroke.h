/* The cover that a round brush leaves on its way from one point to the next. */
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
} OrpleSegment;

typedef struct {
  double left, top, right, bottom;
} OrpleArea;

/* Round all that it covers. */
OrpleArea orple_segment_bounds (const OrpleSegment *segment);
/* If not, its cover is 0 all over the area. */
bool orple_segment_may_touch (const OrpleSegment *segment, OrpleArea area);
/* If so, its cover is its one opacity all over the area. */
bool orple_segment_fills (const OrpleSegment *segment, OrpleArea area);

/* Raises `cover` to the segment's. Its columns and rows lie at `xs` and `ys`. */
void orple_segment_draw (const OrpleSegment *segment, const double *xs, const double *ys,
                         OrplePlane cover);

/* out = cover * ink + (1 - cover * alpha) * out, which leaves `out` as it is where cover is 0. */
void orple_row_paint (const float *cover, const float *ink, const float *alpha, float *out, int n);
