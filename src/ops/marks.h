/* Draws points and lines. */
#pragma once

#include "ops/survey.h"

/* Grey: the share of each pixel that lines of `width`, or dots of `diameter`, cover. Both are in
 * pixels. The survey is in the system of `geo`. */
const OrpleRaster *orple_marks (OrpleRasterSet *set, OrpleSurvey *survey, OrpleGeo geo,
                                OrpleSize size, double width, double diameter);
