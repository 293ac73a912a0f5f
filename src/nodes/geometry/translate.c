#include "nodes/geometry/move.h"

static OrpleMove
move_of (const OrpleNode *node)
{
  const double unit = orple_node_unit (node, orple_node_input (node, "image"));
  return (OrpleMove){ { 1, 0, -orple_node_number (node, "x") * unit, 0, 1,
                        -orple_node_number (node, "y") * unit },
                      orple_node_input (node, "image")->size };
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  return orple_move_describe (node, move_of (node), info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_move_build (node, move_of (node), request);
}

const OrpleNodeType orple_translate_node = {
  .name = "translate",
  .help = N_ ("Slides an image within its frame, by whole pixels or fractions."),
  .inputs
  = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to move.")),
                 ORPLE_NUMBER ("x", .initial = "0", .min = -ORPLE_MAX_SIDE, .max = ORPLE_MAX_SIDE,
                               .slider = { -512, 512 }, .help = N_ ("Pixels to the right.")),
                 ORPLE_NUMBER ("y", .initial = "0", .min = -ORPLE_MAX_SIDE, .max = ORPLE_MAX_SIDE,
                               .slider = { -512, 512 }, .help = N_ ("Pixels down.")),
                 ORPLE_RELATIVE_PORT, ORPLE_OUTSIDE_PORTS),
  .describe = describe,
  .build = build,
};
