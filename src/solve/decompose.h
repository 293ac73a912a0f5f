/* The relative representation (Szeliski, 1989, section 5): bands that Expand sums to a surface.
 *
 * Many sets of bands have the same sum. This finds the one whose levels have the least energy. */
#pragma once

#include "kernels/plane.h"
#include "solve/solvers.h"

typedef struct {
  int levels;
  double growth; /* how much larger the values of each level may be than those of the one below */
  /* Above 0, a value costs the same at any size, so that most are 0. The sum is then this close. */
  double tolerance;
} OrpleDecomposition;

/* `bands` are a lowpass pyramid, which becomes the result. */
void orple_decompose (const OrplePlane *bands, OrpleDecomposition how, OrpleMonitor *monitor);
