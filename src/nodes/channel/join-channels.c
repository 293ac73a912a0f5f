#include "ops/channels.h"
#include "plan/node.h"

static const char *const colour_ports[] = { "red", "green", "blue" };

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *like = orple_node_input (node, "like");
  info->channels = orple_node_input (node, "alpha") != NULL ? 4 : 3;
  info->profile = like != NULL ? like->profile : NULL;
  info->is_data = like != NULL && like->is_data;
  return orple_node_match_size (node, "green", info, error)
         && orple_node_match_size (node, "blue", info, error)
         && orple_node_match_size (node, "alpha", info, error)
         && orple_node_match_size (node, "like", info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  OrpleChannel channels[G_N_ELEMENTS (colour_ports)];
  for (gsize c = 0; c < G_N_ELEMENTS (colour_ports); c++)
    channels[c] = (OrpleChannel){ orple_node_mask (node, colour_ports[c], request->level), 0 };

  const OrpleRaster *colours = orple_assemble (channels, G_N_ELEMENTS (channels));
  if (!orple_has_alpha (request->info->channels))
    return colours;
  return orple_with_alpha (colours, orple_node_mask (node, "alpha", request->level));
}

const OrpleNodeType orple_join_channels_node = {
  .name = "join-channels",
  .help = N_ ("A colour image made of grey ones."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("red", .initial = "0", .help = N_ ("The red channel.")),
    ORPLE_IMAGE ("green", .initial = "0", .help = N_ ("The green channel.")),
    ORPLE_IMAGE ("blue", .initial = "0", .help = N_ ("The blue channel.")),
    ORPLE_IMAGE ("alpha", .optional = TRUE, .help = N_ ("White where the image is opaque.")),
    ORPLE_IMAGE ("like", .optional = TRUE,
                 .help = N_ ("An image to take the colour profile from; without it, sRGB."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
