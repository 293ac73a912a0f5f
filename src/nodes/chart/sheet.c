#include "nodes/chart/sheet.h"

#include "chart/ground.h"
#include "chart/heights.h"
#include "ops/arithmetic.h"

#define FOOT 0.3048

gboolean
orple_node_check_grid (OrpleNode *node, GError **error)
{
  return !orple_node_input (node, "heights")->is_sizeless
         || orple_node_refuse (error,
                               _ ("'heights' is a constant; wire a grid or a picture to it"));
}

void
orple_describe_map (OrpleInfo *info, int channels)
{
  info->channels = channels;
  info->depth = ORPLE_DEPTH_NONE;
  info->profile = NULL;
  info->is_data = FALSE;
}

const OrpleRaster *
orple_node_rise (OrpleNode *node, int level)
{
  const OrpleInfo *info = orple_node_input (node, "heights");
  const OrpleGeo geo = orple_ground_geo (orple_geo_or_pixels (&info->geo, info->size));
  const OrpleRaster *rise = orple_heights_rise (orple_node_image (node, "heights", level),
                                                orple_geo_at_level (geo, level));
  return orple_node_int (node, "height-unit") == 0 ? rise : orple_scale (rise, FOOT);
}

OrpleSurvey *
orple_grid_survey_new (const OrpleInfo *grid, OrpleGridSurvey spec)
{
  const OrpleGeo geo = orple_geo_or_pixels (&grid->geo, grid->size);
  const double place[]
    = { ORPLE_NUMBERS_OF_GEO (geo), (double) grid->size.width, (double) grid->size.height };
  GString *identity = g_string_new (spec.name);
  g_string_append_len (identity, (const char *) place, sizeof place);
  for (gsize i = 0; i < G_N_ELEMENTS (spec.rasters) && spec.rasters[i] != NULL; i++)
    g_string_append_len (identity, (const char *) &spec.rasters[i]->key, sizeof (OrpleKey));
  g_string_append_len (identity, (const char *) spec.numbers,
                       spec.n_numbers * (gssize) sizeof (double));
  if (spec.other != NULL) {
    g_autofree char *digest
      = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, spec.other->resource.identity);
    g_string_append (identity, digest);
  }
  g_string_append (identity, geo.crs.wkt != NULL ? geo.crs.wkt : "");

  OrpleSurvey *survey = orple_survey_new (spec.size, g_string_free_to_bytes (identity), spec.make);
  survey->crs = geo.crs;
  survey->bounds = orple_geo_bounds (geo, grid->size);
  survey->grid = geo;
  return survey;
}
