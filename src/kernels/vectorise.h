/* Marks a function whose loops are compiled for several CPUs and chosen at run time.
 *
 * Every variant gives the same bits: the build forbids fused multiply-add and reordering.
 * Sanitizers get the plain one: they keep loops scalar, and TSan cannot start with a choice. */
#pragma once

#include <stdint.h> /* for __GLIBC__ */

#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(ORPLE_SANITIZED)
#define ORPLE_VECTORISED __attribute__ ((target_clones ("default", "avx2", "arch=x86-64-v4")))
#else
#define ORPLE_VECTORISED
#endif

/* A helper that is compiled into each variant of its caller. */
#define ORPLE_INLINE static inline __attribute__ ((always_inline))

/* Put before a loop of fixed length, which would otherwise be unrolled and not vectorised. */
#define ORPLE_KEEP_LOOP _Pragma ("GCC unroll 1")

/* NaN becomes `high`. */
ORPLE_INLINE float
orple_at_most (float value, float high)
{
  return value < high ? value : high;
}

/* In both, NaN becomes `low`. */
ORPLE_INLINE float
orple_at_least (float value, float low)
{
  return value > low ? value : low;
}

ORPLE_INLINE float
orple_clamp (float value, float low, float high)
{
  return orple_at_most (orple_at_least (value, low), high);
}

/* The factor that turns premultiplied colour into straight colour; 0 where nothing shows. */
ORPLE_INLINE float
orple_straightener (float alpha)
{
  const float least = 1e-30F;
  return (alpha > least ? 1.0F : 0.0F) / (alpha > least ? alpha : 1.0F);
}

/* Brightness as the Rec. 709 sum of stored values, written so that a grey stays exact. */
ORPLE_INLINE float
orple_brightness (float red, float green, float blue)
{
  return green + 0.2126F * (red - green) + 0.0722F * (blue - green);
}
