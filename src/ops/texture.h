/* Procedural textures as grey rasters. See kernels/texture.h. */
#pragma once

#include "engine/raster.h"

typedef enum { ORPLE_ROCK, ORPLE_STRIPES, ORPLE_SAWTOOTH, ORPLE_SQUARES } OrpleTextureKind;

typedef struct {
  OrpleTextureKind kind;
  double period; /* in pixels of level 0 */
  double roughness;
  int seed;
  gboolean is_horizontal;
} OrpleTexture;

/* `size` is that at `level`. */
const OrpleRaster *orple_texture (OrpleRasterSet *set, OrpleTexture texture, int level,
                                  OrpleSize size);

/* Any but rock is a wave across times a wave down, each from -1 to 1. It is cheap to add to a row
 * of pixels, so a brush needs no raster of it. */
typedef struct {
  float *across, *down;
} OrpleWeave;

OrpleWeave orple_weave_new (OrpleTexture texture, int level, OrpleRect rect);
void orple_weave_clear (OrpleWeave *weave);
/* `y` counts from the top of the rectangle, and `n` is its width. */
void orple_weave_add_row (OrpleWeave weave, int y, float amplitude, float *out, int n);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleWeave, orple_weave_clear)
