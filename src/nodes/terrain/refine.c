#include "nodes/terrain/refine.h"

#include "kernels/hash.h"

enum { COARSE, ROUGHNESS };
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

/* Between the middle two of four; NaN is nodata. With the lesser of the two bends, a parabola is
 * still exact and a cliff does not ring. */
static float
midway (const float *four)
{
  const float before = four[0] - 2 * four[1] + four[2];
  const float after = four[1] - 2 * four[2] + four[3];
  const float bend = before * after > 0 ? (fabsf (before) < fabsf (after) ? before : after) : 0;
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

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int shift = -(int) raster->numbers[LEVEL];
  const uint64_t seed = orple_hash (orple_hash (0, (uint64_t) raster->numbers[SEED]), shift);
  for (int64_t y = out->rect.y; y < out->rect.y + out->rect.height; y++) {
    const float *rough = orple_view_row (&in[ROUGHNESS], 0, (y >> shift) - in[ROUGHNESS].rect.y);
    for (int64_t x = out->rect.x; x < out->rect.x + out->rect.width; x++) {
      float four[4] = { 0 };
      for (int i = 0; i < 4; i++) {
        if (y % 2 == 1 || i == 1)
          four[i] = height_across (&in[COARSE], x, y / 2 - 1 + i);
      }
      float height = y % 2 == 1 ? midway (four) : four[1];
      const double size
        = raster->numbers[GAIN] * (double) rough[(x >> shift) - in[ROUGHNESS].rect.x];
      if ((x | y) % 2 == 1 && size > 0)
        height += (float) (size * orple_hash_normal (orple_hash (orple_hash (seed, y), x)));

      orple_view_row (out, 0, y - out->rect.y)[x - out->rect.x] = isnan (height) ? 0 : height;
      if (out->layout.planes > 1)
        orple_view_row (out, 1, y - out->rect.y)[x - out->rect.x] = isnan (height) ? 0.0F : 1.0F;
    }
  }
}

const OrpleRaster *
orple_refine_surface (const OrpleRaster *coarse, const OrpleRaster *roughness, double gain,
                      int level, int seed)
{
  static const OrpleOp op = { "refine-surface", ORPLE_OP_KEPT, 24, need, run };
  return orple_raster ((OrpleRasterSpec){ &op, orple_size_at_level (coarse->size, -1),
                                          .inputs = { coarse, roughness },
                                          ORPLE_CONSTANTS (gain, level, seed) });
}
