#include "nodes/chart/sheet.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

enum { SLOPE, ASPECT };
typedef enum { DEGREES, PERCENT } Unit;

#define RADIAN (180 / G_PI)

static void
slope_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const Unit unit = (Unit) raster->numbers[0];
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *east = orple_view_row (in, 0, y);
    const float *north = orple_view_row (in, 1, y);
    float *restrict slope = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float rise = hypotf (east[x], north[x]);
      slope[x] = unit == PERCENT ? 100 * rise : atanf (rise) * (float) RADIAN;
    }
  }
}

static void
aspect_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *east = orple_view_row (in, 0, y);
    const float *north = orple_view_row (in, 1, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const gboolean is_level = east[x] == 0 && north[x] == 0;
      const float downhill = 180 + atan2f (east[x], north[x]) * (float) RADIAN;
      orple_view_row (out, 0, y)[x] = is_level || downhill <= 0 || downhill >= 360 ? 0 : downhill;
      orple_view_row (out, 1, y)[x] = is_level ? 0 : 1;
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  orple_info_set_data (&outputs[SLOPE], 1 + orple_has_alpha (outputs->channels));
  orple_info_set_data (&outputs[ASPECT], 2);
  outputs[SLOPE].depth = outputs[ASPECT].depth = ORPLE_DEPTH_FLOAT;
  return orple_node_check_grid (node, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp slope_op = { "slope", ORPLE_OP_KEPT, 20, NULL, slope_run };
  static const OrpleOp aspect_op = { "aspect", ORPLE_OP_KEPT, 20, NULL, aspect_run };
  if (request->level < ORPLE_FINEST_RISE)
    return orple_node_magnified (node, request);

  const OrpleRaster *heights = orple_node_image (node, "heights", request->level);
  const OrpleRaster *rise = orple_node_rise (node, request->level);
  if (request->output == ASPECT)
    return orple_weigh (orple_raster ((OrpleRasterSpec){ &aspect_op, .inputs = { rise } }),
                        orple_alpha (heights));
  return orple_with_alpha_of (orple_raster ((OrpleRasterSpec){
                                &slope_op, .layout = orple_layout_of_floats (1), .inputs = { rise },
                                ORPLE_CONSTANTS (orple_node_int (node, "unit")) }),
                              heights);
}

const OrpleNodeType orple_slope_node = {
  .name = "slope",
  .help = N_ ("How steep the land is, and which way it faces, from true distances on the ground."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_CHOICE ("unit", .initial = "degrees", .choices = ORPLE_CHOICES ("degrees", "percent"),
                  .help = N_ ("What the slope is given in; 45 degrees are 100 percent.")),
    ORPLE_HEIGHT_UNIT_PORT),
  .outputs = ORPLE_PORTS (
    ORPLE_IMAGE ("slope", .help = N_ ("The steepness.")),
    ORPLE_IMAGE ("aspect", .help = N_ ("The way downhill, in degrees clockwise from north. Level "
                                       "ground has none, and is nodata."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
