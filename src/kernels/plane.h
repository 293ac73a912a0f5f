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

enum { ORPLE_MOSAIC_STRIPS = 8, ORPLE_MOSAIC_ROWS = 515 };

/* A borrowed rectangle that lies in several tiles: upright strips, each with its own rows.
 * A kernel that reads one spares the copy that would join the tiles. */
typedef struct {
  int n_strips, height;
  int widths[ORPLE_MOSAIC_STRIPS];
  const float *rows[ORPLE_MOSAIC_STRIPS][ORPLE_MOSAIC_ROWS];
} OrpleMosaic;
