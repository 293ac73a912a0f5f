#include "maps/load.h"

#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"
#include "io/format.h"
#include "maps/crs.h"
#include "maps/records.h"
#include "maps/sidecar.h"
#include "maps/text.h"

static const char *const format_names[] = { [ORPLE_VECTORS_GEOJSON] = "GeoJSON",
                                            [ORPLE_VECTORS_GEOPACKAGE] = "GeoPackage",
                                            [ORPLE_VECTORS_SHAPEFILE] = "shapefile",
                                            [ORPLE_VECTORS_TEXT] = N_ ("text") };

static gboolean
recognise (const char *path, int fd, OrpleVectorFormat *format, GError **error)
{
  char start[ORPLE_MAGIC_BYTES + 1] = { 0 };
  const ssize_t n = pread (fd, start, ORPLE_MAGIC_BYTES, 0);
  if (n <= 0)
    return orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: the file is empty"), path);
  if (orple_format_of_content ((const guint8 *) start) != NULL)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s is an image or a grid, not a file of points or lines"), path);
  if (memcmp (start, "PK\3\4", 4) == 0 || memcmp (start, "\x1f\x8b", 2) == 0
      || memcmp (start, "\xd0\xcf\x11\xe0", 4) == 0)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s is an archive or a workbook; unpack it, or save it as CSV"), path);

  ssize_t first = 0;
  while (first < n
         && (start[first] == '\0' || strchr (" \t\r\n\xef\xbb\xbf\xff\xfe", start[first])))
    first++;
  *format = memcmp (start, "\0\0\x27\x0a", 4) == 0                   ? ORPLE_VECTORS_SHAPEFILE
            : g_str_has_prefix (start, "SQLite forma")               ? ORPLE_VECTORS_GEOPACKAGE
            : start[first] == '{' || g_str_has_suffix (path, "json") ? ORPLE_VECTORS_GEOJSON
                                                                     : ORPLE_VECTORS_TEXT;
  return TRUE;
}

const char *
orple_features_format (const char *path)
{
  const int fd = orple_open_regular (path, NULL);
  OrpleVectorFormat format = ORPLE_VECTORS_TEXT;
  const gboolean is_known = fd >= 0 && recognise (path, fd, &format, NULL);
  if (fd >= 0)
    close (fd);
  return is_known ? format_names[format] : NULL;
}

/* The owner counts because warnings name it. */
static GBytes *
identify (const OrpleFile *file, const OrpleQuery *query)
{
  GString *text = g_string_new (NULL);
  g_string_printf (text, "load %d %a %d", query->wish, query->nodata, query->decimal_mark);
  const char *const *columns = query->columns;
  G_STATIC_ASSERT (ORPLE_N_ROLES == 5);
  const char *const words[] = { file->path, query->owner, query->layer, query->crs, columns[0],
                                columns[1], columns[2],   columns[3],   columns[4] };
  for (gsize i = 0; i < G_N_ELEMENTS (words); i++)
    g_string_append_c (g_string_append (text, words[i] != NULL ? words[i] : ""), '\0');
  g_string_append_len (text, g_bytes_get_data (file->identity, NULL),
                       (gssize) g_bytes_get_size (file->identity));
  orple_sidecar_identify (file->path, ".prj", text);
  orple_sidecar_identify (file->path, ".dbf", text);
  return g_string_free_to_bytes (text);
}

/* GeoJSON is in degrees unless it says otherwise, but is often written with metres all the same. */
static gboolean
settle_crs (OrpleHarvest *harvest, GError **error)
{
  OrpleFeatures *features = harvest->features;
  const char *stated = harvest->query->crs;
  g_autofree char *setting
    = orple_query_example (harvest->query, "crs", stated != NULL ? stated : "EPSG:32633");
  if (stated != NULL && !orple_crs_parse (stated, &features->crs, error)) {
    g_prefix_error (error, "%s: ", harvest->path);
    return FALSE;
  }

  const OrpleBounds b = features->bounds;
  if (!features->crs.is_degrees
      || (b.south >= -90 && b.north <= 90 && b.west >= -360 && b.east <= 360))
    return TRUE;
  if (stated != NULL)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s: %s is in degrees, but x is no longitude or y no latitude"),
                       harvest->path, setting);
  features->crs = (OrpleCrs){ 0 };
  orple_harvest_warn (harvest,
                      _ ("the coordinates are not the degrees that the file implies, so their "
                         "system is unknown; name it, as in %s"),
                      setting);
  return TRUE;
}

static OrpleFeatures *
read_features (const OrpleFile *file, OrpleVectorFormat format, const OrpleQuery *query,
               GError **error)
{
  g_auto (OrpleHarvest) harvest = orple_harvest_start (file->path, query);
  const OrpleCartographer *gdal = format != ORPLE_VECTORS_TEXT ? orple_cartographer (error) : NULL;
  if (format != ORPLE_VECTORS_TEXT && gdal == NULL) {
    g_prefix_error (error, "%s: ", file->path);
    return NULL;
  }
  if (!(gdal != NULL ? gdal->read_vectors (file, format, &harvest, error)
                     : orple_read_records (file, &harvest, error))
      || !settle_crs (&harvest, error))
    return NULL;

  if (!harvest.has_heights && query->wish == ORPLE_WANTS_POINTS
      && !orple_query_declines (query, ORPLE_ROLE_Z))
    orple_harvest_warn (&harvest, _ ("the points have no heights"));
  return orple_harvest_finish (&harvest, error);
}

OrpleFeatures *
orple_features_load (const char *path, const OrpleQuery *query, GBytes **identity, GError **error)
{
  g_auto (OrpleFile) file = { 0 };
  const int fd = orple_file_init (&file, path, error);
  if (fd < 0)
    return NULL;
  OrpleVectorFormat format = ORPLE_VECTORS_TEXT;
  const gboolean is_known = recognise (path, fd, &format, error);
  close (fd);
  if (!is_known)
    return NULL;

  g_autoptr (GBytes) own = identify (&file, query);
  OrpleFeatures *features = orple_features_recall (own);
  if (features == NULL) {
    features = read_features (&file, format, query, error);
    if (features != NULL)
      orple_features_remember (own, features);
  }
  if (features != NULL && identity != NULL)
    *identity = g_steal_pointer (&own);
  return features;
}
