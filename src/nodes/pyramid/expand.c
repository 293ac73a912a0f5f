#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *like = orple_node_input (node, "like");
  if (like == NULL || like->is_sizeless) {
    if (!info->is_sizeless)
      orple_info_move_to_level (info, orple_size_at_level (info->size, -1), -1);
    return TRUE;
  }

  const OrpleSize half = orple_size_at_level (like->size, 1);
  if (!info->is_sizeless && !orple_size_equal (half, info->size))
    return orple_node_refuse (error,
                              _ ("'image' is %dx%d, but only %dx%d expands to the %dx%d of 'like'; "
                                 "use a resize node for other sizes"),
                              (int) info->size.width, (int) info->size.height, (int) half.width,
                              (int) half.height, (int) like->size.width, (int) like->size.height);
  orple_info_move_to_level (info, like->size, -1);
  if (!orple_geo_is_known (&info->geo))
    info->geo = like->geo;
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  /* A preview of the result is the size of the input one level further down. */
  if (request->level > 0)
    return orple_node_image (node, "image", request->level - 1);
  return orple_expand (orple_node_image (node, "image", 0), request->size,
                       orple_node_int (node, "edge"));
}

const OrpleNodeType orple_expand_node = {
  .name = "expand",
  .help = N_ ("Doubles the size of an image smoothly: one step down a pyramid."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to double.")),
    ORPLE_IMAGE ("like", .optional = TRUE,
                 .help
                 = N_ ("An image of the size wanted, which may be one pixel short of double.")),
    ORPLE_EDGE_PORT),
  .describe = describe,
  .build = build,
};
