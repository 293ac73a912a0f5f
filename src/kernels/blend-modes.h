/* The blend modes of W3C Compositing and Blending Level 1, with add and subtract. */
#pragma once

typedef enum {
  ORPLE_BLEND_NORMAL,
  ORPLE_BLEND_MULTIPLY,
  ORPLE_BLEND_SCREEN,
  ORPLE_BLEND_OVERLAY,
  ORPLE_BLEND_DARKEN,
  ORPLE_BLEND_LIGHTEN,
  ORPLE_BLEND_DODGE,
  ORPLE_BLEND_BURN,
  ORPLE_BLEND_HARD_LIGHT,
  ORPLE_BLEND_SOFT_LIGHT,
  ORPLE_BLEND_DIFFERENCE,
  ORPLE_BLEND_EXCLUSION,
  ORPLE_BLEND_ADD,
  ORPLE_BLEND_SUBTRACT,
  /* These need all three colours at once. */
  ORPLE_BLEND_HUE,
  ORPLE_BLEND_SATURATION,
  ORPLE_BLEND_COLOUR,
  ORPLE_BLEND_LUMINOSITY,
} OrpleBlendMode;

/* Each argument has `n_colours` rows, 1 or 3, of straight colour. */
void orple_blend_rows (OrpleBlendMode mode, const float *const *back, const float *const *front,
                       float *const *out, int n_colours, int n);
