#include "nodes/paint/texture.h"

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_build_texture (node, request, ORPLE_SQUARES);
}

const OrpleNodeType orple_squares_node = {
  .name = "squares",
  .help = N_ ("A checkerboard whose edges stay sharp at any zoom."),
  .inputs = ORPLE_PORTS (ORPLE_SCALE_PORTS, ORPLE_AMPLITUDE_PORT, ORPLE_CANVAS_PORTS),
  .outputs = ORPLE_TEXTURE_OUTPUTS,
  .describe = orple_describe_texture,
  .build = build,
  .magnifies = TRUE,
};
