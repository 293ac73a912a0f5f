#include "nodes/map/loader.h"

#include "maps/load.h"

gboolean
orple_describe_loader (OrpleNode *node, OrpleWish wish, OrpleInfo *info, GError **error)
{
  static const char marks[] = { 0, '.', ',' };
  const OrpleValue *nodata = orple_node_value (node, "nodata");
  OrpleQuery query = {
    .wish = wish,
    .layer = orple_node_text_or_null (node, "layer"),
    .crs = orple_node_text_or_null (node, "crs"),
    .nodata = nodata->is_auto ? (double) NAN : nodata->number,
    .decimal_mark = marks[orple_node_int (node, "decimal")],
    .owner = orple_node_name (node),
  };
  for (OrpleRole role = 0; role <= ORPLE_ROLE_SIGMA; role++)
    query.columns[role] = orple_node_text_or_null (node, orple_role_names[role]);

  GBytes *identity = NULL;
  OrpleFeatures *features
    = orple_features_load (orple_node_value (node, "path")->text, &query, &identity, error);
  if (features == NULL)
    return FALSE;
  if (features->warnings != NULL)
    orple_node_warn (node, "%s", features->warnings);
  orple_describe_features (node, info, orple_survey_of (identity, features));
  return TRUE;
}
