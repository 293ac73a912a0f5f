#include "maps/print.h"

#include "maps/crs.h"
#include "maps/decimal.h"

enum { BUFFER_BYTES = 1 << 18 };

typedef struct {
  OrpleTextStyle style;
  OrpleTraits traits;
  GString *text;
  OrpleDraft *draft;
} Printer;

static void
print_gmt_header (GString *text, OrpleCrs crs, gboolean is_lines)
{
  g_string_append_printf (text, "# @VGMT1.0 @G%s\n", is_lines ? "LINESTRING" : "POINT");
  if (orple_crs_epsg_code (crs) != 0) {
    g_string_append_printf (text, "# @Je%d\n", orple_crs_epsg_code (crs));
  } else if (crs.wkt != NULL) {
    g_autoptr (GString) escaped = g_string_new (crs.wkt);
    g_string_replace (escaped, "\\", "\\\\", 0);
    g_string_replace (escaped, "\"", "\\\"", 0);
    g_string_append_printf (text, "# @Jw\"%s\"\n", g_strdelimit (escaped->str, "\r\n", ' '));
  }
}

static void
print_header (const Printer *printer, OrpleCrs crs, gboolean is_lines)
{
  if (printer->style == ORPLE_STYLE_GMT)
    print_gmt_header (printer->text, crs, is_lines);
  if (printer->style == ORPLE_STYLE_CSV)
    g_string_append_printf (printer->text, "%sx,y%s%s\n", is_lines ? "line," : "",
                            printer->traits.has_heights ? ",z" : "",
                            printer->traits.has_sigmas ? ",sigma" : "");
  else if (printer->traits.has_sigmas)
    g_string_append (printer->text, "# x y z sigma\n");
  if (printer->style == ORPLE_STYLE_GMT)
    g_string_append (printer->text, "# FEATURE_DATA\n");
}

/* One that was read from a grid is a float, which fewer digits tell. */
static void
print_height (GString *text, double height)
{
  if (fabs (height) < ORPLE_LEAST_BLANK && (double) (float) height == height)
    orple_append_float (text, (float) height);
  else
    orple_append_double (text, height);
}

static gboolean
flush (const Printer *printer, GError **error)
{
  const gboolean is_written = orple_draft_append (
    printer->draft, (const guint8 *) printer->text->str, printer->text->len, error);
  g_string_truncate (printer->text, 0);
  return is_written;
}

static gboolean
print_vertices (const Printer *printer, OrpleLine line, const char *prefix, GError **error)
{
  GString *text = printer->text;
  const gboolean is_csv = printer->style == ORPLE_STYLE_CSV;
  const char gap = is_csv ? ',' : ' ';
  const int n_more = printer->traits.has_sigmas ? 2 : printer->traits.has_heights ? 1 : 0;
  for (const OrpleVertex *vertex = line.vertices; vertex < line.vertices + line.n; vertex++) {
    const double more[] = { vertex->z, vertex->sigma };
    orple_append_double (g_string_append (text, prefix), vertex->x);
    orple_append_double (g_string_append_c (text, gap), vertex->y);
    for (int i = 0; i < n_more; i++) {
      g_string_append_c (text, gap);
      if (!is_csv || !isnan (more[i]))
        print_height (text, more[i]);
    }
    g_string_append_c (text, '\n');
    if (text->len >= BUFFER_BYTES && !flush (printer, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
print_line (const Printer *printer, OrpleLine line, guint index, GError **error)
{
  const OrpleTraits traits = orple_line_traits (line);
  g_autofree char *prefix
    = printer->style == ORPLE_STYLE_CSV ? g_strdup_printf ("%u,", index + 1) : g_strdup ("");
  if (printer->style == ORPLE_STYLE_GMT)
    g_string_append_c (printer->text, '>');
  if (printer->style == ORPLE_STYLE_GMT && !traits.lacks_heights && !traits.has_slopes)
    print_height (g_string_append (printer->text, " -Z"), traits.lowest);
  if (printer->style == ORPLE_STYLE_GMT || (printer->style == ORPLE_STYLE_XYZ && index > 0))
    g_string_append_c (printer->text, '\n');
  return print_vertices (printer, line, prefix, error);
}

gboolean
orple_features_print (const OrpleFeatures *features, gboolean is_lines, OrpleTextStyle style,
                      OrpleDraft *draft, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  const Printer printer = { style, orple_features_traits (features), text, draft };
  print_header (&printer, features->crs, is_lines);

  for (guint i = 0; is_lines && i < features->starts->len; i++) {
    const OrpleLine line = orple_features_line (features, i);
    if (line.n > 0 && !print_line (&printer, line, i, error))
      return FALSE;
  }
  const guint n_points = is_lines ? 0 : features->vertices->len;
  return (n_points == 0
          || print_vertices (&printer, (OrpleLine){ orple_features_vertex (features, 0), n_points },
                             "", error))
         && flush (&printer, error);
}
