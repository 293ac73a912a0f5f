#include "nodes/paint/texture.h"
#include "ops/arithmetic.h"

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const gboolean is_detail = request->info->pyramid != ORPLE_NOT_A_PYRAMID && !request->is_top;
  const double value = is_detail ? 0 : orple_node_number (node, "amplitude");
  return orple_constant (orple_node_rasters (node), (OrpleSize){ 1, 1 }, &value, 1);
}

const OrpleNodeType orple_white_node = {
  .name = "white",
  .help = N_ ("The texture that has no detail at any level, to mix with the others."),
  .inputs = ORPLE_PORTS (ORPLE_AMPLITUDE_PORT, ORPLE_CANVAS_PORTS),
  .outputs = ORPLE_TEXTURE_OUTPUTS,
  .describe = orple_describe_texture,
  .build = build,
  .magnifies = TRUE,
};
