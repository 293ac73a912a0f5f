#include "nodes/source/canvas.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_describe_canvas (node, info,
                         orple_colour_channels (orple_node_value (node, "colour")->colour));
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_node_colour (node, orple_node_value (node, "colour")->colour,
                            request->info->channels);
}

const OrpleNodeType orple_constant_node = {
  .name = "constant",
  .help = N_ ("An image of one colour or value."),
  .inputs = ORPLE_PORTS (
    ORPLE_COLOUR ("colour", .initial = "0.5", .help = N_ ("The colour; one number is a grey.")),
    ORPLE_CANVAS_PORTS),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
