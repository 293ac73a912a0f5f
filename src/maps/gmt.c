#include "maps/gmt.h"

#include <string.h>

#include "base/i18n.h"
#include "maps/sample.h"

/* What follows a key such as "@N", up to the next blank outside quotes; or NULL. */
static GPtrArray *
read_values (const char *line, const char *key)
{
  const char *p = strstr (line, key);
  if (p == NULL)
    return NULL;
  GPtrArray *values = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GString) value = g_string_new (NULL);
  gboolean is_quoted = FALSE;
  for (p += strlen (key);; p++) {
    if (*p == '\0' || (!is_quoted && (*p == '|' || g_ascii_isspace (*p)))) {
      g_ptr_array_add (values, orple_text_decode (value->str, value->len));
      g_string_truncate (value, 0);
      if (*p != '|')
        return values;
    } else if (*p == '"') {
      is_quoted = !is_quoted;
    } else {
      p += *p == '\\' && p[1] != '\0';
      g_string_append_c (value, *p);
    }
  }
}

/* A code says more than WKT, and that more than a PROJ string. */
static void
read_crs (OrpleGmt *gmt, const char *line)
{
  static const char *const keys[] = { "@Je", "@Jw", "@Jp" };
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    g_autoptr (GPtrArray) values = read_values (line, keys[i]);
    if (values != NULL && (gmt->crs == NULL || i == 0 || *gmt->crs == '+')) {
      g_free (gmt->crs);
      gmt->crs = g_ptr_array_steal_index (values, 0);
    }
  }
}

gboolean
orple_gmt_start (OrpleGmt *gmt, OrpleText *text, GError **error)
{
  *gmt = (OrpleGmt){ g_ptr_array_new_with_free_func (g_free), .z_attribute = ORPLE_NO_COLUMN,
                     .sigma_attribute = ORPLE_NO_COLUMN, .z = NAN, .sigma = NAN };
  GError *why = NULL;
  gboolean is_ogr = FALSE;
  for (const char *line = NULL; (line = orple_text_line (text, &why)) != NULL;) {
    line = orple_skip_blanks (line);
    is_ogr |= strstr (line, "@VGMT") != NULL;
    if ((*line != '#' && *line != '\0') || strstr (line, "FEATURE_DATA") != NULL)
      break;
    if (!is_ogr)
      continue;
    GPtrArray *names = read_values (line, "@N");
    if (names != NULL)
      g_ptr_array_extend_and_steal (gmt->names, names);
    gmt->has_points |= strstr (line, "@GPOINT") != NULL || strstr (line, "@GMULTIPOINT") != NULL;
    read_crs (gmt, line);
  }
  if (why != NULL)
    g_propagate_error (error, why);
  return why == NULL;
}

void
orple_gmt_clear (OrpleGmt *gmt)
{
  g_clear_pointer (&gmt->names, g_ptr_array_unref);
  g_clear_pointer (&gmt->crs, g_free);
}

static int
claim (const OrpleGmt *gmt, OrpleQuery *query, OrpleRole role)
{
  const char *wanted = query->columns[role];
  const int attribute = wanted != NULL ? orple_find_column (gmt->names, wanted)
                                       : orple_guess_column (gmt->names, role);
  if (attribute != ORPLE_NO_COLUMN)
    query->columns[role] = "none";
  return attribute;
}

void
orple_gmt_claim (OrpleGmt *gmt, OrpleQuery *query)
{
  gmt->z_attribute = claim (gmt, query, ORPLE_ROLE_Z);
  gmt->sigma_attribute = claim (gmt, query, ORPLE_ROLE_SIGMA);
}

static gboolean
read_number (const OrpleText *text, OrpleCell cell, double *number, GError **error)
{
  if (orple_cell_read (cell, (OrpleNotation){ '.' }, number) <= ORPLE_CELL_MISSING)
    return TRUE;
  g_autofree char *excerpt = orple_text_excerpt (cell.start, cell.length);
  return orple_text_fail (text, error, _ ("'%s' is not a number"), excerpt);
}

gboolean
orple_gmt_read_segment (OrpleGmt *gmt, const OrpleText *text, const char *line, GError **error)
{
  /* The parts and holes of one feature share its attributes. */
  if (gmt->z_attribute != ORPLE_NO_COLUMN)
    return TRUE;
  gmt->z = NAN;
  const char *option = strstr (line, "-Z");
  while (option != NULL && strchr ("> \t", option[-1]) == NULL)
    option = strstr (option + 1, "-Z");
  if (option == NULL)
    return TRUE;
  const char *value = orple_skip_blanks (option + strlen ("-Z"));
  return read_number (text, (OrpleCell){ value, strcspn (value, " \t") }, &gmt->z, error);
}

static gboolean
read_attribute (const OrpleText *text, const GPtrArray *values, int attribute, double *number,
                GError **error)
{
  if (attribute == ORPLE_NO_COLUMN)
    return TRUE;
  const char *value = attribute < (int) values->len ? g_ptr_array_index (values, attribute) : "";
  return read_number (text, (OrpleCell){ value, strlen (value) }, number, error);
}

gboolean
orple_gmt_read_comment (OrpleGmt *gmt, const OrpleText *text, const char *line, GError **error)
{
  g_autoptr (GPtrArray) values = gmt->names->len > 0 ? read_values (line, "@D") : NULL;
  return values == NULL
         || (read_attribute (text, values, gmt->z_attribute, &gmt->z, error)
             && read_attribute (text, values, gmt->sigma_attribute, &gmt->sigma, error));
}
