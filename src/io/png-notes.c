#include "io/png-notes.h"

#include "maps/crs.h"
#include "maps/decimal.h"

static char range_key[] = "Height range";
static char place_key[] = "Georeference"; /* the numbers of OrpleGeo, then the size */
static char system_key[] = "CRS";

static const char *
find_text (png_const_structp png, png_infop info, const char *key)
{
  png_textp texts = NULL;
  for (int i = png_get_text (png, info, &texts, NULL) - 1; i >= 0; i--) {
    if (g_str_equal (texts[i].key, key))
      return texts[i].text;
  }
  return NULL;
}

static gboolean
read_numbers (const char *text, double *numbers, int n)
{
  for (int i = 0; text != NULL && i < n; i++) {
    char *end = NULL;
    numbers[i] = g_ascii_strtod (text, &end);
    text = end != text && fabs (numbers[i]) < ORPLE_LEAST_BLANK ? end : NULL;
  }
  return text != NULL && *text == '\0';
}

void
orple_png_read_notes (png_const_structp png, png_infop info, OrpleHeader *header)
{
  double v[6];
  if (header->packing.channels < 3 && read_numbers (find_text (png, info, range_key), v, 2)
      && v[0] < v[1]) {
    header->is_data = TRUE;
    header->coding
      = (OrpleCoding){ (v[1] - v[0]) / orple_largest_code (header->packing.depth), v[0] };
  }

  /* An editor that crops a picture keeps its texts. */
  if (!read_numbers (find_text (png, info, place_key), v, 6) || !isnormal (v[2]) || !isnormal (v[3])
      || v[4] != (double) header->size.width || v[5] != (double) header->size.height
      || header->orientation != 1)
    return;
  header->geo = (OrpleGeo){ v[0], v[1], v[2], v[3] };
  const char *system = find_text (png, info, system_key);
  if (system != NULL)
    orple_crs_parse (system, &header->geo.crs, NULL);
}

static void
add_text (png_structp png, png_infop info, char *key, char *text)
{
  png_set_text (png, info, &(png_text){ PNG_TEXT_COMPRESSION_NONE, key, text }, 1);
}

void
orple_png_write_notes (png_structp png, png_infop info, const OrpleHeader *header)
{
  if (header->coding.scale != 0) {
    g_autofree char *range = orple_header_print_range (header);
    add_text (png, info, range_key, range);
  }
  if (header->coding.has_nodata)
    png_set_tRNS (png, info, NULL, 0,
                  &(png_color_16){ .gray = (png_uint_16) header->coding.nodata });
  if (!orple_geo_is_known (&header->geo))
    return;

  const OrpleGeo geo = header->geo;
  const double numbers[]
    = { geo.x, geo.y, geo.dx, geo.dy, (double) header->size.width, (double) header->size.height };
  g_autoptr (GString) text = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    orple_append_double (g_string_append (text, i > 0 ? " " : ""), numbers[i]);
  add_text (png, info, place_key, text->str);

  if (orple_crs_epsg_code (geo.crs) != 0)
    g_string_printf (text, "EPSG:%d", orple_crs_epsg_code (geo.crs));
  else if (geo.crs.wkt != NULL)
    g_string_assign (text, geo.crs.wkt);
  if (geo.crs.wkt != NULL)
    add_text (png, info, system_key, text->str);
}
