#include "ops/channels.h"
#include "plan/node.h"

enum { FROM_BRIGHTNESS, FROM_ALPHA };

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const gboolean has_alpha = orple_node_int (node, "from") == FROM_BRIGHTNESS
                             || orple_has_alpha (orple_node_input (node, "alpha")->channels);
  info->channels = orple_colour_count (info->channels) + has_alpha;
  return orple_node_match_size (node, "alpha", info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *colours = orple_straighten (orple_node_image (node, "image", request->level));
  if (orple_node_int (node, "from") == FROM_ALPHA)
    return orple_with_alpha_of (colours, orple_node_image (node, "alpha", request->level));
  return orple_with_alpha (colours, orple_node_mask (node, "alpha", request->level));
}

const OrpleNodeType orple_set_alpha_node = {
  .name = "set-alpha",
  .help = N_ ("Replaces the alpha of an image, and keeps its colours."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The colours.")),
    ORPLE_IMAGE ("alpha", .initial = "1", .help = N_ ("The new alpha: an image or a number.")),
    ORPLE_CHOICE (
      "from", .initial = "brightness", .choices = ORPLE_CHOICES ("brightness", "alpha"),
      .help = N_ (
        "Read 'alpha' as a mask, or copy its own alpha; if it has none, neither has the result."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
