#include "nodes/paint/texture.h"

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_build_texture (node, request, ORPLE_STRIPES);
}

const OrpleNodeType orple_stripes_node = {
  .name = "stripes",
  .help = N_ ("White and black stripes whose edges stay sharp at any zoom."),
  .inputs
  = ORPLE_PORTS (ORPLE_SCALE_PORTS, ORPLE_DIRECTION_PORT, ORPLE_AMPLITUDE_PORT, ORPLE_CANVAS_PORTS),
  .outputs = ORPLE_TEXTURE_OUTPUTS,
  .describe = orple_describe_texture,
  .build = build,
  .magnifies = TRUE,
};
