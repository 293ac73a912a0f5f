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
