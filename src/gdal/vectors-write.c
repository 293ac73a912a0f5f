/* Makes GeoJSON files, shapefiles and GeoPackages in memory. */
#include <cpl_string.h>
#include <cpl_vsi.h>

#include "gdal/private.h"

#define STEM "/vsimem/features"

enum { NO_FIELD = -1 };

typedef struct {
  const OrpleFeatures *features;
  OrpleTraits traits;
  OGRwkbGeometryType type;
  OGRLayerH layer;
  int z_field, sigma_field;
} Writer;

static int
add_field (OGRLayerH layer, const char *name)
{
  OGRFieldDefnH field = OGR_Fld_Create (name, OFTReal);
  OGR_L_CreateField (layer, field, TRUE);
  OGR_Fld_Destroy (field);
  return OGR_L_FindFieldIndex (layer, name, TRUE);
}

static void
set_field (OGRFeatureH feature, int field, double value)
{
  if (field != NO_FIELD && isnan (value))
    OGR_F_SetFieldNull (feature, field);
  else if (field != NO_FIELD)
    OGR_F_SetFieldDouble (feature, field, value);
}

/* A height goes into an attribute where a feature has just one, and into its vertices if all have
 * one. */
static gboolean
write_feature (const Writer *writer, OrpleLine line)
{
  const OrpleTraits traits = orple_line_traits (line);
  const gboolean is_solid = wkbHasZ (writer->type) && !traits.lacks_heights;
  OGRGeometryH geometry = OGR_G_CreateGeometry (wkbFlatten (writer->type));
  for (guint i = 0; i < line.n; i++) {
    const OrpleVertex *vertex = &line.vertices[i];
    if (is_solid)
      OGR_G_AddPoint (geometry, vertex->x, vertex->y, vertex->z);
    else
      OGR_G_AddPoint_2D (geometry, vertex->x, vertex->y);
  }

  g_auto (OGRFeatureH) feature = OGR_F_Create (OGR_L_GetLayerDefn (writer->layer));
  OGR_F_SetGeometryDirectly (feature, geometry);
  set_field (feature, writer->z_field, traits.has_slopes ? (double) NAN : line.vertices[0].z);
  set_field (feature, writer->sigma_field, line.vertices[0].sigma);
  return OGR_L_CreateFeature (writer->layer, feature) == OGRERR_NONE;
}

static gboolean
write_layer (Writer *writer, gboolean is_lines)
{
  const OrpleFeatures *features = writer->features;
  writer->z_field = writer->traits.has_heights ? add_field (writer->layer, "z") : NO_FIELD;
  writer->sigma_field = writer->traits.has_sigmas ? add_field (writer->layer, "sigma") : NO_FIELD;
  for (guint i = 0; i < (is_lines ? features->starts->len : features->vertices->len); i++) {
    const OrpleLine line = is_lines ? orple_features_line (features, i)
                                    : (OrpleLine){ orple_features_vertex (features, i), 1 };
    if (line.n > 0 && !write_feature (writer, line))
      return FALSE;
  }
  return TRUE;
}

static gboolean
write_dataset (const char *path, const OrpleFeatures *features, gboolean is_lines, const char *name,
               OrpleVectorFormat format)
{
  g_auto (GDALDatasetH) dataset = GDALCreate (
    GDALGetDriverByName (orple_gdal_vector_drivers[format]), path, 0, 0, 0, GDT_Unknown, NULL);
  if (dataset == NULL)
    return FALSE;

  Writer writer
    = { features, orple_features_traits (features), is_lines ? wkbLineString : wkbPoint };
  if (writer.traits.has_slopes || (writer.traits.has_heights && !writer.traits.lacks_heights))
    writer.type = wkbSetZ (writer.type);
  g_auto (OGRSpatialReferenceH) system = orple_gdal_system_of (features->crs);
  if (system == NULL && format == ORPLE_VECTORS_GEOPACKAGE)
    system = OSRNewSpatialReference ("LOCAL_CS[\"Undefined Cartesian SRS\"]");
  static const char *const shapefile_options[] = { "DBF_DATE_LAST_UPDATE=" ORPLE_FIXED_DATE, NULL };
  writer.layer = GDALDatasetCreateLayer (
    dataset, name, system, writer.type,
    format == ORPLE_VECTORS_SHAPEFILE ? (char **) shapefile_options : NULL);
  if (writer.layer == NULL)
    return FALSE;

  const gboolean is_transaction = GDALDatasetStartTransaction (dataset, FALSE) == OGRERR_NONE;
  return write_layer (&writer, is_lines)
         && (!is_transaction || GDALDatasetCommitTransaction (dataset) == OGRERR_NONE);
}

static void
clear_part (OrplePart *part)
{
  g_bytes_unref (part->content);
}

GArray *
orple_gdal_write_vectors (const OrpleFeatures *features, gboolean is_lines, const char *layer,
                          OrpleVectorFormat format, GError **error)
{
  ORPLE_GDAL_TURN;
  static const char *const suffixes[][5] = {
    [ORPLE_VECTORS_GEOJSON] = { ".geojson" },
    [ORPLE_VECTORS_GEOPACKAGE] = { ".gpkg" },
    [ORPLE_VECTORS_SHAPEFILE] = { ".shp", ".shx", ".dbf" },
  };
  g_autofree char *first = g_strconcat (STEM, suffixes[format][0], NULL);
  const gboolean is_written = write_dataset (first, features, is_lines, layer, format);

  g_autoptr (GArray) parts = g_array_new (FALSE, FALSE, sizeof (OrplePart));
  g_array_set_clear_func (parts, (GDestroyNotify) clear_part);
  for (const char *const *suffix = suffixes[format]; *suffix != NULL; suffix++) {
    g_autofree char *path = g_strconcat (STEM, *suffix, NULL);
    OrplePart part = { .content = orple_gdal_seize (path) };
    g_strlcpy (part.suffix, *suffix, sizeof part.suffix);
    if (part.content != NULL)
      g_array_append_val (parts, part);
  }
  VSIUnlink (STEM ".prj");
  if (is_written && parts->len > 0 && !orple_gdal_has_failed ())
    return g_steal_pointer (&parts);
  orple_gdal_fail (error, _ ("cannot write"));
  return NULL;
}
