#include "nodes/geometry/move.h"

#define MARGIN(name, text) \
  ORPLE_INT (name, .initial = "0", .min = 0, .max = ORPLE_MAX_SIDE, .slider = { 0, 1024 }, \
             .help = (text))

static OrpleMove
move_of (const OrpleNode *node)
{
  const OrpleSize size = orple_node_input (node, "image")->size;
  const int left = orple_node_int (node, "left");
  const int top = orple_node_int (node, "top");
  return (OrpleMove){ { 1, 0, -left, 0, 1, -top },
                      { left + size.width + orple_node_int (node, "right"),
                        top + size.height + orple_node_int (node, "bottom") } };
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

const OrpleNodeType orple_pad_node = {
  .name = "pad",
  .help = N_ ("Adds a border round an image."),
  .inputs = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to surround.")),
                         MARGIN ("left", N_ ("Pixels to add on the left.")),
                         MARGIN ("top", N_ ("Pixels to add above.")),
                         MARGIN ("right", N_ ("Pixels to add on the right.")),
                         MARGIN ("bottom", N_ ("Pixels to add below.")), ORPLE_OUTSIDE_PORTS),
  .describe = describe,
  .build = build,
};
