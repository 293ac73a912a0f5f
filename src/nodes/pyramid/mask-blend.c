/* The multiresolution spline (Ogden, Adelson, Bergen and Burt, 1985, "Image merging"). */
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "plan/bands.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_match_pyramid (node, "b", info, error))
    return FALSE;
  const gboolean is_of_constants = info->is_sizeless;
  if (!orple_node_match_size (node, "mask", info, error))
    return FALSE;
  if (is_of_constants)
    info->levels = orple_automatic_levels (info->size);
  return TRUE;
}

static const OrpleRaster *
mask_with_alpha (OrpleNode *node, const char *port, int level)
{
  return orple_brightness_of (orple_node_image (node, port, level));
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleTransparent transparent = orple_node_int (node, "transparent");
  const OrpleAnalysis mask
    = { node, "mask", transparent == ORPLE_TRANSPARENT_EXTEND ? mask_with_alpha : orple_node_mask,
        transparent };
  const OrpleRaster *a = orple_node_matched_band (node, "a", request);
  const OrpleRaster *b = orple_node_matched_band (node, "b", request);
  return orple_mix (a, b, orple_lowpass (mask, request));
}

const OrpleNodeType orple_mask_blend_node = {
  .name = "mask-blend",
  .help = N_ ("Joins two pyramids through a mask, with a seam as wide as each band's detail, so "
              "that none shows."),
  .inputs
  = ORPLE_PORTS (ORPLE_PYRAMID ("a", .help = N_ ("Shown where the mask is white.")),
                 ORPLE_PYRAMID ("b", .help = N_ ("Shown where the mask is black.")),
                 ORPLE_IMAGE ("mask", .help = N_ ("Chooses between them. It needs no soft edge.")),
                 ORPLE_TRANSPARENT_PORT (N_ ("Keep the transparent parts of the mask, which count "
                                             "as black, or extend the rest of it into them."))),
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
