#include "ops/survey.h"

#include <string.h>

#include "engine/procedure.h"

static void
finish (OrpleResource *resource)
{
  OrpleSurvey *survey = (OrpleSurvey *) resource;
  if (survey->features != NULL)
    orple_features_unref (survey->features);
  pthread_mutex_destroy (&survey->lock);
}

OrpleSurvey *
orple_survey_new (gsize size, GBytes *identity, OrpleSurveyMaker *make)
{
  OrpleSurvey *survey = g_malloc0 (size);
  orple_resource_init (&survey->resource, identity, finish);
  pthread_mutex_init (&survey->lock, NULL);
  survey->make = make;
  return survey;
}

OrpleSurvey *
orple_survey_of (GBytes *identity, OrpleFeatures *features)
{
  OrpleSurvey *survey = orple_survey_new (sizeof (OrpleSurvey), identity, NULL);
  survey->crs = features->crs;
  survey->bounds = features->bounds;
  survey->features = features;
  return survey;
}

GBytes *
orple_survey_identify (const char *recipe, OrpleSurvey *const *sources, int n)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_checksum_update (checksum, (const guchar *) recipe, (gssize) strlen (recipe) + 1);
  for (int i = 0; i < n; i++) {
    gsize length = 0;
    const guchar *bytes = g_bytes_get_data (sources[i]->resource.identity, &length);
    g_checksum_update (checksum, (const guchar *) &length, sizeof length);
    g_checksum_update (checksum, bytes, (gssize) length);
  }
  const char *digest = g_checksum_get_string (checksum);
  return g_bytes_new (digest, strlen (digest));
}

const OrpleFeatures *
orple_survey_read (OrpleSurvey *survey, OrpleWorkshop shop, GError **error)
{
  pthread_mutex_lock (&survey->lock);
  if (survey->features == NULL)
    survey->features = orple_features_recall (survey->resource.identity);
  if (survey->features == NULL) {
    survey->features = survey->make (survey, shop, error);
    if (survey->features != NULL)
      orple_features_remember (survey->resource.identity, survey->features);
  }
  pthread_mutex_unlock (&survey->lock);
  return survey->features;
}

static gboolean
ready_run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  return orple_survey_read ((OrpleSurvey *) procedure->resources[0], shop, error) != NULL;
}

const OrpleRaster *
orple_survey_ready (OrpleRasterSet *set, OrpleSurvey *survey)
{
  const OrpleRaster *ready = NULL;
  orple_procedure_add ((OrpleProcedure){ "survey", ready_run,
                                         .shapes = &(OrpleShape){ { 1, 1 }, 1 }, .n_shapes = 1,
                                         .resources = (OrpleResource *[]){ &survey->resource },
                                         .n_resources = 1, .set = set, .is_for_its_effect = TRUE },
                       &ready);
  return ready;
}
