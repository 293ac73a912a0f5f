#include "kernels/blend-modes.h"

#include <math.h>

#include "kernels/vectorise.h"

typedef struct {
  float c[3];
} Rgb;

ORPLE_INLINE float
hard_light (float back, float front)
{
  return front <= 0.5F ? 2 * back * front : 1 - 2 * (1 - back) * (1 - front);
}

ORPLE_INLINE float
soft_light (float back, float front)
{
  const float lifted = back <= 0.25F ? ((16 * back - 12) * back + 4) * back : sqrtf (fabsf (back));
  return back + (2 * front - 1) * (front <= 0.5F ? back * (1 - back) : lifted - back);
}

ORPLE_INLINE float
dodge (float back, float front)
{
  if (back <= 0)
    return 0;
  return back >= 1 - front ? 1 : back / (1 - front);
}

#define EACH(formula) \
  for (int x = 0; x < n; x++) { \
    const float b = back[x]; \
    const float f = front[x]; \
    out[x] = (formula); \
  } \
  break

ORPLE_VECTORISED static void
blend_separately (OrpleBlendMode mode, const float *back, const float *front, float *restrict out,
                  int n)
{
  switch (mode) {
  case ORPLE_BLEND_MULTIPLY:
    EACH (b * f);
  case ORPLE_BLEND_SCREEN:
    EACH (b + f - b * f);
  case ORPLE_BLEND_OVERLAY:
    EACH (hard_light (f, b));
  case ORPLE_BLEND_DARKEN:
    EACH (b < f ? b : f);
  case ORPLE_BLEND_LIGHTEN:
    EACH (b > f ? b : f);
  case ORPLE_BLEND_DODGE:
    EACH (dodge (b, f));
  case ORPLE_BLEND_BURN:
    EACH (1 - dodge (1 - b, 1 - f));
  case ORPLE_BLEND_HARD_LIGHT:
    EACH (hard_light (b, f));
  case ORPLE_BLEND_SOFT_LIGHT:
    EACH (soft_light (b, f));
  case ORPLE_BLEND_DIFFERENCE:
    EACH (fabsf (b - f));
  case ORPLE_BLEND_EXCLUSION:
    EACH (b + f - 2 * b * f);
  case ORPLE_BLEND_ADD:
    EACH (b + f);
  case ORPLE_BLEND_SUBTRACT:
    EACH (b - f);
  default:
    for (int x = 0; x < n; x++)
      out[x] = front[x];
  }
}

static float
least (Rgb colour)
{
  return fminf (fminf (colour.c[0], colour.c[1]), colour.c[2]);
}

static float
greatest (Rgb colour)
{
  return fmaxf (fmaxf (colour.c[0], colour.c[1]), colour.c[2]);
}

static float
luminosity (Rgb colour)
{
  return 0.3F * colour.c[0] + 0.59F * colour.c[1] + 0.11F * colour.c[2];
}

/* Shifts a colour to the luminosity of `model`, and then greys it until it fits 0..1. */
static Rgb
with_luminosity_of (Rgb colour, Rgb model)
{
  const float own = luminosity (colour);
  const float wanted = luminosity (model);
  const float below = own - least (colour);
  const float above = greatest (colour) - own;
  float vividness = 1;
  if (below > wanted && below > 0)
    vividness = fmaxf (wanted, 0) / below;
  if (above > 1 - wanted && above > 0)
    vividness = fminf (vividness, fmaxf (1 - wanted, 0) / above);

  for (int c = 0; c < 3; c++)
    colour.c[c] = wanted + (colour.c[c] - own) * vividness;
  return colour;
}

static Rgb
with_saturation_of (Rgb colour, Rgb model)
{
  const float low = least (colour);
  const float range = greatest (colour) - low;
  const float wanted = greatest (model) - least (model);
  for (int c = 0; c < 3; c++)
    colour.c[c] = range > 0 ? (colour.c[c] - low) / range * wanted : 0;
  return colour;
}

static Rgb
blend_together (OrpleBlendMode mode, Rgb back, Rgb front)
{
  if (mode == ORPLE_BLEND_HUE)
    return with_luminosity_of (with_saturation_of (front, back), back);
  if (mode == ORPLE_BLEND_SATURATION)
    return with_luminosity_of (with_saturation_of (back, front), back);
  return mode == ORPLE_BLEND_COLOUR ? with_luminosity_of (front, back)
                                    : with_luminosity_of (back, front);
}

void
orple_blend_rows (OrpleBlendMode mode, const float *const *back, const float *const *front,
                  float *const *out, int n_colours, int n)
{
  if (mode < ORPLE_BLEND_HUE) {
    for (int c = 0; c < n_colours; c++)
      blend_separately (mode, back[c], front[c], out[c], n);
    return;
  }

  const int green = n_colours == 3 ? 1 : 0;
  const int blue = 2 * green;
  for (int x = 0; x < n; x++) {
    const Rgb result = blend_together (mode, (Rgb){ { back[0][x], back[green][x], back[blue][x] } },
                                       (Rgb){ { front[0][x], front[green][x], front[blue][x] } });
    out[blue][x] = result.c[blue];
    out[green][x] = result.c[green];
    out[0][x] = result.c[0];
  }
}
