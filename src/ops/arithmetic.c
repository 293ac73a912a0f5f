#include "ops/arithmetic.h"

#include <math.h>

#include "engine/flat.h"
#include "kernels/rows.h"
#include "kernels/vectorise.h"

/* The side of the block that one pass of orple_extremes() or orple_mean() takes to a pixel. */
enum { BLOCK_SHIFT = 3, BLOCK = 1 << BLOCK_SHIFT };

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
  static const OrpleOp op
    = { "constant", ORPLE_OP_POINT, 1, NULL, constant_run, .foresee = orple_foresee_planes };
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

const OrpleOp orple_add_op
  = { "add", ORPLE_OP_POINT, 1, NULL, add_run, .foresee = orple_foresee_planes };

const OrpleRaster *
orple_add (const OrpleRaster *a, const OrpleRaster *b)
{
  return orple_raster ((OrpleRasterSpec){ &orple_add_op, .inputs = { a, b } });
}

static void
subtract_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (orple_row_subtract, in, out);
}

const OrpleRaster *
orple_subtract (const OrpleRaster *a, const OrpleRaster *b)
{
  static const OrpleOp op
    = { "subtract", ORPLE_OP_POINT, 1, NULL, subtract_run, .foresee = orple_foresee_planes };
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
  static const OrpleOp op
    = { "scale", ORPLE_OP_POINT, 1, NULL, scale_run, .foresee = orple_foresee_planes };
  if (gain == 1)
    return image;
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { image }, ORPLE_CONSTANTS (gain) });
}

static void
weigh_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int c = 0; c < out->layout.planes; c++)
      orple_row_weigh (orple_view_row (&in[0], c, y), orple_view_row (&in[1], 0, y),
                       orple_view_row (out, c, y), (int) out->rect.width);
  }
}

static OrpleForecast
weigh_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  if (orple_flat_is (in[1], 0, 1))
    return orple_forecast_same (raster, in, 0);
  return orple_forecast_flat (
    raster, in, orple_flat_is (in[1], 0, 0) ? ~0U : (in[1].planes & 1) * in[0].planes);
}

const OrpleRaster *
orple_weigh (const OrpleRaster *image, const OrpleRaster *weight)
{
  static const OrpleOp op
    = { "weigh", ORPLE_OP_POINT, 1, NULL, weigh_run, .foresee = weigh_foresee };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { image, weight } });
}

ORPLE_VECTORISED static void
energy_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float share = 1.0F / (float) in->layout.planes;
  for (int64_t y = 0; y < out->rect.height; y++) {
    float *restrict sum = orple_view_row (out, 0, y);
    for (int c = 0; c < in->layout.planes; c++) {
      const float *row = orple_view_row (in, c, y);
      for (int64_t x = 0; x < out->rect.width; x++)
        sum[x] = (c > 0 ? sum[x] : 0) + share * row[x] * row[x];
    }
  }
}

const OrpleRaster *
orple_energy (const OrpleRaster *image)
{
  static const OrpleOp op
    = { "energy", ORPLE_OP_POINT, 1, NULL, energy_run, .foresee = orple_foresee_pixels };
  return orple_raster (
    (OrpleRasterSpec){ &op, .layout = orple_layout_of_floats (1), .inputs = { image } });
}

ORPLE_VECTORISED static void
max_row (const float *a, const float *b, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = a[x] > b[x] ? a[x] : b[x];
}

static void
max_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (max_row, in, out);
}

const OrpleOp orple_max_op
  = { "greater", ORPLE_OP_POINT, 1, NULL, max_run, .foresee = orple_foresee_planes };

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
  static const OrpleOp op
    = { "clip", ORPLE_OP_POINT, 1, NULL, clip_run, .foresee = orple_foresee_planes };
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

