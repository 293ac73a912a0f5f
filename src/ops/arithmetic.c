#include "ops/arithmetic.h"

#include <math.h>

#include "kernels/rows.h"
#include "kernels/vectorise.h"

/* The side of the block that one pass of orple_extremes() takes to a pixel. */
enum { EXTREMES_SHIFT = 3, EXTREMES_BLOCK = 1 << EXTREMES_SHIFT };

static void
constant_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++)
      orple_row_fill (orple_view_row (out, c, y), (float) raster->numbers[c],
                      (int) out->rect.width);
  }
}

const OrpleRaster *
orple_constant (OrpleRasterSet *set, OrpleSize size, const double *values, int channels)
{
  static const OrpleOp op = { "constant", ORPLE_OP_POINT, 1, NULL, constant_run };
  return orple_raster_in (set, (OrpleRasterSpec){ &op, size, orple_layout_of_floats (channels),
                                                  .numbers = values, .n_numbers = channels });
}

const OrpleRaster *
orple_uniform (const OrpleRaster *beside, double value, int channels)
{
  const double values[ORPLE_MAX_PLANES] = { value, value, value, value };
  return orple_constant (beside->set, (OrpleSize){ 1, 1 }, values, channels);
}

void
orple_run_row_pairs (OrpleRowPair *row, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++)
      row (orple_view_row (&in[0], c, y), orple_view_row (&in[1], c, y), orple_view_row (out, c, y),
           (int) out->rect.width);
  }
}

static void
add_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (orple_row_add, in, out);
}

const OrpleRaster *
orple_add (const OrpleRaster *a, const OrpleRaster *b)
{
  static const OrpleOp op = { "add", ORPLE_OP_POINT, 1, NULL, add_run };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { a, b } });
}

static void
subtract_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (orple_row_subtract, in, out);
}

const OrpleRaster *
orple_subtract (const OrpleRaster *a, const OrpleRaster *b)
{
  static const OrpleOp op = { "subtract", ORPLE_OP_POINT, 1, NULL, subtract_run };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { a, b } });
}

static void
scale_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++)
      orple_row_scale (orple_view_row (in, c, y), (float) raster->numbers[0],
                       orple_view_row (out, c, y), (int) out->rect.width);
  }
}

const OrpleRaster *
orple_scale (const OrpleRaster *image, double gain)
{
  static const OrpleOp op = { "scale", ORPLE_OP_POINT, 1, NULL, scale_run };
  if (gain == 1)
    return image;
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { image }, ORPLE_CONSTANTS (gain) });
}

ORPLE_VECTORISED static void
clip_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++) {
      const float *from = orple_view_row (in, c, y);
      float *restrict to = orple_view_row (out, c, y);
      for (int64_t x = 0; x < out->rect.width; x++)
        to[x] = orple_clamp (from[x], 0, 1);
    }
  }
}

const OrpleRaster *
orple_clip (const OrpleRaster *image)
{
  static const OrpleOp op = { "clip", ORPLE_OP_POINT, 1, NULL, clip_run };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { image } });
}

static void
mix_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int c = 0; c < out->layout.planes; c++)
      orple_row_mix (orple_view_row (&in[0], c, y), orple_view_row (&in[1], c, y),
                     orple_view_row (&in[2], 0, y), orple_view_row (out, c, y),
                     (int) out->rect.width);
  }
}

const OrpleRaster *
orple_mix (const OrpleRaster *a, const OrpleRaster *b, const OrpleRaster *weight)
{
  static const OrpleOp op = { "mix", ORPLE_OP_POINT, 1, NULL, mix_run };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { a, b, weight } });
}

static OrpleRect
extremes_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ out.x * EXTREMES_BLOCK, out.y * EXTREMES_BLOCK, out.width * EXTREMES_BLOCK,
                      out.height * EXTREMES_BLOCK };
}

/* The least of a block, or with a sign of -1 the greatest. NaN is passed over. */
ORPLE_INLINE void
extreme_row (const float *in, ptrdiff_t stride, float sign, float *out, int64_t n)
{
  for (int64_t x = 0; x < n; x++) {
    float columns[EXTREMES_BLOCK];
    for (int i = 0; i < EXTREMES_BLOCK; i++)
      columns[i] = INFINITY;
    for (int y = 0; y < EXTREMES_BLOCK; y++) {
      for (int i = 0; i < EXTREMES_BLOCK; i++) {
        const float value = sign * in[y * stride + x * EXTREMES_BLOCK + i];
        columns[i] = value < columns[i] ? value : columns[i];
      }
    }
    float least = INFINITY;
    for (int i = 0; i < EXTREMES_BLOCK; i++)
      least = columns[i] < least ? columns[i] : least;
    out[x] = sign * least;
  }
}

ORPLE_VECTORISED static void
extremes_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  for (int64_t y = 0; y < out->rect.height; y++) {
    extreme_row (orple_view_row (in, 0, y * EXTREMES_BLOCK), stride, 1, orple_view_row (out, 0, y),
                 out->rect.width);
    extreme_row (orple_view_row (in, in->layout.planes - 1, y * EXTREMES_BLOCK), stride, -1,
                 orple_view_row (out, 1, y), out->rect.width);
  }
}

const OrpleRaster *
orple_extremes (const OrpleRaster *grey)
{
  static const OrpleOp op = { "extremes", ORPLE_OP_KEPT, 64, extremes_need, extremes_run };
  const OrpleRaster *result = grey;
  do {
    result
      = orple_raster ((OrpleRasterSpec){ &op, orple_size_at_level (result->size, EXTREMES_SHIFT),
                                         orple_layout_of_floats (2), .inputs = { result } });
  } while (result->size.width > 1 || result->size.height > 1);
  return result;
}
