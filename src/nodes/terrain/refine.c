#include "nodes/terrain/refine.h"

#include "kernels/hash.h"

enum { COARSE, LEEWAY };
enum { GAIN, LEVEL, SEED };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const int shift = input == COARSE ? 1 : -(int) raster->numbers[LEVEL];
  const int margin = input == COARSE;
  const int64_t left = (out.x >> shift) - margin;
  const int64_t top = (out.y >> shift) - margin;
  return (OrpleRect){ left, top, ((out.x + out.width - 1) >> shift) + 2 + margin - left,
                      ((out.y + out.height - 1) >> shift) + 2 + margin - top };
}

/* A cubic between the middle two of four; NaN is nodata. Its bend is held to a few times the
 * lesser of theirs, so that a cliff does not ring. */
static float
midway (const float *four)
{
  const float before = four[0] - 2 * four[1] + four[2];
  const float after = four[1] - 2 * four[2] + four[3];
  const float most = 3 * fminf (fabsf (before), fabsf (after));
  const float bend = isnan (before + after) ? 0 : CLAMP ((before + after) / 2, -most, most);
  return (four[1] + four[2]) / 2 - bend / 8;
}

static float
height_at (const OrpleView *in, int64_t x, int64_t y)
{
  const int64_t column = x - in->rect.x;
  const gboolean is_known
    = in->layout.planes == 1 || orple_view_row (in, 1, y - in->rect.y)[column] > 0;
  return is_known ? orple_view_row (in, 0, y - in->rect.y)[column] : NAN;
}

static float
height_across (const OrpleView *in, int64_t x, int64_t row)
{
  if (x % 2 == 0)
    return height_at (in, x / 2, row);
  float four[4];
  for (int i = 0; i < 4; i++)
    four[i] = height_at (in, x / 2 - 1 + i, row);
  return midway (four);
}

static float
roughen (const OrpleView *leeway, int64_t x, int64_t y, float height, double gain, uint64_t hash)
{
  const OrpleView own = orple_view_crop (leeway, (OrpleRect){ x, y, 1, 1 });
  const double size = gain * (double) *orple_view_row (&own, ORPLE_LEEWAY_ROUGHNESS, 0);
  height += size > 0 ? (float) (size * orple_hash_normal (hash)) : 0;
  return own.layout.planes < ORPLE_N_LEEWAYS
           ? height
           : fminf (fmaxf (height, *orple_view_row (&own, ORPLE_LEEWAY_LOWER, 0)),
                    *orple_view_row (&own, ORPLE_LEEWAY_UPPER, 0));
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int shift = -(int) raster->numbers[LEVEL];
  const uint64_t seed = orple_hash (orple_hash (0, (uint64_t) raster->numbers[SEED]), shift);
  for (int64_t y = out->rect.y; y < out->rect.y + out->rect.height; y++) {
    for (int64_t x = out->rect.x; x < out->rect.x + out->rect.width; x++) {
      float four[4] = { 0 };
      for (int i = 0; i < 4; i++) {
        if (y % 2 == 1 || i == 1)
          four[i] = height_across (&in[COARSE], x, y / 2 - 1 + i);
      }
      float height = y % 2 == 1 ? midway (four) : four[1];
      if ((x | y) % 2 == 1 && !isnan (height))
        height = roughen (&in[LEEWAY], x >> shift, y >> shift, height, raster->numbers[GAIN],
                          orple_hash (orple_hash (seed, y), x));

      orple_view_row (out, 0, y - out->rect.y)[x - out->rect.x] = isnan (height) ? 0 : height;
      if (out->layout.planes > 1)
        orple_view_row (out, 1, y - out->rect.y)[x - out->rect.x] = isnan (height) ? 0.0F : 1.0F;
    }
  }
}

const OrpleRaster *
orple_refine_surface (const OrpleRaster *coarse, const OrpleRaster *leeway, double gain, int level,
                      int seed)
{
  static const OrpleOp op = { "refine-surface", ORPLE_OP_KEPT, 24, need, run };
  return orple_raster ((OrpleRasterSpec){ &op, orple_size_at_level (coarse->size, -1),
                                          .inputs = { coarse, leeway },
                                          ORPLE_CONSTANTS (gain, level, seed) });
}
