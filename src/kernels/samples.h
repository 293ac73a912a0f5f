/* Converts between pixels as files store them and planes of premultiplied floats. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bits a sample. 8 and 16 are unsigned and span 0..1; 32 is a float. */
typedef enum {
  ORPLE_DEPTH_NONE = 0,
  ORPLE_DEPTH_8 = 8,
  ORPLE_DEPTH_16 = 16,
  ORPLE_DEPTH_FLOAT = 32
} OrpleDepth;

/* Interleaved samples in the machine's byte order: grey or RGB, and alpha if the count is even. */
typedef struct {
  OrpleDepth depth;
  int channels;
  bool premultiplied;
} OrplePacking;

static inline int
orple_pixel_bytes (OrplePacking packing)
{
  return packing.channels * (int) packing.depth / 8;
}

void orple_unpack_row (OrplePacking packing, const uint8_t *in, float *const *planes, int n);
/* Integers are clipped and rounded, and NaN becomes 0. */
void orple_pack_row (OrplePacking packing, const float *const *planes, uint8_t *out, int n);

/* A bit for each channel whose stored samples are all the same. `width` is at most 128. */
unsigned orple_alike_channels (OrplePacking packing, const uint8_t *pixels, ptrdiff_t stride,
                               int width, int height);
