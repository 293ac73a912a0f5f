/* Invents the levels below a picture's own from a codebook.
 *
 * One call goes through all the levels. A few levels up, only a margin of some 30 samples is left
 * to compute, so depth costs little, and far less than a tile for each level would. */
#pragma once

#include "kernels/codebook.h"

typedef struct {
  OrpleCodebook book;
  int depth; /* the levels to go down, from 1 */
  uint64_t seed;
  float amount;     /* of the variants */
  OrpleSize period; /* of level 0, or 0 for a side that does not wrap */
} OrpleInvention;

/* The part of level 0 that `rect`, so many levels down, depends on. */
OrpleRect orple_invent_need (OrpleRect rect, int depth);

/* `picture` holds that. A sample does not depend on the rectangle that it is computed in. */
OrpleSwatches orple_invent (const OrpleInvention *invention, const OrpleSwatches *picture,
                            OrpleRect rect);
