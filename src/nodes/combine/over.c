#include "engine/flat.h"
#include "kernels/blend-modes.h"
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "plan/node.h"

static void
blend_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *back[3];
    const float *front[3];
    float *result[3];
    for (int c = 0; c < out->layout.planes; c++) {
      back[c] = orple_view_row (&in[0], c, y);
      front[c] = orple_view_row (&in[1], c, y);
      result[c] = orple_view_row (out, c, y);
    }
    orple_blend_rows ((OrpleBlendMode) raster->numbers[0], back, front, result, out->layout.planes,
                      (int) out->rect.width);
  }
}

/* The mode acts as far as there is something behind; elsewhere the front keeps its own colour. */
static const OrpleRaster *
blend (OrpleBlendMode mode, const OrpleRaster *back, const OrpleRaster *front)
{
  static const OrpleOp op = { "blend-mode", ORPLE_OP_POINT, 4, NULL, blend_run };
  if (mode == ORPLE_BLEND_NORMAL)
    return front;

  const OrpleRaster *own = orple_straighten (front);
  const OrpleRaster *blended = orple_raster (
    (OrpleRasterSpec){ &op, .inputs = { orple_straighten (back), own }, ORPLE_CONSTANTS (mode) });
  if (orple_has_alpha (orple_raster_channels (back)))
    blended = orple_mix (blended, own, orple_alpha (back));
  return orple_with_alpha_of (blended, front);
}

/* The inputs are the back, the front with alpha, and the opacity. */
ORPLE_VECTORISED static void
over_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *alpha = orple_view_row (&in[1], in[1].layout.planes - 1, y);
    const float *opacity = orple_view_row (&in[2], 0, y);
    for (int c = 0; c < out->layout.planes; c++) {
      const float *back = orple_view_row (&in[0], c, y);
      const float *front = orple_view_row (&in[1], c, y);
      float *restrict result = orple_view_row (out, c, y);
      for (int64_t x = 0; x < out->rect.width; x++) {
        const float own = front[x] * opacity[x];
        const float rest = 1 - alpha[x] * opacity[x];
        const float both = own + back[x] * rest;
        const float unless_hidden = rest == 0 ? own : both;
        result[x] = (own == 0) & (rest == 1) ? back[x] : unless_hidden;
      }
    }
  }
}

static OrpleForecast
over_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  if (orple_flat_is (in[2], 0, 1) && orple_flat_ends_in (raster, in, 1, 1))
    return orple_forecast_same (raster, in, 1);
  gboolean is_clear = (in[2].planes & 1) != 0;
  for (int c = 0; c < raster->inputs[1]->layout.planes; c++)
    is_clear &= orple_flat_is (in[1], c, 0);
  return is_clear ? orple_forecast_same (raster, in, 0) : orple_foresee_pixels (raster, in);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const gboolean has_alpha = orple_has_alpha (info->channels);
  const gboolean fits = orple_node_match (node, "front", info, error)
                        && orple_node_match_size (node, "opacity", info, error);
  info->channels = orple_colour_count (info->channels) + has_alpha;
  return fits;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "over", ORPLE_OP_POINT, 1, NULL, over_run, .foresee = over_foresee };
  const OrpleRaster *back = orple_node_matched_image (node, "back", request->level);
  const OrpleRaster *front = blend (orple_node_int (node, "mode"), back,
                                    orple_node_matched_image (node, "front", request->level));
  front = orple_widen (front, orple_colour_count (request->info->channels) + 1, 1);
  return orple_raster ((OrpleRasterSpec){
    &op, .inputs = { back, front, orple_node_mask (node, "opacity", request->level) } });
}

const OrpleNodeType orple_over_node = {
  .name = "over",
  .help = N_ ("Lays one image over another, with a blend mode."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("back", .help = N_ ("The image behind.")),
    ORPLE_IMAGE ("front", .help = N_ ("The image in front.")),
    ORPLE_IMAGE ("opacity", .initial = "1",
                 .help = N_ ("How much of the front shows: a mask or a number.")),
    ORPLE_CHOICE ("mode", .initial = "normal",
                  .choices = ORPLE_CHOICES ("normal", "multiply", "screen", "overlay", "darken",
                                            "lighten", "dodge", "burn", "hard-light", "soft-light",
                                            "difference", "exclusion", "add", "subtract", "hue",
                                            "saturation", "colour", "luminosity"),
                  .help = N_ ("How the colours combine where both images show."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
