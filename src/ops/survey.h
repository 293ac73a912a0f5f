/* Points or lines that may have yet to be made, as contours have to be traced from pixels.
 *
 * A survey is a resource, and the first member of a struct that holds its maker's own state. */
#pragma once

#include <pthread.h>

#include "engine/workshop.h"
#include "maps/features.h"

typedef struct OrpleSurvey OrpleSurvey;

/* Returns a new reference. It may render rasters, and read other surveys. */
typedef OrpleFeatures *OrpleSurveyMaker (const OrpleSurvey *survey, OrpleWorkshop shop,
                                         GError **error);

struct OrpleSurvey {
  OrpleResource resource;
  OrpleCrs crs;
  OrpleBounds bounds; /* every feature lies within them */
  OrpleGeo grid;      /* of the image that they are made from, if any; then `bounds` are its own */

  OrpleSurveyMaker *make;
  pthread_mutex_t lock;            /* held while it is made */
  OrpleFeatures *_Atomic features; /* once it is */
};

/* Each takes `identity`, which is equal only for equal features; and the first takes `features`. */
OrpleSurvey *orple_survey_of (GBytes *identity, OrpleFeatures *features);
/* A struct of `size` bytes, whose `crs`, `bounds` and `grid` are left to be set. It may borrow
 * rasters and surveys of its own plan. */
OrpleSurvey *orple_survey_new (gsize size, GBytes *identity, OrpleSurveyMaker *make);

/* An identity for what is made from these surveys in the way that `recipe` names. */
GBytes *orple_survey_identify (const char *recipe, OrpleSurvey *const *sources, int n);

/* The features, which live as long as the survey. */
const OrpleFeatures *orple_survey_read (OrpleSurvey *survey, OrpleWorkshop shop, GError **error);
/* A 1x1 raster. An operation that has it as an input finds the survey's `features` made. */
const OrpleRaster *orple_survey_ready (OrpleRasterSet *set, OrpleSurvey *survey);
