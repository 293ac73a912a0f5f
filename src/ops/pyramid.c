#include "ops/pyramid.h"

#include <math.h>

#include "engine/flat.h"
#include "engine/mosaic.h"
#include "kernels/gaussian.h"
#include "kernels/pyramid.h"
#include "kernels/rows.h"
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/warp.h"

/* When colours are extended, the alpha from which a sample counts in full. In the image itself
 * any trace does. In a reduced band a faint sample stands for one far corner, and the smoother
 * colour from the band above is the better guess. The top has no band above it. */
#define ENOUGH_IN_IMAGE 1e-6
#define ENOUGH_IN_BAND 0.25
#define ENOUGH_AT_TOP 1e-30

OrpleBorders
orple_edge_borders (OrpleEdge edge)
{
  return (OrpleBorders){ edge == ORPLE_EDGE_MIRROR ? ORPLE_BORDER_MIRROR : ORPLE_BORDER_WRAP,
                         edge >= ORPLE_EDGE_WRAP ? ORPLE_BORDER_WRAP : ORPLE_BORDER_MIRROR };
}

static gboolean
is_one_pixel (OrpleSize size)
{
  return size.width == 1 && size.height == 1;
}

static OrpleSize
made_even (OrpleSize size)
{
  return (OrpleSize){ size.width + size.width % 2, size.height + size.height % 2 };
}

/* The same period of a tiling image, in another number of samples. */
static const OrpleRaster *
respace (const OrpleRaster *image, OrpleSize size)
{
  const OrpleAffine affine = { .xx = (double) image->size.width / (double) size.width,
                               .yy = (double) image->size.height / (double) size.height };
  return orple_warp (image, affine, size, ORPLE_FILTER_CUBIC, ORPLE_BORDER_WRAP);
}

static OrpleRect
reduce_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_reduce_need (out);
}

typedef void Kernel (const OrpleRaster *raster, const OrpleMosaic *in, OrplePlane out,
                     OrpleRect rect);

/* Cuts `out` into pieces that a kernel takes. Mostly it is one already. */
static void
run_in_pieces (Kernel *kernel, const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  enum { ROWS = (ORPLE_MOSAIC_ROWS - 3) / 2 };
  const OrpleRect whole = out->rect;

  for (int64_t y = whole.y; y < whole.y + whole.height; y += ROWS) {
    for (int64_t x = whole.x; x < whole.x + whole.width; x += ORPLE_PYRAMID_SPAN) {
      const OrpleRect rect
        = orple_rect_intersect (whole, (OrpleRect){ x, y, ORPLE_PYRAMID_SPAN, ROWS });
      const OrpleView piece = orple_view_crop (out, rect);
      for (int c = 0; c < out->layout.planes; c++) {
        if ((in->flat.planes >> c & 1) != 0) {
          for (int64_t row = 0; row < rect.height; row++)
            orple_row_fill (orple_view_row (&piece, c, row), in->flat.values[c], (int) rect.width);
          continue;
        }
        OrpleMosaic mosaic;
        orple_mosaic_init (&mosaic, raster, in, c, orple_raster_need (raster, 0, rect));
        kernel (raster, &mosaic, orple_view_plane (&piece, c), rect);
      }
    }
  }
}

static void
reduce_kernel (const OrpleRaster *raster, const OrpleMosaic *in, OrplePlane out, OrpleRect rect)
{
  orple_reduce_plane (in, out);
}

static void
reduce_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  run_in_pieces (reduce_kernel, raster, in, out);
}

const OrpleRaster *
orple_reduce (const OrpleRaster *image, OrpleEdge edge)
{
  static const OrpleOp op
    = { "reduce", ORPLE_OP_KEPT, 4, reduce_need, reduce_run, TRUE, .foresee = orple_foresee_kept };
  if (is_one_pixel (image->size))
    return image;
  if (edge == ORPLE_EDGE_TILE)
    image = respace (image, made_even (image->size));
  return orple_raster ((OrpleRasterSpec){ &op, orple_size_at_level (image->size, 1),
                                          .inputs = { image },
                                          .borders = orple_edge_borders (edge) });
}

const OrpleRaster *
orple_reduce_times (const OrpleRaster *image, int times, OrpleEdge edge)
{
  for (int i = 0; i < times; i++)
    image = orple_reduce (image, edge);
  return image;
}

static OrpleExpandAxis
expand_axis (OrpleBorder border, int64_t length, int64_t start)
{
  return (OrpleExpandAxis){ start, border == ORPLE_BORDER_WRAP && length % 2 == 1 ? length : 0 };
}

static OrpleRect
expand_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const OrpleExpandAxis across = expand_axis (raster->borders.across, raster->size.width, out.x);
  const OrpleExpandAxis down = expand_axis (raster->borders.down, raster->size.height, out.y);
  return (OrpleRect){ orple_expand_first (across), orple_expand_first (down),
                      orple_expand_count (across, out.width),
                      orple_expand_count (down, out.height) };
}

static void
expand_kernel (const OrpleRaster *raster, const OrpleMosaic *in, OrplePlane out, OrpleRect rect)
{
  orple_expand_plane (in, out, expand_axis (raster->borders.across, raster->size.width, rect.x),
                      expand_axis (raster->borders.down, raster->size.height, rect.y));
}

static void
expand_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  run_in_pieces (expand_kernel, raster, in, out);
}

