/* Random values that depend on a seed and a place alone, never on what was drawn before. */
#pragma once

#include <math.h>

#include "kernels/vectorise.h"

/* Adds one more number to a hash. Each multiplication carries low bits up, and each shift brings
 * high bits down; the constants are those of SplitMix64. */
ORPLE_INLINE uint64_t
orple_hash (uint64_t so_far, uint64_t number)
{
  uint64_t bits = so_far + (number + 1) * UINT64_C (0x9e3779b97f4a7c15);
  bits = (bits ^ bits >> 30) * UINT64_C (0xbf58476d1ce4e5b9);
  bits = (bits ^ bits >> 27) * UINT64_C (0x94d049bb133111eb);
  return bits ^ bits >> 31;
}

/* A hash holds three independent numbers, each even between 0 and 1 and never at either. */
ORPLE_INLINE float
orple_hash_unit (uint64_t hash, int which)
{
  enum { BITS = 21 };
  return ((float) (int32_t) (hash >> which * BITS & ((1 << BITS) - 1)) + 0.5F) / (1 << BITS);
}

/* Gaussian, with a mean of 0 and a variance of 1, by the method of Box and Muller. */
ORPLE_INLINE double
orple_hash_normal (uint64_t hash)
{
  return (double) (sqrtf (-2 * logf (orple_hash_unit (hash, 0)))
                   * cosf (6.2831853F * orple_hash_unit (hash, 1)));
}
