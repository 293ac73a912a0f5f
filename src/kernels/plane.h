/* A borrowed rectangle of floats. */
#pragma once

#include <stddef.h>

typedef struct {
  float *data;
  ptrdiff_t stride; /* in floats */
  int width, height;
} OrplePlane;

static inline float *
orple_plane_row (OrplePlane plane, int y)
{
  return plane.data + y * plane.stride;
}
