/* Wires of points and of lines.
 *
 * Such a wire carries a survey, which says where its features lie and makes them when they are
 * first needed. It also has a picture of them, which is what the editor shows. */
#pragma once

#include "ops/survey.h"
#include "plan/node.h"

/* For `describe`: makes `info` that of a wire with this survey, which it takes. */
void orple_describe_features (OrpleNode *node, OrpleInfo *info, OrpleSurvey *survey);
/* The `build` of such an output. It magnifies. */
const OrpleRaster *orple_build_features (OrpleNode *node, const OrpleRequest *request);

/* NULL if an optional port is left empty. */
OrpleSurvey *orple_node_survey (const OrpleNode *node, const char *port);
/* The same in the system `crs`, with its bounds there. The plan owns it. Call it in `describe`;
 * after that it cannot fail. NULL without an error if the port is empty. */
OrpleSurvey *orple_node_survey_in (OrpleNode *node, const char *port, OrpleCrs crs, GError **error);

/* For `build`: level 0 of an image, resampled and reprojected onto a grid. It has alpha, which is 0
 * outside the image. One without a georeference lies at orple_geo_or_pixels(). */
const OrpleRaster *orple_node_image_on (OrpleNode *node, const char *port, OrpleGeo geo,
                                        OrpleSize size);
