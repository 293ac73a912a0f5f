#include "maps/crs.h"

#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/i18n.h"
#include "base/module.h"
#include "maps/sidecar.h"
#include "maps/text.h"

enum { LONGEST_PRJ = 1 << 20 };

const OrpleCartographer *
orple_cartographer (GError **error)
{
  return orple_module_symbol ("gdal", "orple_gdal_cartographer", error);
}

gboolean
orple_crs_parse (const char *text, OrpleCrs *crs, GError **error)
{
  const OrpleCartographer *gdal = orple_cartographer (error);
  if (gdal == NULL)
    return FALSE;
  g_autofree char *excerpt = orple_text_excerpt (text, strcspn (text, "\n"));
  return gdal->parse_crs (text, crs)
         || orple_fail (error, ORPLE_ERROR_FILE,
                        _ ("'%s' is no coordinate system of a map; give a code such as "
                           "EPSG:32633, WKT or a PROJ string"),
                        excerpt);
}

gboolean
orple_crs_read_beside (const char *path, OrpleCrs *crs, GError **error)
{
  *crs = (OrpleCrs){ 0 };
  g_autofree char *sidecar = orple_sidecar_find (path, ".prj");
  if (sidecar == NULL || orple_cartographer (NULL) == NULL)
    return TRUE;
  g_auto (OrpleFile) file = { 0 };
  const int fd = orple_file_init (&file, sidecar, error);
  if (fd < 0)
    return FALSE;
  close (fd);

  g_autoptr (OrpleText) text = orple_text_open (&file, error);
  g_autoptr (GString) content = g_string_new (NULL);
  for (const char *line = NULL;
       text != NULL && content->len < LONGEST_PRJ && (line = orple_text_line (text, NULL)) != NULL;)
    g_string_append_printf (content, "%s\n", line);
  g_autofree char *decoded = g_strstrip (orple_text_decode (content->str, content->len));
  if (text != NULL && (*decoded == '\0' || orple_crs_parse (decoded, crs, error)))
    return TRUE;
  if (text != NULL)
    g_prefix_error (error, "%s: ", sidecar);
  return FALSE;
}

OrpleCrs
orple_crs_wgs84 (void)
{
  return (
    OrpleCrs){ g_intern_static_string (
                 "GEOGCRS[\"WGS 84\",DATUM[\"World Geodetic System 1984\",ELLIPSOID[\"WGS 84\","
                 "6378137,298.257223563]],CS[ellipsoidal,2],AXIS[\"latitude\",north],"
                 "AXIS[\"longitude\",east],ANGLEUNIT[\"degree\",0.0174532925199433],"
                 "ID[\"EPSG\",4326]]"),
               .is_degrees = TRUE };
}

gboolean
orple_crs_agree (OrpleCrs a, OrpleCrs b)
{
  if (a.wkt == NULL || b.wkt == NULL || a.wkt == b.wkt)
    return TRUE;
  const OrpleCartographer *gdal = orple_cartographer (NULL);
  return gdal != NULL && gdal->agree (a, b);
}

gboolean
orple_crs_fits_prj (OrpleCrs crs, OrpleCrs read)
{
  if (orple_crs_agree (crs, read))
    return TRUE;
  const OrpleCartographer *gdal = orple_cartographer (NULL);
  g_autofree char *text = gdal != NULL ? gdal->print_prj (crs) : NULL;
  OrpleCrs written = { 0 };
  return text != NULL && gdal->parse_crs (text, &written) && orple_crs_agree (written, read);
}

/* In WKT 2, the code of the whole system is its last item. */
int
orple_crs_epsg_code (OrpleCrs crs)
{
  static const char key[] = "ID[\"EPSG\",";
  const char *item = crs.wkt != NULL ? g_strrstr (crs.wkt, key) : NULL;
  char *end = NULL;
  const gint64 code = item != NULL ? g_ascii_strtoll (item + strlen (key), &end, 10) : 0;
  return item != NULL && (g_str_equal (end, "]]") || g_str_has_prefix (end, "],REMARK["))
           ? (int) code
           : 0;
}

char *
orple_crs_describe (OrpleCrs crs)
{
  const char *quote = crs.wkt != NULL ? strchr (crs.wkt, '"') : NULL;
  if (quote == NULL)
    return NULL;
  g_autofree char *name = g_utf8_make_valid (quote + 1, (gssize) strcspn (quote + 1, "\""));
  const int code = orple_crs_epsg_code (crs);
  if (code != 0)
    return g_strdup_printf ("%s (EPSG:%d)", name, code);
  return g_strdup (g_str_equal (name, "unknown") ? _ ("a system without a name") : name);
}
