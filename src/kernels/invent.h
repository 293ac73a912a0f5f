/* Invents the levels below a picture's own from a codebook.
 *
 * One call goes through many levels. A few levels up, only a margin of some 30 samples is left
 * to compute, so depth costs little, and far less than a tile for each level would. */
#pragma once

#include "kernels/codebook.h"

typedef struct {
  OrpleCodebook book;
  int start, depth; /* in levels below 0: the one that is given, and a deeper one to make */
  uint64_t seed;
  float amount;     /* of the variants */
  OrpleSize period; /* of level 0, or 0 for a side that does not wrap */
} OrpleInvention;

/* The part of the level `depth` above that `rect` depends on. It reaches no more than
 * ORPLE_INVENT_REACH past what lies over `rect`. */
OrpleRect orple_invent_need (OrpleRect rect, int depth);
enum { ORPLE_INVENT_REACH = 32 };

/* Takes `level` from the start down to `rect`. It and `picture`, which is level 0, hold what that
 * needs. A sample depends neither on its rectangle nor on the start. */
void orple_invent (const OrpleInvention *invention, const OrpleScraps *picture, OrpleScraps *level,
                   OrpleRect rect);
