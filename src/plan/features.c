#include "plan/features.h"

#include "ops/arithmetic.h"
#include "ops/marks.h"
#include "plan/plan-private.h"

/* Of the picture, in pixels. */
enum { SIDE = 1024, MARGIN = 16 };

/* Equal surveys are one object in a plan, as equal rasters are. */
static OrpleSurvey *
share (OrpleNode *node, OrpleSurvey *survey)
{
  OrpleSurvey *known = g_hash_table_lookup (node->plan->surveys, survey->resource.identity);
  if (known == NULL) {
    g_hash_table_insert (node->plan->surveys, survey->resource.identity, survey);
    return survey;
  }
  orple_resource_unref (&survey->resource);
  return known;
}

void
orple_describe_features (OrpleNode *node, OrpleInfo *info, OrpleSurvey *survey)
{
  survey = share (node, survey);
  const OrpleBounds bounds
    = survey->bounds.west <= survey->bounds.east ? survey->bounds : (OrpleBounds){ 0 };
  const double width = bounds.east - bounds.west;
  const double height = bounds.north - bounds.south;
  const double step = MAX (width, height) > 0 ? MAX (width, height) / (SIDE - 1 - 2 * MARGIN) : 1;
  *info = (OrpleInfo){
    .size = { llround (width / step) + 1 + 2 * (int64_t) MARGIN,
              llround (height / step) + 1 + 2 * (int64_t) MARGIN },
    .channels = 3,
    .geo = { bounds.west - MARGIN * step, bounds.north + MARGIN * step, step, -step, survey->crs },
    .survey = survey,
  };
}

const OrpleRaster *
orple_build_features (OrpleNode *node, const OrpleRequest *request)
{
  const double scale = ldexp (1, -MAX (request->level, 0));
  const OrpleRaster *marks = orple_marks (orple_node_rasters (node), request->info->survey,
                                          orple_geo_at_level (request->info->geo, request->level),
                                          request->size, 1.5 * scale, 4 * scale);
  return orple_mix (orple_node_colour (node, (OrpleColour){ 0.55, 0.25, 0.1, 1 }, 3),
                    orple_node_colour (node, (OrpleColour){ 0.98, 0.97, 0.94, 1 }, 3), marks);
}

OrpleSurvey *
orple_node_survey (const OrpleNode *node, const char *port)
{
  const OrpleInfo *info = orple_node_input (node, port);
  return info != NULL ? info->survey : NULL;
}
