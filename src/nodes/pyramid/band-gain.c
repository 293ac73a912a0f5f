#include "ops/arithmetic.h"
#include "plan/bands.h"

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  /* Magnified bands go with the finest true one. */
  const GArray *gains = orple_node_value (node, "gains")->numbers;
  const guint index = (guint) MAX (request->band, 0);
  const double own = index < gains->len ? g_array_index (gains, double, index) : 1;
  const double gain
    = request->is_top ? orple_node_number (node, "top") : own * orple_node_number (node, "detail");
  return orple_scale (orple_node_band (node, "pyramid", request->level, request->band), gain);
}

const OrpleNodeType orple_band_gain_node = {
  .name = "band-gain",
  .help = N_ ("An equaliser over scales: multiplies each band of a pyramid by a gain of its own."),
  .inputs = ORPLE_PORTS (
    ORPLE_PYRAMID ("pyramid", .help = N_ ("The bands to scale.")),
    ORPLE_NUMBERS (
      "gains", .initial = "[]", .slider = { 0, 3 },
      .help = N_ (
        "A gain for each band below the top, finest first; bands past the end of the list get 1.")),
    ORPLE_NUMBER ("detail", .initial = "1", .slider = { 0, 3 },
                  .help = N_ ("A further gain for all the bands below the top.")),
    ORPLE_NUMBER ("top", .initial = "1", .slider = { 0, 2 },
                  .help = N_ ("The gain of the top band, which holds the overall brightness."))),
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .build = build,
  .magnifies = TRUE,
};
