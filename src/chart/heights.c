#include "chart/heights.h"

#include "chart/ground.h"
#include "engine/render.h"
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/pyramid.h"

/* The widest surroundings of a hollow are about this many to the grid's longer side. */
enum { HOLLOWS_ACROSS = 12 };

ORPLE_VECTORISED static void
with_alpha_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *grey = orple_view_row (&in[0], 0, y);
    const float *alpha = orple_view_row (&in[1], 0, y);
    float *restrict heights = orple_view_row (out, 0, y);
    float *restrict known = orple_view_row (out, 1, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const gboolean is_finite = fabsf (grey[x]) < (float) ORPLE_LEAST_BLANK;
      heights[x] = is_finite ? grey[x] : 0;
      known[x] = is_finite ? orple_clamp (alpha[x], 0, 1) : 0;
    }
  }
}

const OrpleRaster *
orple_heights_and_alpha (const OrpleRaster *image)
{
  static const OrpleOp op = { "heights-and-alpha", ORPLE_OP_POINT, 1, NULL, with_alpha_run };
  return orple_raster ((OrpleRasterSpec){
    &op, .layout = orple_layout_of_floats (2),
    .inputs = { orple_mask_of (orple_straighten (image)), orple_alpha (image) } });
}

ORPLE_VECTORISED static void
or_nan_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *heights = orple_view_row (in, 0, y);
    const float *alpha = orple_view_row (in, 1, y);
    float *restrict result = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float height = heights[x];
      result[x] = alpha[x] >= ORPLE_LEAST_KNOWN ? height : NAN;
    }
  }
}

const OrpleRaster *
orple_heights_or_nan (const OrpleRaster *image)
{
  static const OrpleOp op = { "heights-or-nan", ORPLE_OP_POINT, 1, NULL, or_nan_run };
  return orple_raster ((OrpleRasterSpec){ &op, .layout = orple_layout_of_floats (1),
                                          .inputs = { orple_heights_and_alpha (image) } });
}

const OrpleRaster *
orple_heights_range (const OrpleRaster *image)
{
  return orple_extremes (orple_heights_or_nan (image));
}

OrpleRange
orple_range_in (const OrpleView *view)
{
  const OrpleRange range
    = { (double) *orple_view_row (view, 0, 0), (double) *orple_view_row (view, 1, 0) };
  return range.low <= range.high ? range : (OrpleRange){ 0, 0 };
}

gboolean
orple_range_read (OrpleWorkshop shop, const OrpleRaster *raster, OrpleRange *range, GError **error)
{
  float ends[2] = { 0 };
  const OrpleView view
    = orple_view_over ((guint8 *) ends, raster->layout, (OrpleRect){ 0, 0, 1, 1 });
  const gboolean is_read = orple_render_into (shop, raster, &view, error);
  *range = orple_range_in (&view);
  return is_read;
}

static OrpleRect
rise_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (out, 1, 1);
}

/* The rise from one node to the next along `step`, as the mean over three lines that lie `aside`
 * of each other. A node counts if its alpha is above `least`. */
ORPLE_INLINE float
difference (const float *heights, const float *alpha, ptrdiff_t step, ptrdiff_t aside, float least)
{
  float sum = 0;
  float total = 0;
#pragma GCC unroll 3
  for (int line = -1; line <= 1; line++) {
    const ptrdiff_t at = line * aside;
    const float low = heights[at - step];
    const float own = heights[at];
    const float high = heights[at + step];
    const float before = alpha[at - step] > least ? 1.0F : 0.0F;
    const float after = alpha[at + step] > least ? 1.0F : 0.0F;
    const float middle = alpha[at] > least ? 1.0F : 0.0F;
    const float weight = (line == 0 ? 2.0F : 1.0F) * (before + after + middle > 1 ? 1.0F : 0.0F);
    sum += weight * ((after > 0 ? high : own) - (before > 0 ? low : own))
           * (before + after > 1 ? 0.5F : 1.0F);
    total += weight;
  }
  return sum / orple_at_least (total, 1);
}

/* In a preview, a faint node at the rim of nodata has the height of those further in. */
ORPLE_VECTORISED static void
rise_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleGeo geo = orple_geo_of_numbers (raster->numbers);
  const ptrdiff_t down = orple_view_plane (in, 0).stride;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const OrpleStride stride = orple_ground_stride (geo, (double) (out->rect.y + y));
    const float per_east = (float) (1 / stride.east);
    const float per_north = (float) (1 / stride.north);
    const float *heights = orple_view_row (in, 0, y + 1) + 1;
    const float *alpha = orple_view_row (in, 1, y + 1) + 1;
    float *restrict east = orple_view_row (out, 0, y);
    float *restrict north = orple_view_row (out, 1, y);
#pragma GCC ivdep
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float least = alpha[x] / 2;
      east[x] = difference (heights + x, alpha + x, 1, down, least) * per_east;
      north[x] = difference (heights + x, alpha + x, down, 1, least) * per_north;
    }
  }
}

const OrpleRaster *
orple_heights_rise (const OrpleRaster *image, OrpleGeo geo)
{
  static const OrpleOp op = { "rise", ORPLE_OP_NEAR, 8, rise_need, rise_run };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { orple_heights_and_alpha (image) },
                                          .borders = { ORPLE_BORDER_ZERO, ORPLE_BORDER_ZERO },
                                          ORPLE_CONSTANTS (ORPLE_NUMBERS_OF_GEO (geo)) });
}

/* The sum of the `n` Gaussian levels above `band`, each with half the weight of the last. */
static const OrpleRaster *
surroundings (const OrpleRaster *band, int n)
{
  const OrpleRaster *above = orple_reduce (band, ORPLE_EDGE_MIRROR);
  const OrpleRaster *sum = n > 1 ? orple_add (above, surroundings (above, n - 1)) : above;
  return orple_expand (orple_scale (sum, 0.5), band->size, ORPLE_EDGE_MIRROR);
}

const OrpleRaster *
orple_heights_hollows (const OrpleRaster *image)
{
  const OrpleRaster *heights = orple_extend_all (orple_brightness_of (image));
  const int64_t side = MAX (image->size.width, image->size.height);
  const int n = MAX (ilogb ((double) side / HOLLOWS_ACROSS), 1);
  return orple_scale (
    orple_subtract (surroundings (heights, n), orple_scale (heights, 1 - ldexp (1, -n))), 1.0 / n);
}
