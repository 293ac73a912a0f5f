#include "ops/channels.h"
#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_check_band_index (node, error))
    return FALSE;

  const OrpleInfo *image = orple_node_input (node, "image");
  const int index = orple_node_int (node, "index");
  const OrpleSize size = orple_info_size (info, index);
  if (!image->is_sizeless && !orple_size_equal (image->size, size))
    return orple_node_refuse (
      error, _ ("'image' is %dx%d but band %d is %dx%d; make it fit with a reduce or resize node"),
      (int) image->size.width, (int) image->size.height, index, (int) size.width,
      (int) size.height);
  info->channels = orple_channels_of_both (info->channels, image->channels);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  /* A preview past the top level has a smaller top, which stands for the true one. */
  const int index = orple_node_int (node, "index");
  if (MIN (request->band, request->info->levels) != index)
    return orple_node_matched_band (node, "pyramid", request);
  if (request->is_top || request->info->pyramid == ORPLE_LOWPASS)
    return orple_node_matched_image (node, "image", request->band - index);
  return orple_widen (orple_node_image (node, "image", 0), request->info->channels, 0);
}

const OrpleNodeType orple_replace_band_node = {
  .name = "replace-band",
  .help = N_ ("A pyramid with an image in place of one of its bands."),
  .inputs = ORPLE_PORTS (
    ORPLE_PYRAMID ("pyramid", .help = N_ ("The pyramid to change.")),
    ORPLE_IMAGE ("image", .help = N_ ("The new band, at that band's size; 0 empties it.")),
    ORPLE_BAND_INDEX_PORT),
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
