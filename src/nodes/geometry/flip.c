#include "nodes/geometry/move.h"

enum { HORIZONTAL, VERTICAL, BOTH };

static OrpleAffine
affine_of (const OrpleNode *node)
{
  const int direction = orple_node_int (node, "direction");
  const OrpleSize size = orple_node_input (node, "image")->size;
  OrpleAffine affine = { .xx = 1, .yy = 1 };
  if (direction != VERTICAL) {
    affine.xx = -1;
    affine.x0 = (double) size.width - 1;
  }
  if (direction != HORIZONTAL) {
    affine.yy = -1;
    affine.y0 = (double) size.height - 1;
  }
  return affine;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  info->geo = orple_geo_moved (info->geo, affine_of (node));
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_move_within (node, affine_of (node), request);
}

const OrpleNodeType orple_flip_node = {
  .name = "flip",
  .help = N_ ("Mirrors an image."),
  .inputs = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to mirror.")),
                         ORPLE_CHOICE ("direction", .initial = "horizontal",
                                       .choices = ORPLE_CHOICES ("horizontal", "vertical", "both"),
                                       .help = N_ ("Horizontal swaps left and right."))),
  .describe = describe,
  .build = build,
};