static OrpleForecast
mix_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  if (orple_flat_is (in[2], 0, 1) || orple_flat_is (in[2], 0, 0))
    return orple_forecast_same (raster, in, in[2].values[0] == 0);
  return orple_forecast_flat (raster, in, (in[2].planes & 1) * (in[0].planes & in[1].planes));
}

const OrpleRaster *
orple_mix (const OrpleRaster *a, const OrpleRaster *b, const OrpleRaster *weight)
{
  static const OrpleOp op = { "mix", ORPLE_OP_POINT, 1, NULL, mix_run, .foresee = mix_foresee };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { a, b, weight } });
}

static OrpleRect
block_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ out.x * BLOCK, out.y * BLOCK, out.width * BLOCK, out.height * BLOCK };
}

/* The least of each block, or with a sign of -1 the greatest. NaN is passed over. */
ORPLE_INLINE void
extreme_row (const float *in, ptrdiff_t stride, float sign, float *restrict out, int64_t n)
{
  enum { SPAN = 64 };
  float columns[SPAN * BLOCK] = { 0 };
  for (int64_t left = 0; left < n; left += SPAN) {
    const int64_t count = MIN (SPAN, n - left);
    for (int64_t x = 0; x < count * BLOCK; x++) {
      float least = INFINITY;
      for (int y = 0; y < BLOCK; y++)
        least = orple_at_most (sign * in[y * stride + left * BLOCK + x], least);
      columns[x] = least;
    }
    for (int64_t x = 0; x < count; x++) {
      float least = INFINITY;
      for (int i = 0; i < BLOCK; i++)
        least = orple_at_most (columns[x * BLOCK + i], least);
      out[left + x] = sign * least;
    }
  }
}

ORPLE_VECTORISED static void
extremes_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  for (int64_t y = 0; y < out->rect.height; y++) {
    extreme_row (orple_view_row (in, 0, y * BLOCK), stride, 1, orple_view_row (out, 0, y),
                 out->rect.width);
    extreme_row (orple_view_row (in, in->layout.planes - 1, y * BLOCK), stride, -1,
                 orple_view_row (out, 1, y), out->rect.width);
  }
}

static OrpleForecast
extremes_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  const int last = raster->inputs[0]->layout.planes - 1;
  return (OrpleForecast){ { (in->planes & 1) | (in->planes >> last & 1) << 1,
                            { in->values[0], in->values[last] } } };
}

const OrpleRaster *
orple_extremes (const OrpleRaster *grey)
{
  static const OrpleOp op
    = { "extremes", ORPLE_OP_KEPT, 64, block_need, extremes_run, .foresee = extremes_foresee };
  const OrpleRaster *result = grey;
  do {
    result = orple_raster ((OrpleRasterSpec){ &op, orple_size_at_level (result->size, BLOCK_SHIFT),
                                              orple_layout_of_floats (2), .inputs = { result } });
  } while (result->size.width > 1 || result->size.height > 1);
  return result;
}

static void
sum_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < in->rect.height; y++) {
      const float *row = orple_view_row (in, c, y);
      float *sums = orple_view_row (out, c, y / BLOCK);
      for (int64_t x = 0; x < out->rect.width; x++) {
        float sum = y % BLOCK > 0 ? sums[x] : 0;
        for (int i = 0; i < BLOCK; i++)
          sum += row[x * BLOCK + i];
        sums[x] = sum;
      }
    }
  }
}

const OrpleRaster *
orple_mean (const OrpleRaster *image)
{
  static const OrpleOp op = { "sum", ORPLE_OP_KEPT, 64, block_need, sum_run };
  const OrpleRaster *sums = image;
  while (sums->size.width > 1 || sums->size.height > 1)
    sums = orple_raster ((OrpleRasterSpec){ &op, orple_size_at_level (sums->size, BLOCK_SHIFT),
                                            .inputs = { sums },
                                            .borders = { ORPLE_BORDER_ZERO, ORPLE_BORDER_ZERO } });
  return orple_scale (sums, 1 / ((double) image->size.width * (double) image->size.height));
}
