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
orple_filter_light (OrpleNode *node, const OrpleRequest *request, OrpleLightFilter *filter)
{
  const OrpleInfo linear = { .profile = orple_space_profile (ORPLE_SPACE_LINEAR) };
  const OrpleRaster *image = orple_node_image (node, "image", request->level);
  const OrpleRaster *light = orple_node_convert (node, orple_straighten (image),
                                                 orple_node_input (node, "image"), &linear);
  const OrpleRaster *result = filter (
    node, light, orple_has_alpha (orple_raster_channels (image)) ? orple_alpha (image) : NULL);
  return orple_with_alpha_of (orple_node_convert (node, result, &linear, request->info), image);
}
