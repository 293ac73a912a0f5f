#include "nodes/paint/texture.h"

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_build_texture (node, request, ORPLE_ROCK);
}

const OrpleNodeType orple_rock_node = {
  .name = "rock",
  .help = N_ ("Noise about a half that gains an octave with every step of zoom."),
  .inputs = ORPLE_PORTS (ORPLE_SCALE_PORTS, ORPLE_ROUGHNESS_PORT, ORPLE_SEED_PORT,
                         ORPLE_AMPLITUDE_PORT, ORPLE_CANVAS_PORTS),
  .outputs = ORPLE_TEXTURE_OUTPUTS,
  .describe = orple_describe_texture,
  .build = build,
  .magnifies = TRUE,
};
