#include "nodes/geometry/move.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleSize whole = info->size;
  const int x = orple_node_int (node, "x");
  const int y = orple_node_int (node, "y");
  const OrpleRect rect = { x, y, orple_node_int_or (node, "width", MAX (whole.width - x, 1)),
                           orple_node_int_or (node, "height", MAX (whole.height - y, 1)) };
  if (!orple_node_check_sized (node, error))
    return FALSE;
  if (!orple_rect_contains (orple_rect_of_size (whole), rect))
    return orple_node_refuse (
      error,
      _ ("%dx%d at %d,%d reaches past the image, which is %dx%d; to add a border, use a pad node"),
      (int) rect.width, (int) rect.height, x, y, (int) whole.width, (int) whole.height);
  orple_info_move (info, orple_rect_size (rect), (OrpleAffine){ 1, 0, x, 0, 1, y });
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleAffine affine = { 1, 0, orple_node_int (node, "x"), 0, 1, orple_node_int (node, "y") };
  return orple_move_within (node, affine, request);
}

const OrpleNodeType orple_crop_node = {
  .name = "crop",
  .help = N_ ("A rectangle cut from an image."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to cut from.")),
    ORPLE_INT ("x", .initial = "0", .min = 0, .max = ORPLE_MAX_SIDE, .slider = { 0, 4096 },
               .help = N_ ("The left edge, in pixels.")),
    ORPLE_INT ("y", .initial = "0", .min = 0, .max = ORPLE_MAX_SIDE, .slider = { 0, 4096 },
               .help = N_ ("The top edge, in pixels.")),
    ORPLE_INT ("width", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto reaches the right edge.")),
    ORPLE_INT ("height", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto reaches the bottom edge."))),
  .describe = describe,
  .build = build,
};
