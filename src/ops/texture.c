#include "ops/texture.h"

#include <math.h>

#include "kernels/rows.h"
#include "kernels/texture.h"
#include "kernels/vectorise.h"

/* An octave of rock has forms this many levels larger than its pixels. */
enum { LEVELS_OF_A_FORM = 2 };

enum { LEVEL, PERIOD, ROUGHNESS, SEED, KIND = ROUGHNESS, IS_HORIZONTAL };

static float *
wave_new (OrpleTexture texture, int level, gboolean is_down, int64_t first, int n)
{
  float *wave = g_new (float, n);
  if (texture.kind != ORPLE_SQUARES && !texture.is_horizontal != !is_down)
    orple_row_fill (wave, 1, n);
  else if (texture.kind == ORPLE_SAWTOOTH)
    orple_saw_wave (ldexp (texture.period, -level), first, wave, n);
  else
    orple_square_wave (ldexp (texture.period, -level), first, wave, n);
  for (int i = 0; i < n; i++)
    wave[i] = 2 * wave[i] - 1;
  return wave;
}

OrpleWeave
orple_weave_new (OrpleTexture texture, int level, OrpleRect rect)
{
  return (OrpleWeave){ wave_new (texture, level, FALSE, rect.x, (int) rect.width),
                       wave_new (texture, level, TRUE, rect.y, (int) rect.height) };
}

void
orple_weave_clear (OrpleWeave *weave)
{
  g_clear_pointer (&weave->across, g_free);
  g_clear_pointer (&weave->down, g_free);
}

ORPLE_VECTORISED void
orple_weave_add_row (OrpleWeave weave, int y, float amplitude, float *restrict out, int n)
{
  const float down = 0.5F * weave.down[y];
  for (int x = 0; x < n; x++)
    out[x] += amplitude * (0.5F + down * weave.across[x]);
}

static void
weave_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *numbers = raster->numbers;
  const OrpleTexture texture = { (OrpleTextureKind) numbers[KIND], numbers[PERIOD],
                                 .is_horizontal = numbers[IS_HORIZONTAL] != 0 };
  g_auto (OrpleWeave) weave = orple_weave_new (texture, (int) numbers[LEVEL], out->rect);
  for (int y = 0; y < out->rect.height; y++) {
    orple_row_fill (orple_view_row (out, 0, y), 0, (int) out->rect.width);
    orple_weave_add_row (weave, y, 1, orple_view_row (out, 0, y), (int) out->rect.width);
  }
}

static void
rock_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *numbers = raster->numbers;
  const OrpleRock rock
    = { log2 (numbers[PERIOD]) - LEVELS_OF_A_FORM, numbers[ROUGHNESS], (uint64_t) numbers[SEED] };
  orple_rock_plane (rock, (int) numbers[LEVEL], out->rect.x, out->rect.y,
                    orple_view_plane (out, 0));
}

const OrpleRaster *
orple_texture (OrpleRasterSet *set, OrpleTexture texture, int level, OrpleSize size)
{
  static const OrpleOp rock_op = { "rock", ORPLE_OP_WIDE, 60, NULL, rock_run };
  static const OrpleOp weave_op = { "weave", ORPLE_OP_WIDE, 2, NULL, weave_run };
  const gboolean is_rock = texture.kind == ORPLE_ROCK;
  return orple_raster_in (
    set, (OrpleRasterSpec){ is_rock ? &rock_op : &weave_op, size, orple_layout_of_floats (1),
                            ORPLE_CONSTANTS (level, texture.period,
                                             is_rock ? texture.roughness : texture.kind,
                                             is_rock ? texture.seed : texture.is_horizontal) });
}
