/* Points, lines and tables go to a file record by record. */
#include <string.h>

#include "export/export-private.h"
#include "maps/crs.h"
#include "maps/decimal.h"
#include "maps/print.h"
#include "maps/reproject.h"
#include "maps/sidecar.h"

static gboolean
write_table (OrpleExport *export, OrpleWorkshop shop, GError **error)
{
  const OrpleTable table = export->info->table;
  g_autoptr (GArray) values = orple_table_read (table, shop, error);
  if (values == NULL)
    return FALSE;

  const guint n_columns = g_strv_length ((char **) table.columns);
  g_autofree char *names = g_strjoinv (",", (char **) table.columns);
  g_autoptr (GString) text = g_string_append_c (g_string_new (names), '\n');
  for (guint i = 0; i < values->len; i++) {
    if (!isnan (g_array_index (values, float, i)))
      orple_append_float (text, g_array_index (values, float, i));
    g_string_append_c (text, (i + 1) % n_columns == 0 ? '\n' : ',');
  }
  return orple_draft_append (export->draft, (const guint8 *) text->str, text->len, error);
}

static gboolean
write_text (OrpleExport *export, OrpleWorkshop shop, GError **error)
{
  const OrpleFeatures *features = orple_survey_read (export->info->survey, shop, error);
  const OrpleTextStyle style = export->format == &orple_csv_format   ? ORPLE_STYLE_CSV
                               : export->format == &orple_gmt_format ? ORPLE_STYLE_GMT
                                                                     : ORPLE_STYLE_XYZ;
  return features != NULL
         && orple_features_print (features, export->is_lines, style, export->draft, error);
}

/* GeoJSON can name a system by its code only. */
static gboolean
needs_degrees (const OrpleExport *export)
{
  const OrpleCrs crs = export->info->survey->crs;
  return export->format == &orple_geojson_format && crs.wkt != NULL
         && orple_crs_epsg_code (crs) == 0;
}

static gboolean
write_vectors (OrpleExport *export, OrpleWorkshop shop, GError **error)
{
  OrpleSurvey *survey = export->info->survey;
  if (orple_survey_read (survey, shop, error) == NULL)
    return FALSE;
  g_autoptr (OrpleFeatures) features = orple_features_in_crs (
    survey->features, needs_degrees (export) ? orple_crs_wgs84 () : survey->crs, error);
  if (features == NULL)
    return FALSE;

  const OrpleVectorFormat format = export->format == &orple_geojson_format ? ORPLE_VECTORS_GEOJSON
                                   : export->format == &orple_shapefile_format
                                     ? ORPLE_VECTORS_SHAPEFILE
                                     : ORPLE_VECTORS_GEOPACKAGE;
  g_autoptr (GArray) parts = orple_cartographer (NULL)->write_vectors (
    features, export->is_lines, export->is_lines ? "lines" : "points", format, error);
  if (parts == NULL)
    g_prefix_error (error, "%s: ", orple_draft_path (export->draft));
  for (guint i = 0; parts != NULL && i < parts->len; i++) {
    const OrplePart *part = &g_array_index (parts, OrplePart, i);
    gsize length = 0;
    const guint8 *content = g_bytes_get_data (part->content, &length);
    if (!(i == 0 ? orple_draft_append (export->draft, content, length, error)
                 : orple_export_add_sidecar (export, part->suffix, content, length, error)))
      return FALSE;
  }
  return parts != NULL;
}

static void
warn_of_old_index (OrpleExport *export)
{
  static const char *const suffixes[] = { ".qix", ".sbn" };
  for (gsize i = 0; i < G_N_ELEMENTS (suffixes); i++) {
    g_autofree char *index = orple_sidecar_find (orple_draft_path (export->draft), suffixes[i]);
    if (index != NULL)
      orple_export_warn (export, _ ("%s is the index of an earlier shapefile; delete it"), index);
  }
}

gboolean
orple_export_prepare_records (OrpleExport *export, OrplePlan *plan, const OrpleOutlet *outlet,
                              GError **error)
{
  const OrpleFormat *format = export->format;
  const char *path = orple_draft_path (export->draft);
  if (outlet->type == ORPLE_TYPE_TABLE) {
    export->run = write_table;
    export->raster = export->info->table.values;
    return format == &orple_csv_format
           || orple_fail (error, ORPLE_ERROR_USAGE,
                          _ ("%s: the output '%s' is a table; write it to a .csv file"), path,
                          outlet->name);
  }
  if (!orple_type_has_features (outlet->type))
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s: the output '%s' is an image, not points or lines; write a .tif or "
                          ".asc file, or put a sample-grid or contours node after it"),
                       path, outlet->name);

  const gboolean is_text
    = format == &orple_csv_format || format == &orple_xyz_format || format == &orple_gmt_format;
  export->run = is_text ? write_text : write_vectors;
  export->is_lines = outlet->type == ORPLE_TYPE_LINES;
  /* Nothing renders the picture, but it tells an engine what the features are made from. */
  export->raster = orple_plan_raster (plan, outlet, 0, 0);
  if (!orple_rect_is_empty (export->options.window))
    orple_export_warn (export, _ ("%s gets all the points or lines, whatever the window"), path);
  if (needs_degrees (export))
    orple_export_warn (export,
                       _ ("%s is written in WGS 84, as GeoJSON cannot name the system; a .gpkg "
                          "file would keep it"),
                       path);
  if (format == &orple_shapefile_format)
    warn_of_old_index (export);
  if (is_text || orple_cartographer (error) != NULL)
    return TRUE;
  g_prefix_error (error, "%s: ", path);
  return FALSE;
}
