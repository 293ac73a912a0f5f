#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_describe_pyramid (node, info, ORPLE_LOWPASS);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_lowpass (orple_analysis_of (node), request);
}

const OrpleNodeType orple_gaussian_node = {
  .name = "gaussian",
  .help = N_ ("A lowpass pyramid: the image, and ever smaller and smoother copies of it."),
  .inputs = ORPLE_PYRAMID_MAKER_PORTS,
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
