#include "nodes/map/join.h"

enum { N_PARTS = 2 };

typedef struct {
  OrpleSurvey survey;
  OrpleSurvey *parts[N_PARTS];
} Join;

static void
append (OrpleFeatures *whole, const OrpleFeatures *part)
{
  for (guint i = 0; i < part->starts->len; i++) {
    const guint start = whole->vertices->len + g_array_index (part->starts, guint, i);
    g_array_append_val (whole->starts, start);
  }
  g_array_append_vals (whole->vertices, part->vertices->data, part->vertices->len);
  whole->bounds = orple_bounds_join (whole->bounds, part->bounds);
}

static OrpleFeatures *
make (const OrpleSurvey *survey, OrpleWorkshop shop, GError **error)
{
  g_autoptr (OrpleFeatures) whole = orple_features_new (survey->crs);
  for (int i = 0; i < N_PARTS; i++) {
    const OrpleFeatures *part = orple_survey_read (
      ((const Join *) survey)->parts[i], orple_workshop_part (shop, i / 2.0, (i + 1) / 2.0), error);
    if (part == NULL)
      return NULL;
    if (part->vertices->len > ORPLE_MAX_VERTICES - whole->vertices->len) {
      orple_fail (error, ORPLE_ERROR_LIMIT, _ ("too many points; the limit is %d"),
                  ORPLE_MAX_VERTICES);
      return NULL;
    }
    append (whole, part);
  }
  return g_steal_pointer (&whole);
}

gboolean
orple_describe_join (OrpleNode *node, OrpleInfo *info, GError **error)
{
  OrpleSurvey *a = orple_node_survey (node, "a");
  const OrpleCrs crs = a->crs.wkt != NULL ? a->crs : orple_node_survey (node, "b")->crs;
  OrpleSurvey *b = orple_node_survey_in (node, "b", crs, error);
  if (b == NULL)
    return FALSE;

  OrpleSurvey *survey = orple_survey_new (
    sizeof (Join), orple_survey_identify ("join", (OrpleSurvey *[]){ a, b }, N_PARTS), make);
  ((Join *) survey)->parts[0] = a;
  ((Join *) survey)->parts[1] = b;
  survey->crs = crs;
  survey->bounds = orple_bounds_join (a->bounds, b->bounds);
  orple_describe_features (node, info, survey);
  if (a->make != NULL || b->make != NULL)
    return TRUE;

  /* Parts that are at hand make a whole that is. */
  if (orple_survey_read (info->survey, (OrpleWorkshop){ 0 }, error) == NULL)
    return FALSE;
  info->survey->make = NULL;
  return TRUE;
}
