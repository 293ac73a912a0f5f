#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (info->pyramid == ORPLE_LOWPASS)
    return orple_node_refuse (error, _ ("the bands of a gaussian pyramid do not add up to an "
                                        "image; use laplacian, or take one with a band node"));
  info->pyramid = ORPLE_NOT_A_PYRAMID;
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_node_collapse (node, "pyramid", request->level);
}

const OrpleNodeType orple_collapse_node = {
  .name = "collapse",
  .help = N_ ("Expands and adds the bands of a bandpass pyramid, which gives an image again."),
  .inputs = ORPLE_PORTS (ORPLE_PYRAMID ("pyramid", .help = N_ ("The bands to add up."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
