/* Textures that have a look at every level (Perlin and Velho, 1995, section 5.3).
 *
 * A look is the texture filtered with the cubic B-spline and then sampled. Reduce takes that spline
 * to the one twice as wide, so it takes each look to the next. Values run from 0 to 1. */
#pragma once

#include <stdint.h>

#include "kernels/plane.h"

/* `n` samples from `first`, which is not negative. The first edge lies at half the period. */
void orple_square_wave (double period, int64_t first, float *out, int n);
void orple_saw_wave (double period, int64_t first, float *out, int n);

typedef struct {
  double coarsest; /* the level of the first octave; a fraction adds that much of one more */
  double roughness;
  uint64_t seed;
} OrpleRock;

/* `out` starts at (x, y) of the level. */
void orple_rock_plane (OrpleRock rock, int level, int64_t x, int64_t y, OrplePlane out);
