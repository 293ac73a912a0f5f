#include "engine/flat.h"
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "plan/node.h"

/* The alpha of an image is its last plane. */
enum { A, B, MASK, EXTREMES };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return input == EXTREMES ? (OrpleRect){ 0, 0, 1, 1 } : out;
}

/* Under white, `a` lies over `b`, and under black `b` over `a`. The result is premultiplied by
 * the cover, which spares a division. */
ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float uses_b = *orple_view_row (&in[EXTREMES], 0, 0) < 1 ? 1 : 0;
  const float uses_a = *orple_view_row (&in[EXTREMES], 1, 0) > 0 ? 1 : 0;

  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *alpha_a = orple_view_row (&in[A], in[A].layout.planes - 1, y);
    const float *alpha_b = orple_view_row (&in[B], in[B].layout.planes - 1, y);
    const float *mask = orple_view_row (&in[MASK], 0, y);
    float *restrict share = orple_view_row (out, 0, y);
    float *restrict cover = orple_view_row (out, 1, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float a = alpha_a[x] * uses_a;
      const float b = alpha_b[x] * uses_b;
      const float either = a > b ? a : b;
      cover[x] = either;
      share[x] = mask[x] * a + (1 - mask[x]) * (either - b);
    }
  }
}

static OrpleForecast
foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  const unsigned has_cover = in[A].planes >> (raster->inputs[A]->layout.planes - 1)
                             & in[B].planes >> (raster->inputs[B]->layout.planes - 1)
                             & in[EXTREMES].planes & in[EXTREMES].planes >> 1 & 1;
  return orple_forecast_flat (raster, in, has_cover * (2 | in[MASK].planes));
}

static gboolean
has_alpha (const OrpleNode *node, const char *port)
{
  return orple_has_alpha (orple_node_input (node, port)->channels);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_data (info, has_alpha (node, "a") || has_alpha (node, "b") ? 2 : 1);
  return orple_node_match_size (node, "b", info, error)
         && orple_node_match_size (node, "mask", info, error);
}

static const OrpleRaster *
ending_in_alpha (OrpleNode *node, const char *port, int level)
{
  const OrpleRaster *image = orple_node_image (node, port, level);
  return has_alpha (node, port) ? image : orple_alpha (image);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "overlap", ORPLE_OP_POINT, 1, need, run, .foresee = foresee };
  const OrpleRaster *mask = orple_node_mask (node, "mask", request->level);
  if (request->info->channels == 1)
    return mask;

  const OrpleRaster *a = ending_in_alpha (node, "a", request->level);
  const OrpleRaster *b = ending_in_alpha (node, "b", request->level);
  const OrpleRaster *extremes
    = orple_extremes (orple_node_mask (node, "mask", MAX (request->level, 0)));
  return orple_raster ((OrpleRasterSpec){ &op, .layout = orple_layout_of_floats (2),
                                          .inputs = { a, b, mask, extremes } });
}

const OrpleNodeType orple_overlap_mask_node = {
  .name = "overlap-mask",
  .help = N_ ("Corrects a mask so that it never selects a transparent part of one image where the "
              "other has a picture. Its alpha is what the two cover together. An image that the "
              "mask selects nowhere takes no part."),
  .inputs
  = ORPLE_PORTS (ORPLE_IMAGE ("a", .help = N_ ("Shown where the mask is white.")),
                 ORPLE_IMAGE ("b", .help = N_ ("Shown where the mask is black.")),
                 ORPLE_IMAGE ("mask", .help = N_ ("Chooses between them where they overlap."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
