/* Finds the map that lays one picture on another, from coarse to fine.
 *
 * It works on detail that has been divided by its local contrast, so neither exposure nor a little
 * blur matters. */
#pragma once

#include "kernels/resample.h"

/* Each allows what the one before does. */
typedef enum {
  ORPLE_MOTION_SHIFT,
  ORPLE_MOTION_SCALE,
  ORPLE_MOTION_ROTATION,
  ORPLE_MOTION_AFFINE
} OrpleMotion;

/* The longest side that the coarsest level should have. Every shift is tried there. */
enum { ORPLE_ALIGN_SEARCH_SIDE = 64 };

typedef struct {
  OrpleAffine affine; /* from a pixel of `fixed` to its place in `moving`, at the finest level */
  double agreement;   /* the correlation that this gives: 1 is perfect, and 0 is chance */
} OrpleMatch;

/* Both have `n_levels` of like sizes, finest first, each a Reduce of the one before. */
OrpleMatch orple_align (const OrplePlane *fixed, const OrplePlane *moving, int n_levels,
                        OrpleMotion motion);
