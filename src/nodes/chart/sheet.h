/* What the nodes share that read a grid at their port "heights". */
#pragma once

#include "plan/features.h"

// clang-format off
#define ORPLE_HEIGHTS_PORT \
  ORPLE_IMAGE ("heights", \
               .help = N_("A grid of heights, or a picture whose brightness stands for them. " \
                          "Transparency is nodata."))

#define ORPLE_HEIGHT_UNIT_PORT \
  ORPLE_CHOICE ("height-unit", .initial = "metres", .choices = ORPLE_CHOICES ("metres", "feet"), \
                .help = N_("What the heights are counted in. The georeference tells that of the map."))
// clang-format on

/* Below this level, neighbours differ by too little for floats to give a slope. */
enum { ORPLE_FINEST_RISE = -4 };

/* Refuses a constant. */
gboolean orple_node_check_grid (OrpleNode *node, GError **error);
/* For `describe`: a picture in the grid's place, which needs none of the depth of its heights. */
void orple_describe_map (OrpleInfo *info, int channels);

/* For a node with ORPLE_HEIGHT_UNIT_PORT: see orple_heights_rise(). It is in metres both ways. */
const OrpleRaster *orple_node_rise (OrpleNode *node, int level);

/* A survey of `size` bytes that is made from the grid and covers it. It is told apart by its
 * `name`, by rasters and numbers, and by `other`, which may be NULL. */
typedef struct {
  const char *name;
  gsize size;
  OrpleSurveyMaker *make;
  const OrpleRaster *rasters[2];
  const double *numbers;
  int n_numbers;
  const OrpleSurvey *other;
} OrpleGridSurvey;

OrpleSurvey *orple_grid_survey_new (const OrpleInfo *grid, OrpleGridSurvey spec);
