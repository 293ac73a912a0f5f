#include "nodes/paint/texture.h"

#include "ops/arithmetic.h"
#include "plan/bands.h"

enum { IMAGE, PYRAMID };

gboolean
orple_describe_texture (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  orple_describe_canvas (node, &outputs[IMAGE], 1);
  outputs[PYRAMID] = outputs[IMAGE];
  outputs[PYRAMID].pyramid = ORPLE_BANDPASS;
  outputs[PYRAMID].levels = orple_automatic_levels (outputs[IMAGE].size);
  return TRUE;
}

static OrpleTexture
texture_of (const OrpleNode *node, OrpleTextureKind kind)
{
  const double period = ldexp (orple_node_number (node, "period"), orple_node_int (node, "base"));
  if (kind == ORPLE_ROCK)
    return (OrpleTexture){ kind, period, orple_node_number (node, "roughness"),
                           orple_node_int (node, "seed") };
  return (OrpleTexture){ kind, period,
                         .is_horizontal
                         = kind != ORPLE_SQUARES && orple_node_int (node, "direction") };
}

static const OrpleRaster *
look (OrpleNode *node, OrpleTexture texture, int level)
{
  return orple_scale (orple_texture (orple_node_rasters (node), texture, level,
                                     orple_info_size (orple_node_output (node), level)),
                      orple_node_number (node, "amplitude"));
}

const OrpleRaster *
orple_build_texture (OrpleNode *node, const OrpleRequest *request, OrpleTextureKind kind)
{
  const OrpleTexture texture = texture_of (node, kind);
  const OrpleRaster *own = look (node, texture, request->band);
  if (request->output == IMAGE || request->is_top)
    return own;
  return orple_subtract (
    own, orple_expand (look (node, texture, request->band + 1), request->size, ORPLE_EDGE_MIRROR));
}
