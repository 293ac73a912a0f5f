/* For a node that works on light, whatever the profile of its "image". The result keeps that. */
#pragma once

#include "plan/node.h"

/* Gets straight colours in linear light with the primaries of sRGB, and the image's alpha or NULL.
 */
typedef const OrpleRaster *OrpleLightFilter (OrpleNode *node, const OrpleRaster *light,
                                             const OrpleRaster *alpha);

const OrpleRaster *orple_filter_light (OrpleNode *node, const OrpleRequest *request,
                                       OrpleLightFilter *filter);
/* Results go back to the profile of the image, if that can be done, and else to sRGB. */
void orple_describe_light (OrpleInfo *info);
