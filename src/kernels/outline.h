/* Fills closed outlines, with smooth edges. */
#pragma once

#include "kernels/resample.h"

typedef struct {
  OrpleSpot from, to;
} OrpleSegment;

/* The share of each pixel that the outlines wind round. `affine` takes the segments to pixels,
 * whose centres have whole coordinates. */
void orple_fill_outline (const OrpleSegment *segments, int n, OrpleAffine affine, OrplePlane out,
                         OrpleCorner corner);
