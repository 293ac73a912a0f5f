#include "nodes/source/stops.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

enum { LOW, SLOPE, BEYOND, STOPS };

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float low = (float) raster->numbers[LOW];
  const float slope = (float) raster->numbers[SLOPE];
  const OrpleBeyond beyond = (OrpleBeyond) raster->numbers[BEYOND];
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t left = 0; left < out->rect.width; left += ORPLE_RAMP_SPAN) {
      const int n = (int) MIN (ORPLE_RAMP_SPAN, out->rect.width - left);
      const float *values = orple_view_row (in, 0, y) + left;
      float positions[ORPLE_RAMP_SPAN];
      for (int x = 0; x < n; x++)
        positions[x] = (values[x] - low) * slope;
      for (int x = 0; beyond != ORPLE_BEYOND_HOLD && x < n; x++)
        positions[x] = orple_ramp_fold (beyond, (double) positions[x]);
      orple_stops_paint (raster, STOPS, positions, n, out, left, y);
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  info->channels
    = orple_channels_of_both (orple_stops_channels (node), 1 + orple_has_alpha (info->channels));
  info->is_data &= info->channels < 3;
  info->profile = NULL;
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "colour-ramp", ORPLE_OP_POINT, 4, NULL, run };
  const double low = orple_node_number (node, "low");
  const double span = orple_node_number (node, "high") - low;
  const double own[STOPS]
    = { low, 1 / copysign (MAX (fabs (span), 1e-20), span), orple_node_int (node, "beyond") };
  g_autoptr (GArray) numbers = orple_stops_after (node, own, STOPS);

  const gboolean is_finer = request->level > 0 && own[BEYOND] != ORPLE_BEYOND_HOLD;
  const OrpleRaster *image
    = (is_finer ? orple_node_finer_image : orple_node_image) (node, "image", request->level);
  const OrpleRaster *coloured = orple_raster ((OrpleRasterSpec){
    &op, .layout = orple_layout_of_floats (orple_stops_channels (node)),
    .inputs = { orple_mask_of (orple_straighten (image)) },
    .numbers = &g_array_index (numbers, double, 0), .n_numbers = (int) numbers->len });
  if (orple_has_alpha (orple_raster_channels (image)))
    coloured
      = orple_weigh (orple_widen (coloured, request->info->channels, 1), orple_alpha (image));
  return orple_reduce_times (coloured, is_finer, request->info->edge);
}

const OrpleNodeType orple_colour_ramp_node = {
  .name = "colour-ramp",
  .help = N_ ("Gives each brightness a colour of a ramp."),
  .inputs
  = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to colour. Its transparency stays.")),
                 ORPLE_RAMP ("colours", .initial = "[black, white]",
                             .help = N_ ("The colours from start to end.")),
                 ORPLE_NUMBER ("low", .initial = "0", .min = -1e30, .max = 1e30, .slider = { 0, 1 },
                               .help = N_ ("The value that gets the start of the ramp.")),
                 ORPLE_NUMBER ("high", .initial = "1", .min = -1e30, .max = 1e30,
                               .slider = { 0, 1 }, .help = N_ ("The value that gets its end.")),
                 ORPLE_BEYOND_PORT),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
