#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const int index = orple_node_int (node, "index");

  /* Detail is a difference of colours, which no profile applies to. */
  if (info->pyramid == ORPLE_BANDPASS && index < info->levels)
    orple_info_set_data (info, info->channels);
  if (!info->is_sizeless)
    orple_info_move_to_level (info, orple_size_at_level (info->size, index), index);
  info->pyramid = ORPLE_NOT_A_PYRAMID;
  return orple_node_check_band_index (node, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  /* A preview of the pyramid has the band only up to the band's own level. */
  const int index = orple_node_int (node, "index");
  const OrpleRaster *band = orple_node_band (node, "pyramid", MIN (request->level, index), index);
  return orple_reduce_times (band, request->level, request->info->edge);
}

const OrpleNodeType orple_band_node = {
  .name = "band",
  .help = N_ ("One band of a pyramid as an image, at the band's own size. Detail is signed, so "
              "save it as floats."),
  .inputs = ORPLE_PORTS (ORPLE_PYRAMID ("pyramid", .help = N_ ("The pyramid to take it from.")),
                         ORPLE_BAND_INDEX_PORT),
  .describe = describe,
  .build = build,
};
