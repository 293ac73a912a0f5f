/* The pyramid maths as docs/pyramids.md states it, slowly, sharing no code with the product. */
#pragma once

#include "support/picture.h"

typedef struct {
  gboolean across, down;
} Wraps;

Picture *reference_reduce (const Picture *picture, Wraps wraps);
Picture *reference_expand (const Picture *picture, int width, int height, Wraps wraps);
Picture *reference_blend (const Picture *a, const Picture *b, const Picture *mask, int levels,
                          Wraps wraps);
