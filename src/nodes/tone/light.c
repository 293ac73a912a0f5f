#include "nodes/tone/light.h"

#include "io/profile.h"
#include "io/spaces.h"
#include "ops/channels.h"

void
orple_describe_light (OrpleInfo *info)
{
  if (!orple_profile_can_be_entered (info->profile))
    info->profile = NULL;
}

const OrpleRaster *
orple_node_light (OrpleNode *node, int level)
{
  const OrpleInfo linear = { .profile = orple_space_profile (ORPLE_SPACE_LINEAR) };
  return orple_node_convert (node, orple_straighten (orple_node_image (node, "image", level)),
                             orple_node_input (node, "image"), &linear);
}

const OrpleRaster *
orple_node_from_light (OrpleNode *node, const OrpleRaster *light, int level)
{
  const OrpleInfo linear = { .profile = orple_space_profile (ORPLE_SPACE_LINEAR) };
  return orple_with_alpha_of (orple_node_convert (node, light, &linear, orple_node_output (node)),
                              orple_node_image (node, "image", level));
}
