/* The 16-bit floats of IEEE 754. */
#pragma once

#include <stdint.h>

static inline float
orple_from_half (uint16_t half)
{
  const uint32_t magnitude = half & 0x7fffU;
  union {
    uint32_t bits;
    float value;
  } number = { (magnitude << 13) + ((magnitude >= 0x7c00 ? 255U - 31 : 127U - 15) << 23) };
  if (magnitude < 0x400)
    number.value = (float) magnitude * 0x1p-24F;
  number.bits |= (half & 0x8000U) << 16;
  return number.value;
}
