/* Sets GDAL up so that a file can make it do nothing but read that file. */
#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_vsi.h>
#include <gdal_frmts.h>
#include <gmodule.h>
#include <pthread.h>

#include "gdal/private.h"

/* GDAL declares these only in a header for C++. */
void RegisterOGRGeoJSON (void);
void RegisterOGRGeoPackage (void);
void RegisterOGRShape (void);

enum { CACHE_BYTES = 64 << 20, MESSAGE_BYTES = 400 };

const char *const orple_gdal_vector_drivers[] = {
  [ORPLE_VECTORS_GEOJSON] = "GeoJSON",
  [ORPLE_VECTORS_GEOPACKAGE] = "GPKG",
  [ORPLE_VECTORS_SHAPEFILE] = "ESRI Shapefile",
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char complaint[MESSAGE_BYTES];
static gboolean was_denied;

static void
note_complaint (CPLErr kind, CPLErrorNum number, const char *message)
{
  if (kind >= CE_Failure && *complaint == '\0')
    g_strlcpy (complaint, message, sizeof complaint);
}

static CPLHTTPResult *
deny (const char *url, CSLConstList options, GDALProgressFunc progress, void *progress_data,
      CPLHTTPFetchWriteFunc write, void *write_data, void *data)
{
  was_denied |= CSLFetchNameValue (options, "CLOSE_PERSISTENT") == NULL;
  CPLHTTPResult *result = CPLCalloc (1, sizeof (CPLHTTPResult));
  result->nStatus = 1;
  return result;
}

static void
set_up (void)
{
  static const char *const settings[][2] = {
    /* Its side files can name any other file or address, and reading may write them. */
    { "GDAL_PAM_ENABLED", "NO" },
    { "CPL_VSIL_CURL_ALLOWED_FILENAME", "none" },
    { "GDAL_NUM_THREADS", "1" },
    { "GDAL_DISABLE_READDIR_ON_OPEN", "YES" },
    { "OGR_GEOJSON_MAX_OBJ_SIZE", "2000" },
    { "OGR_CURRENT_DATE", ORPLE_FIXED_DATE "T00:00:00.000Z" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++)
    CPLSetConfigOption (settings[i][0], settings[i][1]);
  CPLSetErrorHandler (note_complaint);
  CPLHTTPSetFetchCallback (deny, NULL);
  OSRSetPROJEnableNetwork (FALSE);
  GDALSetCacheMax64 (CACHE_BYTES);

  GDALRegister_GTiff ();
  GDALRegister_SRTMHGT ();
  GDALRegister_USGSDEM ();
  RegisterOGRGeoJSON ();
  RegisterOGRGeoPackage ();
  RegisterOGRShape ();
}

OrpleTurn
orple_gdal_take_turn (void)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_mutex_lock (&lock);
  pthread_once (&once, set_up);
  *complaint = '\0';
  was_denied = FALSE;
  return TRUE;
}

void
orple_gdal_end_turn (OrpleTurn turn)
{
  pthread_mutex_unlock (&lock);
}

gboolean
orple_gdal_has_failed (void)
{
  return *complaint != '\0';
}

gboolean
orple_gdal_was_denied (void)
{
  return was_denied;
}

gboolean
orple_gdal_fail (GError **error, const char *what)
{
  g_autofree char *detail = g_strdelimit (g_utf8_make_valid (complaint, -1), "\n", ' ');
  return orple_fail (error, ORPLE_ERROR_FILE, "%s%s%s", what, *detail != '\0' ? ": " : "", detail);
}

/* GDAL takes some names for addresses, archives or the data itself. None starts with "/./". */
GDALDatasetH
orple_gdal_open (const char *path, unsigned kind, const char *const *drivers, GError **error)
{
  g_autofree char *folder = g_path_is_absolute (path) ? g_strdup ("") : g_get_current_dir ();
  g_autofree char *local = g_strconcat ("/.", folder, *folder != '\0' ? "/" : "", path, NULL);
  GDALDatasetH dataset = GDALOpenEx (local, kind | GDAL_OF_READONLY, drivers, NULL, NULL);
  if (dataset == NULL)
    orple_gdal_fail (error, _ ("the file is damaged or incomplete"));
  *complaint = '\0';
  return dataset;
}

GBytes *
orple_gdal_seize (const char *path)
{
  vsi_l_offset length = 0;
  GByte *bytes = VSIGetMemFileBuffer (path, &length, TRUE);
  return bytes != NULL ? g_bytes_new_with_free_func (bytes, length, VSIFree, bytes) : NULL;
}

G_MODULE_EXPORT const OrpleCartographer orple_gdal_cartographer = {
  .parse_crs = orple_gdal_parse_crs,
  .agree = orple_gdal_agree,
  .transform = orple_gdal_transform,
  .print_prj = orple_gdal_print_prj,
  .make_geotiff = orple_gdal_make_geotiff,
  .read_vectors = orple_gdal_read_vectors,
  .write_vectors = orple_gdal_write_vectors,
  .open_grid = orple_gdal_open_grid,
  .read_grid = orple_gdal_read_grid,
  .close_grid = orple_gdal_close_grid,
};
