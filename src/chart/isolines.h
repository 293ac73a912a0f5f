/* Traces the contour lines of a grid, by marching squares. */
#pragma once

#include "chart/heights.h"
#include "kernels/plane.h"
#include "maps/features.h"

enum { ORPLE_MAX_CONTOUR_VERTICES = 40000000 };

/* Heights of `base` plus any whole number of `interval`s. */
typedef struct {
  double base, interval;
} OrpleLevels;

/* The least of 1, 2 and 5 times a power of ten that cuts the range into at most `most` steps. */
double orple_round_interval (OrpleRange range, int most);

/* Each line is a ring, or else runs from edge to edge, where the rim of nodata (NaN) is an edge
 * too. Higher ground is on its left. A node at just the height of a line counts as above it. */
OrpleFeatures *orple_trace_isolines (OrplePlane heights, OrpleGeo geo, OrpleLevels levels,
                                     OrpleWorkshop shop, GError **error);
