#include "ops/pyramid.h"

#include <math.h>

#include "kernels/gaussian.h"
#include "kernels/pyramid.h"
#include "kernels/vectorise.h"

OrpleBorders
orple_edge_borders (OrpleEdge edge)
{
  return (OrpleBorders){ edge == ORPLE_EDGE_MIRROR ? ORPLE_BORDER_MIRROR : ORPLE_BORDER_WRAP,
                         edge == ORPLE_EDGE_WRAP ? ORPLE_BORDER_WRAP : ORPLE_BORDER_MIRROR };
}

static gboolean
is_one_pixel (OrpleSize size)
{
  return size.width == 1 && size.height == 1;
}

static OrpleRect
reduce_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ 2 * out.x - 2, 2 * out.y - 2, 2 * out.width + 3, 2 * out.height + 3 };
}

static void
reduce_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++)
    orple_reduce_plane (orple_view_plane (in, c), orple_view_plane (out, c));
}

const OrpleRaster *
orple_reduce (const OrpleRaster *image, OrpleEdge edge)
{
  static const OrpleOp op = { "reduce", ORPLE_OP_KEPT, 4, reduce_need, reduce_run };
  if (is_one_pixel (image->size))
    return image;
  return orple_raster ((OrpleRasterSpec){ &op, orple_size_at_level (image->size, 1),
                                          .inputs = { image }, .borders = orple_edge_borders (edge) });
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
                      orple_expand_count (across, out.width), orple_expand_count (down, out.height) };
}

static void
expand_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++)
    orple_expand_plane (orple_view_plane (in, c), orple_view_plane (out, c),
                        expand_axis (raster->borders.across, raster->size.width, out->rect.x),
                        expand_axis (raster->borders.down, raster->size.height, out->rect.y));
}

const OrpleRaster *
orple_expand (const OrpleRaster *image, OrpleSize size, OrpleEdge edge)
{
  static const OrpleOp op = { "expand", ORPLE_OP_NEAR, 2, expand_need, expand_run };
  if (is_one_pixel (size))
    return image;

  /* The mirror stands on the last fine sample, which is no coarse one if the length is even. */
  OrpleBorders borders = orple_edge_borders (edge);
  if (borders.across == ORPLE_BORDER_MIRROR && size.width % 2 == 0)
    borders.across = ORPLE_BORDER_MIRROR_EVEN;
  if (borders.down == ORPLE_BORDER_MIRROR && size.height % 2 == 0)
    borders.down = ORPLE_BORDER_MIRROR_EVEN;
  return orple_raster ((OrpleRasterSpec){ &op, size, .inputs = { image }, .borders = borders });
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
        for (int x = 0; x < n; x++)
          result[x] = colour[x] * gain[x] + behind[x] * rest[x];
      }
    }
  }
}

const OrpleRaster *
orple_fill_in (const OrpleRaster *image, const OrpleRaster *behind, double enough)
{
  static const OrpleOp op = { "fill-in", ORPLE_OP_POINT, 2, NULL, fill_in_run };
  return orple_raster ((OrpleRasterSpec){ &op, .layout = behind->layout, .inputs = { image, behind },
                                          ORPLE_CONSTANTS (enough) });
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
