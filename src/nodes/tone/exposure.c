#include "kernels/powers.h"
#include "nodes/tone/light.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

enum { GAIN, SHOULDER };

#define MIDDLE_GREY 0.18F
#define DARKEST 1e-4F

ORPLE_VECTORISED static void
log_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *light = orple_view_row (in, 0, y);
    float *restrict result = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      result[x] = orple_log2 (orple_clamp (light[x], DARKEST, 1e30F) * (1 / MIDDLE_GREY));
  }
}

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return input == 0 ? out : (OrpleRect){ 0, 0, 1, 1 };
}

/* Above the knee, the curve goes on with the same slope and bends towards 1. */
ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float gain = (float) raster->numbers[GAIN] * orple_exp2 (-*orple_view_row (&in[1], 0, 0));
  const float shoulder = (float) raster->numbers[SHOULDER];
  const float knee = shoulder > 0 ? 1 - shoulder : INFINITY;
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++) {
      const float *light = orple_view_row (&in[0], c, y);
      float *restrict result = orple_view_row (out, c, y);
      for (int64_t x = 0; x < out->rect.width; x++) {
        const float value = gain * light[x];
        const float bent = knee + shoulder * (value - knee) / (value - knee + shoulder);
        result[x] = value > knee ? bent : value;
      }
    }
  }
}

/* One pixel: how many stops the geometric mean of the light lies above middle grey. */
static const OrpleRaster *
surplus_of (OrpleNode *node, int level)
{
  static const OrpleOp op = { "stops", ORPLE_OP_POINT, 2, NULL, log_run };
  const OrpleRaster *stops = orple_raster (
    (OrpleRasterSpec){ &op, .inputs = { orple_brightness_of (orple_node_light (node, level)) } });
  return orple_straighten (
    orple_mean (orple_with_alpha_of (stops, orple_node_image (node, "image", level))));
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  /* Under a shoulder nothing passes white, so no float file is called for. */
  if (orple_node_number (node, "shoulder") > 0)
    info->depth = MIN (info->depth, ORPLE_DEPTH_16);
  orple_describe_light (info);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "exposure", ORPLE_OP_POINT, 2, need, run };
  const OrpleRaster *light = orple_node_light (node, request->level);
  const OrpleRaster *surplus = orple_node_int (node, "automatic")
                                 ? surplus_of (node, MAX (request->level, 0))
                                 : orple_uniform (light, 0, 1);
  const OrpleRaster *exposed
    = orple_raster ((OrpleRasterSpec){ &op, .inputs = { light, surplus },
                                       ORPLE_CONSTANTS (exp2 (orple_node_number (node, "stops")),
                                                        orple_node_number (node, "shoulder")) });
  return orple_node_from_light (node, exposed, request->level);
}

const OrpleNodeType orple_exposure_node = {
  .name = "exposure",
  .help = N_ ("Multiplies the light, as a longer or shorter exposure would."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to adjust.")),
    ORPLE_NUMBER ("stops", .initial = "0", .min = -30, .max = 30, .slider = { -4, 4 },
                  .help = N_ ("Each doubles the light.")),
    ORPLE_BOOL ("automatic", .initial = "false",
                .help = N_ ("First bring the geometric mean of the light to middle grey.")),
    ORPLE_NUMBER ("shoulder", .initial = "0", .min = 0, .max = 1,
                  .help = N_ ("The top part of the range, into which all brighter light is eased. "
                              "With 0, it goes past white."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
