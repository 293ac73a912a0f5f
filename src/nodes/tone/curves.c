#include "kernels/curve.h"
#include "ops/channels.h"
#include "plan/node.h"

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  OrpleCurve *curve = orple_curve_new (raster->numbers, raster->n_numbers / 2);
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++)
      orple_curve_apply (curve, orple_view_row (in, c, y), orple_view_row (out, c, y),
                         (int) out->rect.width);
  }
  g_free (curve);
}

static gboolean
is_straight (const OrpleNode *node, const char *port)
{
  const GArray *points = orple_node_value (node, port)->numbers;
  const double *n = &g_array_index (points, double, 0);
  return points->len == 4 && n[0] == 0 && n[1] == 0 && n[2] == 1 && n[3] == 1;
}

static const OrpleRaster *
curved (const OrpleNode *node, const char *port, const OrpleRaster *image)
{
  static const OrpleOp op = { "curve", ORPLE_OP_POINT, 6, NULL, run };
  const GArray *points = orple_node_value (node, port)->numbers;
  return is_straight (node, port)
           ? image
           : orple_raster ((OrpleRasterSpec){ &op, .inputs = { image },
                                              .numbers = &g_array_index (points, double, 0),
                                              .n_numbers = (int) points->len });
}

static const char *const colour_ports[] = { "red", "green", "blue" };

static gboolean
tints (const OrpleNode *node)
{
  return !is_straight (node, "red") || !is_straight (node, "green") || !is_straight (node, "blue");
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  info->channels = orple_channels_of_both (info->channels, tints (node) ? 3 : 1);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *image = orple_node_image (node, "image", request->level);
  const OrpleRaster *colours = curved (node, "all", orple_straighten (image));
  OrpleChannel channels[3];
  for (int c = 0; tints (node) && c < 3; c++)
    channels[c] = (OrpleChannel){ curved (
      node, colour_ports[c],
      orple_assemble (&(OrpleChannel){ colours, c % orple_raster_channels (colours) }, 1)) };
  return orple_with_alpha_of (tints (node) ? orple_assemble (channels, 3) : colours, image);
}

#define STRAIGHT .initial = "[[0, 0], [1, 1]]"

const OrpleNodeType orple_curves_node = {
  .name = "curves",
  .help = N_ ("Maps values through smooth curves, which never swing beyond their points."),
  .inputs
  = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to adjust.")),
                 ORPLE_CURVE ("all", STRAIGHT,
                              .help = N_ ("For every colour channel. Past an end at 0 or 1 a curve "
                                          "goes straight on, and past any other it is level.")),
                 ORPLE_CURVE ("red", STRAIGHT, .help = N_ ("Then for red alone.")),
                 ORPLE_CURVE ("green", STRAIGHT, .help = N_ ("Then for green alone.")),
                 ORPLE_CURVE ("blue", STRAIGHT, .help = N_ ("Then for blue alone."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
