#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_describe_pyramid (node, info, ORPLE_BANDPASS);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_bandpass (orple_analysis_of (node), request);
}

const OrpleNodeType orple_laplacian_node = {
  .name = "laplacian",
  .help = N_ (
    "A bandpass pyramid: the detail of an image, split by size. The top band holds what is left."),
  .inputs = ORPLE_PYRAMID_MAKER_PORTS,
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
