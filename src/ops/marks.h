/* Draws points and lines. */
#pragma once

#include "ops/survey.h"

/* Grey: the share of each pixel that lines of `width`, or dots of `diameter`, cover. Both are in
 * pixels, and a mark that is thinner than one is fainter. The survey is in the system of `geo`. */
const OrpleRaster *orple_sharp_marks (OrpleRasterSet *set, OrpleSurvey *survey, OrpleGeo geo,
                                      OrpleSize size, double width, double diameter);
/* The same, but a `width` below 1 is taken for a preview's. That is drawn a level finer and
 * reduced, so that crowded marks add up as they do in the reduced result. */
const OrpleRaster *orple_marks (OrpleRasterSet *set, OrpleSurvey *survey, OrpleGeo geo,
                                OrpleSize size, double width, double diameter);
