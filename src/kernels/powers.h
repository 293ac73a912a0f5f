/* Logarithms and powers that the compiler can vectorise, and that give the same bits on any CPU.
 * Both are good to about one part in a million. */
#pragma once

#include <stdint.h>
#include <string.h>

#include "kernels/vectorise.h"

enum { ORPLE_MANTISSA_BITS = 23, ORPLE_EXPONENT_BIAS = 127 };

/* `x` is positive and normal. It is split into 2^e m with m near 1, and ln m = 2 atanh s. */
ORPLE_INLINE float
orple_log2 (float x)
{
  const int32_t root_of_half = 0x3f3504f3;
  int32_t bits = 0;
  memcpy (&bits, &x, sizeof bits);
  const int32_t exponent = (bits - root_of_half) >> ORPLE_MANTISSA_BITS;
  bits -= exponent * (1 << ORPLE_MANTISSA_BITS);
  float m = 0;
  memcpy (&m, &bits, sizeof m);

  const float s = (m - 1) / (m + 1);
  const float square = s * s;
  return (float) exponent
         + s
             * (2.88539008F
                + square * (0.961796694F + square * (0.577078016F + square * 0.412198583F)));
}

/* Powers below -126 and above 126 count as those. The fraction goes into the series of e^x. */
ORPLE_INLINE float
orple_exp2 (float power)
{
  const float x = orple_clamp (power, 1 - ORPLE_EXPONENT_BIAS, ORPLE_EXPONENT_BIAS - 1);
  const int32_t biased = (int32_t) (x + (ORPLE_EXPONENT_BIAS + 0.5F));
  const int32_t bits = biased << ORPLE_MANTISSA_BITS;
  float whole = 0;
  memcpy (&whole, &bits, sizeof whole);

  const float f = x - (float) (biased - ORPLE_EXPONENT_BIAS);
  return whole
         * (1
            + f
                * (0.693147181F
                   + f
                       * (0.240226507F
                          + f
                              * (0.0555041087F
                                 + f
                                     * (0.00961812911F
                                        + f * (0.00133335581F + f * 0.000154035304F))))));
}
