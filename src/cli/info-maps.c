#include "cli/info-maps.h"

#include "base/i18n.h"
#include "cli/terminal.h"
#include "maps/crs.h"
#include "maps/load.h"

typedef struct {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
} Number;

static Number
print_number (double value)
{
  Number number;
  g_ascii_formatd (number.text, sizeof number.text, "%.12g", value);
  return number;
}

G_GNUC_PRINTF (2, 3)
static void
print_entry (const char *term, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  orple_print_entry (term, text, ORPLE_INFO_COLUMN);
}

static void
write_numbers (OrpleJson *json, const char *key, const double *numbers, int n)
{
  if (!isfinite (numbers[0])) {
    orple_json_text (json, key, NULL);
    return;
  }
  orple_json_array (json, key);
  for (int i = 0; i < n; i++)
    orple_json_number (json, NULL, numbers[i]);
  orple_json_end (json);
}

/* The region is written as the port of that name takes it. */
static void
tell_place (OrpleBounds b, OrpleCrs crs, OrpleJson *json)
{
  g_autofree char *system = orple_crs_describe (crs);
  const int code = orple_crs_epsg_code (crs);
  if (json != NULL) {
    write_numbers (json, "region", (const double[]){ b.west, b.east, b.south, b.north }, 4);
    orple_json_text (json, "crs", system);
    orple_json_number (json, "epsg", code != 0 ? code : (double) NAN);
  } else if (isfinite (b.west)) {
    print_entry (_ ("region"), "%s/%s/%s/%s", print_number (b.west).text,
                 print_number (b.east).text, print_number (b.south).text,
                 print_number (b.north).text);
    print_entry (_ ("CRS"), "%s", system != NULL ? system : _ ("unknown"));
  }
}

static void
tell_heights (double lowest, double highest, OrpleJson *json)
{
  if (json != NULL)
    write_numbers (json, "heights", (const double[]){ lowest, highest }, 2);
  else if (!isnan (lowest))
    print_entry (_ ("heights"), _ ("%s to %s"), print_number (lowest).text,
                 print_number (highest).text);
}

void
orple_tell_georeference (const OrpleHeader *header, OrpleJson *json)
{
  const OrpleGeo geo = header->geo;
  const OrpleCoding coding = header->coding;
  const gboolean is_placed = orple_geo_is_known (&geo);
  tell_place (is_placed ? orple_geo_bounds (geo, header->size) : ORPLE_NO_BOUNDS, geo.crs, json);

  if (json != NULL) {
    write_numbers (json, "cell",
                   (const double[]){ is_placed ? fabs (geo.dx) : (double) NAN, fabs (geo.dy) }, 2);
    if (coding.has_nodata && isnan (coding.nodata))
      orple_json_text (json, "nodata", "nan");
    else
      orple_json_number (json, "nodata", coding.has_nodata ? coding.nodata : (double) NAN);
  } else {
    if (is_placed)
      print_entry (_ ("cell"), "%s x %s", print_number (fabs (geo.dx)).text,
                   print_number (fabs (geo.dy)).text);
    if (header->is_turned)
      print_entry (_ ("georeference"), "%s", _ ("turned or warped, so not used"));
    if (coding.has_nodata)
      print_entry (_ ("nodata"), "%s", print_number (coding.nodata).text);
  }

  const double white = orple_header_white (header);
  const gboolean is_scaled
    = white > 1 && coding.scale != 0 && (coding.scale != 1 || coding.offset != 0);
  tell_heights (is_scaled ? coding.offset : (double) NAN, coding.offset + coding.scale * white,
                json);
}

gboolean
orple_tell_features (const char *path, OrpleJson *json, GError **error)
{
  const OrpleQuery query = { ORPLE_WANTS_EITHER, .nodata = NAN };
  g_autoptr (OrpleFeatures) features = orple_features_load (path, &query, NULL, error);
  const char *format = features != NULL ? orple_features_format (path) : NULL;
  if (features == NULL)
    return FALSE;

  const guint n_lines = features->starts->len;
  const guint n_vertices = features->vertices->len;
  const OrpleTraits traits = orple_features_traits (features);
  if (json != NULL) {
    orple_json_object (json, NULL);
    orple_json_text (json, "file", path);
    orple_json_text (json, "format", format);
    orple_json_number (json, "lines", n_lines);
    orple_json_number (json, "points", n_vertices);
    orple_json_bool (json, "sigma", traits.has_sigmas);
  } else {
    orple_print_paragraph (path);
    print_entry (_ ("format"), "%s", _ (format));
    if (n_lines > 0)
      print_entry (_ ("lines"), "%u", n_lines);
    print_entry (n_lines > 0 ? _ ("vertices") : _ ("points"), "%u%s", n_vertices,
                 traits.has_sigmas ? _ (", with sigma") : "");
  }
  tell_place (features->bounds, features->crs, json);
  tell_heights (traits.lowest, traits.highest, json);
  if (json != NULL)
    orple_json_end (json);
  else if (!traits.has_heights)
    print_entry (_ ("heights"), "%s", features->hint != NULL ? features->hint : _ ("none"));
  orple_print_warnings (features->warnings);
  return TRUE;
}
