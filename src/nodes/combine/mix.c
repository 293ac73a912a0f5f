#include "ops/arithmetic.h"
#include "plan/node.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  return orple_node_match (node, "b", info, error)
         && orple_node_match_size (node, "mask", info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *a = orple_node_matched_image (node, "a", request->level);
  const OrpleRaster *b = orple_node_matched_image (node, "b", request->level);
  return orple_mix (a, b, orple_node_mask (node, "mask", request->level));
}

const OrpleNodeType orple_mix_node = {
  .name = "mix",
  .help = N_ ("Fades between two images, pixel by pixel."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("a", .help = N_ ("Shown where the mask is white.")),
    ORPLE_IMAGE ("b", .help = N_ ("Shown where the mask is black.")),
    ORPLE_IMAGE ("mask", .initial = "0.5", .help = N_ ("The share of 'a': an image or a number."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
