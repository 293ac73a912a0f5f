/* An endless pattern of dots, convolved with a small image (Ogden, Adelson, Bergen and Burt, 1985,
 * "Fractal generation method", steps 1 to 3). */
#pragma once

#include "kernels/resample.h"

/* In the order of fractal-seed's choices. */
typedef enum { ORPLE_DOTS_RANDOM, ORPLE_DOTS_GRID, ORPLE_DOTS_STAGGERED } OrpleDotPattern;

typedef struct {
  OrpleDotPattern pattern;
  double density;   /* dots in the area of one generator */
  double jitter;    /* in cells */
  double low, high; /* of the amplitudes */
  double rarity;    /* the power that an even random share of that range is raised to */
  int seed;
} OrpleDots;

/* Cells along one axis, in samples. */
typedef struct {
  double origin, size;
  int64_t period; /* the count after which they repeat, or 0 */
} OrpleCells;

typedef struct {
  OrpleDots dots;
  uint64_t hash;
  OrpleCells across, down;
  double mean_count; /* in a cell of random dots, up to 4; any other cell has one */
} OrpleDotField;

/* A generator has to be readable, as zeros, this far past its sides and for a row above and below.
 */
enum { ORPLE_GENERATOR_MARGIN = 8 };

/* Fills `out` with the sum of `n` layers, each a copy of its generator centred on each dot of its
 * field. A sample gets the same bits whichever rectangle it is part of. */
void orple_convolve_dots (const OrpleDotField *fields, const OrplePlane *generators, int n,
                          OrplePlane out, OrpleCorner corner);

static inline double
orple_dots_mean_amplitude (const OrpleDots *dots)
{
  return dots->low + (dots->high - dots->low) / (dots->rarity + 1);
}
