#include "io/format.h"

#include <string.h>

#include "base/error.h"
#include "base/i18n.h"

const char *const orple_compression_names[] = { "none", "lzw", "deflate", NULL };

#define RECORDS_FORMAT(title, prj, ...) \
  { \
    .name = (title), .suffixes = (const char *const[]){ __VA_ARGS__, NULL }, \
    .content = ORPLE_HOLDS_RECORDS, .has_prj = (prj) \
  }

const OrpleFormat orple_csv_format = RECORDS_FORMAT ("CSV", TRUE, ".csv");
const OrpleFormat orple_xyz_format = RECORDS_FORMAT ("XYZ", TRUE, ".xyz");
const OrpleFormat orple_gmt_format = RECORDS_FORMAT ("GMT", FALSE, ".gmt");
const OrpleFormat orple_geojson_format = RECORDS_FORMAT ("GeoJSON", FALSE, ".geojson");
const OrpleFormat orple_geopackage_format = RECORDS_FORMAT ("GeoPackage", FALSE, ".gpkg");
const OrpleFormat orple_shapefile_format = RECORDS_FORMAT ("shapefile", TRUE, ".shp");

static const OrpleFormat *const formats[] = {
  &orple_png_format,        &orple_jpeg_format, &orple_tiff_format,     &orple_exr_format,
  &orple_ascii_grid_format, &orple_srtm_format, &orple_usgs_dem_format, &orple_csv_format,
  &orple_xyz_format,        &orple_gmt_format,  &orple_geojson_format,  &orple_geopackage_format,
  &orple_shapefile_format,
};

const OrpleFormat *
orple_format_of_content (const guint8 *start)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (formats[i]->recognise != NULL && formats[i]->recognise (start))
      return formats[i];
  }
  return NULL;
}

static const OrpleFormat *
find_by_suffix (const char *path)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *suffix = g_ascii_strdown (dot != NULL ? dot : "", -1);
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (g_strv_contains (formats[i]->suffixes, suffix))
      return formats[i];
  }
  return NULL;
}

const OrpleFormat *
orple_format_of_suffix (const char *path)
{
  const OrpleFormat *format = find_by_suffix (path);
  return format != NULL && format->read != NULL ? format : NULL;
}

static gboolean
is_written (const OrpleFormat *format)
{
  return format->start != NULL || format->content == ORPLE_HOLDS_RECORDS;
}

const OrpleFormat *
orple_format_of_name (const char *path, GError **error)
{
  const OrpleFormat *format = find_by_suffix (path);
  if (format != NULL && is_written (format))
    return format;

  g_autoptr (GString) known = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (is_written (formats[i]))
      g_string_append_printf (known, "%s%s", i > 0 ? ", " : "", formats[i]->suffixes[0]);
  }
  orple_fail (error, ORPLE_ERROR_USAGE,
              _ ("%s: Orple writes no such format; end the name with one of %s"), path, known->str);
  return NULL;
}

char *
orple_format_list (void)
{
  GString *list = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (formats) && formats[i]->read != NULL; i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", formats[i]->name);
  return g_string_free (list, FALSE);
}

char *
orple_header_print_range (const OrpleHeader *header)
{
  const OrpleCoding coding = header->coding;
  char low[G_ASCII_DTOSTR_BUF_SIZE];
  char high[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd (low, sizeof low, "%.12g", coding.offset);
  g_ascii_formatd (high, sizeof high, "%.12g",
                   coding.offset + coding.scale * orple_header_white (header));
  return g_strjoin (" ", low, high, NULL);
}
