/* For a node that works on light, whatever the profile of its "image". The result keeps that. */
#pragma once

#include "plan/node.h"

/* Results go back to the profile of the image, if that can be done, and else to sRGB. */
void orple_describe_light (OrpleInfo *info);

/* The image's straight colours, in linear light with the primaries of sRGB. */
const OrpleRaster *orple_node_light (OrpleNode *node, int level);
/* Takes such colours to the profile of the result, and gives them the image's alpha. */
const OrpleRaster *orple_node_from_light (OrpleNode *node, const OrpleRaster *light, int level);