const OrpleRaster *
orple_expand (const OrpleRaster *image, OrpleSize size, OrpleEdge edge)
{
  static const OrpleOp op
    = { "expand", ORPLE_OP_NEAR, 2, expand_need, expand_run, TRUE, .foresee = orple_foresee_kept };
  if (is_one_pixel (image->size))
    return orple_cut (image, orple_rect_of_size (size));
  g_assert (orple_size_equal (orple_size_at_level (size, 1), image->size));

  if (edge == ORPLE_EDGE_TILE)
    return respace (orple_expand (image, made_even (size), ORPLE_EDGE_WRAP), size);

  /* The mirror stands on the last fine sample, which is no coarse one if the length is even. */
  OrpleBorders borders = orple_edge_borders (edge);
  if (borders.across == ORPLE_BORDER_MIRROR && size.width % 2 == 0)
    borders.across = ORPLE_BORDER_MIRROR_EVEN;
  if (borders.down == ORPLE_BORDER_MIRROR && size.height % 2 == 0)
    borders.down = ORPLE_BORDER_MIRROR_EVEN;
  return orple_raster ((OrpleRasterSpec){ &op, size, .inputs = { image }, .borders = borders });
}

const OrpleRaster *
orple_expand_to (const OrpleRaster *image, int times, OrpleSize size, OrpleEdge edge)
{
  for (int k = times - 1; k >= 0; k--)
    image = orple_expand (image, orple_size_at_level (size, k), edge);
  return image;
}

const OrpleRaster *
orple_soften (const OrpleRaster *image, int times, OrpleEdge edge)
{
  return orple_expand_to (orple_reduce_times (image, times, edge), times, image->size, edge);
}

ORPLE_VECTORISED static void
fill_in_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  enum { SPAN = 256 };
  const float enough = (float) raster->numbers[0];
  const float inverse = 1 / enough;
  const int n_colours = out->layout.planes;

  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t left = 0; left < out->rect.width; left += SPAN) {
      const int n = (int) MIN (SPAN, out->rect.width - left);
      const float *alpha = orple_view_row (&in[0], n_colours, y) + left;
      float gain[SPAN];
      float rest[SPAN];
      for (int x = 0; x < n; x++) {
        gain[x] = (alpha[x] > 0 ? 1.0F : 0.0F) / (alpha[x] > enough ? alpha[x] : enough);
        rest[x] = orple_clamp ((enough - alpha[x]) * inverse, 0, 1);
      }
      for (int c = 0; c < n_colours; c++) {
        const float *colour = orple_view_row (&in[0], c, y) + left;
        const float *behind = orple_view_row (&in[1], c, y) + left;
        float *restrict result = orple_view_row (out, c, y) + left;
        for (int x = 0; x < n; x++) {
          const float filled = colour[x] * gain[x] + behind[x] * rest[x];
          const float either = alpha[x] == 0 ? behind[x] : filled;
          result[x] = alpha[x] == 1 ? colour[x] : either;
        }
      }
    }
  }
}

static OrpleForecast
fill_in_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  return orple_flat_ends_in (raster, in, 0, 0) ? orple_forecast_same (raster, in, 1)
                                               : orple_foresee_opaque (raster, in);
}

const OrpleRaster *
orple_fill_in (const OrpleRaster *image, const OrpleRaster *behind, double enough)
{
  static const OrpleOp op
    = { "fill-in", ORPLE_OP_POINT, 2, NULL, fill_in_run, .foresee = fill_in_foresee };
  return orple_raster ((OrpleRasterSpec){ &op, .layout = behind->layout,
                                          .inputs = { image, behind }, ORPLE_CONSTANTS (enough) });
}

const OrpleRaster *
orple_extend (const OrpleRaster *band, const OrpleRaster *smooth, gboolean is_image)
{
  const int channels = orple_raster_channels (band);
  if (!orple_has_alpha (channels))
    return band;
  if (smooth == NULL)
    return orple_fill_in (band, orple_uniform (band, 0, channels - 1), ENOUGH_AT_TOP);
  return orple_fill_in (band, smooth, is_image ? ENOUGH_IN_IMAGE : ENOUGH_IN_BAND);
}

static const OrpleRaster *
extend_from_above (const OrpleRaster *band, gboolean is_image)
{
  if (is_one_pixel (band->size) || !orple_has_alpha (orple_raster_channels (band)))
    return orple_extend (band, NULL, is_image);
  const OrpleRaster *above = extend_from_above (orple_reduce (band, ORPLE_EDGE_MIRROR), FALSE);
  return orple_extend (band, orple_expand (above, band->size, ORPLE_EDGE_MIRROR), is_image);
}

const OrpleRaster *
orple_extend_all (const OrpleRaster *image)
{
  return extend_from_above (image, TRUE);
}

static OrpleRect
gaussian_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const int reach = orple_gaussian_reach (raster->numbers[0]);
  return orple_rect_grow (out, reach, reach);
}

static void
gaussian_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++)
    orple_gaussian_plane (orple_view_plane (in, c), orple_view_plane (out, c), raster->numbers[0]);
}

const OrpleRaster *
orple_blur (const OrpleRaster *image, double sigma, OrpleEdge edge)
{
  static const OrpleOp op = { "gaussian", ORPLE_OP_WIDE, 16, gaussian_need, gaussian_run };
  const double invisible = 0.1;
  if (sigma < invisible || is_one_pixel (image->size))
    return image;
  if (sigma <= ORPLE_GAUSSIAN_MAX_SIGMA)
    return orple_raster ((OrpleRasterSpec){ &op, .inputs = { image }, ORPLE_CONSTANTS (sigma),
                                            .borders = orple_edge_borders (edge) });

  /* Variances add, and Reduce and Expand each have a variance of 1 on the fine grid. */
  const double rest = sqrt (sigma * sigma - 2) / 2;
  return orple_expand (orple_blur (orple_reduce (image, edge), rest, edge), image->size, edge);
}
