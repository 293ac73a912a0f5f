#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!info->is_sizeless)
    orple_info_move_to_level (info, orple_size_at_level (info->size, 1), 1);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_reduce (orple_node_image (node, "image", request->level),
                       orple_node_int (node, "edge"));
}

const OrpleNodeType orple_reduce_node = {
  .name = "reduce",
  .help = N_ ("Smooths an image and halves its size, rounding up: one step up a pyramid."),
  .inputs
  = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to halve.")), ORPLE_EDGE_PORT),
  .describe = describe,
  .build = build,
};
