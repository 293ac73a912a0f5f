#include "plan/bands.h"

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_blur (
    orple_node_image (node, "image", request->level),
    ldexp (orple_node_number (node, "sigma") * orple_node_unit (node, request->info),
           -request->level),
    orple_node_edge (node, "image"));
}

const OrpleNodeType orple_blur_node = {
  .name = "blur",
  .help = N_ ("A Gaussian blur. A wide one takes no longer than a narrow one."),
  .inputs = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to blur.")),
                         ORPLE_NUMBER ("sigma", .initial = "4", .min = 0, .max = ORPLE_MAX_SIDE,
                                       .slider = { 0, 100 },
                                       .help = N_ ("The standard deviation, in pixels.")),
                         ORPLE_RELATIVE_PORT, ORPLE_INHERITED_EDGE_PORT),
  .build = build,
};
