#include "plan/node.h"

static const char *
chosen (const OrpleNode *node)
{
  return orple_node_int (node, "on") && orple_node_input (node, "a") != NULL ? "a" : "b";
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  *info = *orple_node_input (node, chosen (node));
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_node_image (node, chosen (node), request->level);
}

const OrpleNodeType orple_switch_node = {
  .name = "switch",
  .help = N_ ("Passes on one of two images, which may differ in size. The other is not computed."),
  .inputs
  = ORPLE_PORTS (ORPLE_IMAGE ("a", .optional = TRUE,
                              .help = N_ ("The result if it is there, and the switch is on.")),
                 ORPLE_IMAGE ("b", .help = N_ ("The result otherwise.")),
                 ORPLE_BOOL ("on", .initial = "true", .help = N_ ("Whether to take 'a'."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
