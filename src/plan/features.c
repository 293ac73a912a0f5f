#include "plan/features.h"

#include "maps/crs.h"
#include "maps/reproject.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/marks.h"
#include "ops/regrid.h"
#include "ops/warp.h"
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

typedef struct {
  OrpleSurvey survey;
  OrpleSurvey *source;
} Reprojection;

static OrpleFeatures *
make_reprojection (const OrpleSurvey *survey, OrpleWorkshop shop, GError **error)
{
  OrpleSurvey *source = ((const Reprojection *) survey)->source;
  return orple_survey_read (source, shop, error) != NULL
           ? orple_features_in_crs (source->features, survey->crs, error)
           : NULL;
}

/* Features that are at hand are moved at once, which gives their exact bounds. */
static OrpleSurvey *
reproject (OrpleSurvey *source, OrpleCrs crs, GBytes *identity, GError **error)
{
  OrpleSurvey *survey
    = orple_survey_new (sizeof (Reprojection), g_bytes_ref (identity), make_reprojection);
  ((Reprojection *) survey)->source = source;
  survey->crs = crs;
  survey->bounds = source->bounds;

  if (source->make == NULL && orple_survey_read (survey, (OrpleWorkshop){ 0 }, error) != NULL) {
    survey->bounds = survey->features->bounds;
    survey->make = NULL;
    return survey;
  }
  if (source->make != NULL && orple_bounds_to_crs (&survey->bounds, source->crs, crs, error))
    return survey;
  orple_resource_unref (&survey->resource);
  return NULL;
}

OrpleSurvey *
orple_node_survey_in (OrpleNode *node, const char *port, OrpleCrs crs, GError **error)
{
  OrpleSurvey *source = orple_node_survey (node, port);
  if (source == NULL || orple_crs_agree (source->crs, crs))
    return source;

  g_autoptr (GBytes) identity = orple_survey_identify (crs.wkt, &source, 1);
  OrpleSurvey *survey = g_hash_table_lookup (node->plan->surveys, identity);
  if (survey != NULL)
    return survey;
  survey = reproject (source, crs, identity, error);
  if (survey == NULL)
    g_prefix_error (error, "'%s': ", port);
  return survey != NULL ? share (node, survey) : NULL;
}

const OrpleRaster *
orple_node_image_on (OrpleNode *node, const char *port, OrpleGeo geo, OrpleSize size)
{
  const OrpleInfo *info = orple_node_input (node, port);
  const OrpleRaster *image = orple_node_image (node, port, 0);
  const OrpleGeo from = orple_geo_or_pixels (&info->geo, info->size);
  const int channels = orple_colour_count (info->channels) + 1;
  if (info->is_sizeless
      || (orple_size_equal (size, info->size) && orple_geo_coincides (from, geo)
          && orple_crs_agree (from.crs, geo.crs)))
    return orple_cut (orple_widen (image, channels, 1), orple_rect_of_size (size));

  g_autoptr (GError) why = NULL;
  const OrpleRaster *moved
    = orple_regrid (image, from, (OrpleMapGrid){ geo, size },
                    info->is_data ? ORPLE_REGRID_DATA : ORPLE_REGRID_PICTURE, &why);
  if (moved != NULL)
    return moved;
  orple_node_warn (node, "%s: '%s': %s", orple_node_name (node), port, why->message);
  return orple_cut (orple_uniform (image, 0, channels), orple_rect_of_size (size));
}
