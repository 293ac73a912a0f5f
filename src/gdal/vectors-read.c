/* Reads one layer of a GeoJSON file, shapefile or GeoPackage. */
#include <cpl_vsi.h>
#include <inttypes.h>
#include <string.h>

#include "gdal/private.h"
#include "maps/decimal.h"
#include "maps/sidecar.h"
#include "maps/text.h"

#define RECODED "/vsimem/recoded.geojson"

typedef struct {
  OrpleHarvest *harvest;
  OGRLayerH layer;
  GPtrArray *names; /* of its attributes */
  int z_field, sigma_field;
  gboolean has_vertex_heights;
  double z, sigma; /* of the feature at hand */
  int64_t n_points_for_lines;
} Reader;

static gboolean
is_of_points (OGRwkbGeometryType type)
{
  return wkbFlatten (type) == wkbPoint || wkbFlatten (type) == wkbMultiPoint;
}

static gboolean
suits (OGRLayerH layer, OrpleWish wish)
{
  const OGRwkbGeometryType type = OGR_L_GetGeomType (layer);
  return type != wkbNone
         && (wish == ORPLE_WANTS_EITHER || wkbFlatten (type) == wkbUnknown
             || is_of_points (type) == (wish == ORPLE_WANTS_POINTS));
}

/* The one that is named, or else the only one, or the only one of the right kind. */
static OGRLayerH
choose_layer (GDALDatasetH dataset, OrpleHarvest *harvest, GError **error)
{
  const OrpleQuery *query = harvest->query;
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  int n_suited = 0;
  int chosen = 0;
  for (int i = 0; i < GDALDatasetGetLayerCount (dataset); i++) {
    OGRLayerH layer = GDALDatasetGetLayer (dataset, i);
    g_ptr_array_add (names, g_utf8_make_valid (OGR_L_GetName (layer), -1));
    if (suits (layer, query->wish) && n_suited++ == 0)
      chosen = i;
  }
  if (names->len == 0) {
    orple_fail (error, ORPLE_ERROR_FILE, _ ("the file has no layer of points or lines"));
    return NULL;
  }

  g_autofree char *list = orple_list_names (names);
  g_autofree char *setting = orple_query_example (query, "layer", names->pdata[chosen]);
  if (query->layer != NULL)
    chosen = orple_find_column (names, query->layer);
  if (chosen == ORPLE_NO_COLUMN)
    orple_fail (error, ORPLE_ERROR_FILE, _ ("there is no layer '%s'; the file has: %s"),
                query->layer, list);
  else if (query->layer != NULL || names->len == 1
           || (n_suited == 1 && query->wish != ORPLE_WANTS_EITHER))
    return GDALDatasetGetLayer (dataset, chosen);
  else if (query->wish != ORPLE_WANTS_EITHER)
    orple_fail (error, ORPLE_ERROR_FILE, _ ("which layer? Choose one of %s, as in %s"), list,
                setting);
  else {
    orple_harvest_warn (harvest, _ ("this is the layer '%s', one of: %s"),
                        (const char *) names->pdata[chosen], list);
    return GDALDatasetGetLayer (dataset, chosen);
  }
  return NULL;
}

static gboolean
read_vertices (Reader *reader, OGRGeometryH geometry, GError **error)
{
  const gboolean takes_own = reader->has_vertex_heights && OGR_G_Is3D (geometry);
  reader->harvest->starts_line = TRUE;
  for (int i = 0, n = OGR_G_GetPointCount (geometry); i < n; i++) {
    OrpleVertex vertex = { .sigma = reader->sigma };
    OGR_G_GetPoint (geometry, i, &vertex.x, &vertex.y, &vertex.z);
    vertex.z = takes_own ? vertex.z : reader->z;
    if (!orple_harvest_add (reader->harvest, vertex, 0, error))
      return FALSE;
  }
  return TRUE;
}

