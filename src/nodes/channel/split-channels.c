#include "ops/channels.h"
#include "plan/node.h"

enum { RED, GREEN, BLUE, ALPHA, BRIGHTNESS, N_OUTPUTS };

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  for (int i = 0; i < N_OUTPUTS; i++)
    orple_info_set_data (&outputs[i], 1);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *image = orple_node_image (node, "image", request->level);
  if (request->output == ALPHA)
    return orple_alpha (image);

  const OrpleRaster *colours = orple_straighten (image);
  if (request->output == BRIGHTNESS)
    return orple_brightness_of (colours);
  return orple_assemble (
    &(OrpleChannel){ colours, request->output % orple_raster_channels (colours) }, 1);
}

const OrpleNodeType orple_split_channels_node = {
  .name = "split-channels",
  .help = N_ ("Each channel of an image as a grey image of its own."),
  .inputs = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to take apart."))),
  .outputs = ORPLE_PORTS (
    ORPLE_IMAGE ("red", .help = N_ ("The red channel.")),
    ORPLE_IMAGE ("green", .help = N_ ("The green channel.")),
    ORPLE_IMAGE ("blue", .help = N_ ("The blue channel.")),
    ORPLE_IMAGE ("alpha", .help = N_ ("White where the image is opaque.")),
    ORPLE_IMAGE ("brightness", .help = N_ ("The three colours weighted as the eye sees them."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