/* GDAL bounds how deep collections nest. */
static gboolean
read_geometry (Reader *reader, OGRGeometryH geometry, GError **error)
{
  const OGRwkbGeometryType type = wkbFlatten (OGR_G_GetGeometryType (geometry));
  if (type == wkbPoint && reader->harvest->is_lines) {
    reader->n_points_for_lines++;
    return TRUE;
  }
  if (type == wkbPoint || type == wkbLineString)
    return read_vertices (reader, geometry, error);
  for (int i = 0; i < OGR_G_GetGeometryCount (geometry); i++) {
    if (!read_geometry (reader, OGR_G_GetGeometryRef (geometry, i), error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
is_numeric (OGRFieldDefnH field)
{
  const OGRFieldType type = OGR_Fld_GetType (field);
  return type == OFTReal || type == OFTInteger || type == OFTInteger64;
}

/* Numbers are often kept as text. */
static gboolean
read_field (const Reader *reader, OGRFeatureH feature, int field, double *number, GError **error)
{
  *number = NAN;
  if (field == ORPLE_NO_COLUMN || !OGR_F_IsFieldSetAndNotNull (feature, field))
    return TRUE;
  if (is_numeric (OGR_F_GetFieldDefnRef (feature, field))) {
    *number = OGR_F_GetFieldAsDouble (feature, field);
    return TRUE;
  }
  const char mark = reader->harvest->query->decimal_mark;
  const char *text = OGR_F_GetFieldAsString (feature, field);
  const OrpleNotation notation = { mark == ',' ? ',' : '.', mark != 0 };
  if (orple_cell_read ((OrpleCell){ text, strlen (text) }, notation, number) <= ORPLE_CELL_MISSING)
    return TRUE;
  g_autofree char *excerpt = orple_text_excerpt (text, strlen (text));
  return orple_fail (error, ORPLE_ERROR_FILE, _ ("'%s' in the attribute '%s' is not a number"),
                     excerpt, (const char *) g_ptr_array_index (reader->names, field));
}

static gboolean
read_feature (Reader *reader, OGRFeatureH feature, GError **error)
{
  OGRGeometryH geometry = OGR_F_GetGeometryRef (feature);
  if (geometry == NULL || OGR_G_IsEmpty (geometry)) {
    reader->harvest->n_without_place++;
    return TRUE;
  }
  g_auto (OGRGeometryH) straight
    = OGR_G_HasCurveGeometry (geometry, FALSE) ? OGR_G_GetLinearGeometry (geometry, 0, NULL) : NULL;
  return read_field (reader, feature, reader->z_field, &reader->z, error)
         && read_field (reader, feature, reader->sigma_field, &reader->sigma, error)
         && read_geometry (reader, straight != NULL ? straight : geometry, error);
}

/* What the layer's vertices say of heights. Programs write 0 where they have none. */
typedef struct {
  gboolean has_heights, has_slopes, has_lines;
} Relief;

static Relief
survey_relief (OGRLayerH layer)
{
  const OGRwkbGeometryType type = OGR_L_GetGeomType (layer);
  Relief relief = { .has_lines = wkbFlatten (type) != wkbUnknown && !is_of_points (type) };
  while (!relief.has_slopes && (wkbHasZ (type) || type == wkbUnknown)) {
    g_auto (OGRFeatureH) feature = OGR_L_GetNextFeature (layer);
    if (feature == NULL)
      break;
    OGRGeometryH geometry = OGR_F_GetGeometryRef (feature);
    OGREnvelope3D box = { 0 };
    if (geometry != NULL)
      OGR_G_GetEnvelope3D (geometry, &box);
    relief.has_lines |= geometry != NULL && OGR_G_GetDimension (geometry) > 0;
    relief.has_heights |= fabs (box.MinZ) > 0 || fabs (box.MaxZ) > 0;
    relief.has_slopes |= box.MinZ < box.MaxZ && relief.has_lines;
  }
  OGR_L_ResetReading (layer);
  return relief;
}

/* With no telling name, points take their only attribute of numbers. Lines may be break lines. */
static gboolean
guess_height_field (Reader *reader, GError **error)
{
  const OrpleQuery *query = reader->harvest->query;
  g_autoptr (GPtrArray) numeric = g_ptr_array_new ();
  int last = ORPLE_NO_COLUMN;
  for (int i = 0; i < (int) reader->names->len; i++) {
    if (is_numeric (OGR_FD_GetFieldDefn (OGR_L_GetLayerDefn (reader->layer), i))
        && i != reader->sigma_field && !orple_name_is_of_counter (reader->names->pdata[i])) {
      g_ptr_array_add (numeric, reader->names->pdata[i]);
      last = i;
    }
  }
  if (numeric->len == 0 || query->wish == ORPLE_WANTS_EITHER)
    return TRUE;

  g_autofree char *list = orple_list_names (numeric);
  g_autofree char *setting = orple_query_example (query, "z", numeric->pdata[0]);
  if (reader->harvest->is_lines)
    reader->harvest->features->hint = g_strdup_printf (
      _ ("to take heights from an attribute (%s), name it, as in %s"), list, setting);
  else if (numeric->len > 1)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("which attribute has the heights? Choose one of %s, as in %s"), list,
                       setting);
  else {
    reader->z_field = last;
    orple_harvest_warn (reader->harvest, _ ("took the attribute '%s' for the heights"), list);
  }
  return TRUE;
}

static gboolean
choose_fields (Reader *reader, GError **error)
{
  OrpleHarvest *harvest = reader->harvest;
  const OrpleQuery *query = harvest->query;
  OGRFeatureDefnH fields = OGR_L_GetLayerDefn (reader->layer);
  const int n = OGR_FD_GetFieldCount (fields);
  for (int i = 0; i < n; i++) {
    const char *name = OGR_Fld_GetNameRef (OGR_FD_GetFieldDefn (fields, i));
    g_ptr_array_add (reader->names, orple_text_decode (name, strlen (name)));
  }
  if (!orple_query_column (query, ORPLE_ROLE_Z, reader->names, n, &reader->z_field, error)
      || !orple_query_column (query, ORPLE_ROLE_SIGMA, reader->names, n, &reader->sigma_field,
                              error))
    return FALSE;

  const Relief relief = survey_relief (reader->layer);
  if (query->wish == ORPLE_WANTS_EITHER)
    harvest->is_lines = relief.has_lines;
  if (query->columns[ORPLE_ROLE_Z] == NULL) {
    reader->has_vertex_heights
      = relief.has_slopes || (relief.has_heights && reader->z_field == ORPLE_NO_COLUMN);
    if (!reader->has_vertex_heights && reader->z_field == ORPLE_NO_COLUMN
        && !guess_height_field (reader, error))
      return FALSE;
  }
  harvest->has_heights = reader->has_vertex_heights || reader->z_field != ORPLE_NO_COLUMN;
  return TRUE;
}

static gboolean
read_layer (Reader *reader, GError **error)
{
  for (int64_t number = 1;; number++) {
    g_auto (OGRFeatureH) feature = OGR_L_GetNextFeature (reader->layer);
    if (orple_gdal_has_failed () && !orple_gdal_was_denied ())
      orple_gdal_fail (error, _ ("the file is damaged or incomplete"));
    else if (feature == NULL)
      break;
    else if (read_feature (reader, feature, error))
      continue;
    g_prefix_error (error, _ ("feature %" PRId64 ": "), number);
    return FALSE;
  }

  const int64_t n = reader->n_points_for_lines;
  if (n > 0 && reader->harvest->features->vertices->len == 0)
    return orple_fail (error, ORPLE_ERROR_FILE, _ ("the file has points, where lines are needed"));
  if (n > 0)
    orple_harvest_warn (reader->harvest,
                        NGETTEXT ("skipped %" PRId64 " point among the lines",
                                  "skipped %" PRId64 " points among the lines", n),
                        n);
  return TRUE;
}

/* GDAL reads JSON in UTF-8 only. */
static GDALDatasetH
open_recoded (const OrpleFile *file, const char *const *drivers)
{
  g_autoptr (OrpleText) text = orple_text_open (file, NULL);
  VSILFILE *copy = VSIFOpenL (RECODED, "wb");
  for (const char *line = NULL; text != NULL && (line = orple_text_line (text, NULL)) != NULL;) {
    g_autofree char *decoded = orple_text_decode (line, strlen (line));
    VSIFWriteL (decoded, 1, strlen (decoded), copy);
    VSIFWriteL ("\n", 1, 1, copy);
  }
  VSIFCloseL (copy);
  return GDALOpenEx (RECODED, GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers, NULL, NULL);
}

static gboolean
read_dataset (const OrpleFile *file, OrpleVectorFormat format, OrpleHarvest *harvest,
              GError **error)
{
  g_autofree char *index = orple_sidecar_find (file->path, ".shx");
  if (format == ORPLE_VECTORS_SHAPEFILE && index == NULL)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("a shapefile needs its .shx and .dbf files beside it"));

  const char *const drivers[] = { orple_gdal_vector_drivers[format], NULL };
  g_autoptr (GError) why = NULL;
  g_auto (GDALDatasetH) dataset = orple_gdal_open (file->path, GDAL_OF_VECTOR, drivers, &why);
  if (dataset == NULL && format == ORPLE_VECTORS_GEOJSON)
    dataset = open_recoded (file, drivers);
  if (dataset == NULL) {
    g_propagate_error (error, g_steal_pointer (&why));
    return FALSE;
  }

  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  Reader reader = { harvest, choose_layer (dataset, harvest, error), names };
  if (reader.layer == NULL || !choose_fields (&reader, error) || !read_layer (&reader, error))
    return FALSE;

  g_autofree char *setting = orple_query_example (harvest->query, "crs", "EPSG:32633");
  if (!orple_gdal_was_denied ())
    harvest->features->crs = orple_gdal_crs_of (OGR_L_GetSpatialRef (reader.layer));
  else if (harvest->query->crs == NULL)
    orple_harvest_warn (harvest,
                        _ ("its coordinate system is a link, which Orple does not follow; name "
                           "the system, as in %s"),
                        setting);
  return TRUE;
}

gboolean
orple_gdal_read_vectors (const OrpleFile *file, OrpleVectorFormat format, OrpleHarvest *harvest,
                         GError **error)
{
  ORPLE_GDAL_TURN;
  const gboolean is_read = read_dataset (file, format, harvest, error);
  VSIUnlink (RECODED);
  if (!is_read)
    g_prefix_error (error, "%s: ", file->path);
  return is_read;
}
