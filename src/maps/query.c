#include "maps/query.h"

#include <string.h>

#include "base/error.h"
#include "base/i18n.h"

enum { MOST_LISTED = 20 };

const char *const orple_role_names[ORPLE_N_ROLES] = { "x", "y", "z", "sigma", "line" };

#define LONGITUDES "lon longitude long lng lond decimallongitude laenge lange "
#define LATITUDES "lat latitude latd decimallatitude breite "

/* The likeliest first. The orders for x and y match, so that a file with two pairs gives one. */
static const char *const usual_names[ORPLE_N_ROLES] = {
  [ORPLE_ROLE_X]
  = " x easting eastings east rechtswert ostwert rechts ost este " LONGITUDES "e rw ",
  [ORPLE_ROLE_Y]
  = " y northing northings north hochwert nordwert hoch nord norte " LATITUDES "n hw ",
  [ORPLE_ROLE_Z] = " z elevation elev ele height heights orthoheight orthometricheight altitude "
                   "alt contourelevation contourelev "
                   "contour isoline isohypse zvalue hohe hoehe hoogte "
                   "altura cota quota level rl h depth tiefe bathymetry topo dem value ",
  [ORPLE_ROLE_SIGMA] = " sigma sigmaz zsigma sd sdz std stdz stdev stddev stderr uncertainty ",
  [ORPLE_ROLE_LINE] = " line lineid segment segmentid part track ",
};

/* Lower-case ASCII words with a space on each side, and without a unit in brackets. */
static char *
words_of (const char *name)
{
  g_autofree char *ascii = g_str_to_ascii (name, "C");
  GString *words = g_string_new (" ");
  for (const char *p = ascii; *p != '\0' && (words->len == 1 || strchr ("([", *p) == NULL); p++) {
    if (g_ascii_isalnum (*p))
      g_string_append_c (words, g_ascii_tolower (*p));
    else if (words->str[words->len - 1] != ' ')
      g_string_append_c (words, ' ');
  }
  if (words->str[words->len - 1] != ' ')
    g_string_append_c (words, ' ');
  return g_string_free (words, FALSE);
}

/* Words that say no more than the unit or the system. */
static gboolean
is_filler (const char *word)
{
  g_autofree char *spaced = g_strconcat (" ", word, " ", NULL);
  return strstr (" m ft km metres meters feet deg degrees dd coord coords coordinate koordinate "
                 "pos position point utm gk gps wgs84 wgs 84 in msl asl amsl masl nn nhn wert "
                 "ground surface ",
                 spaced)
         != NULL;
}

/* The place of a name in a list, or -1. */
static ptrdiff_t
rank_in (const char *list, const char *name)
{
  g_autofree char *words = words_of (name);
  g_auto (GStrv) parts = g_strsplit (words, " ", -1);
  g_autoptr (GString) core = g_string_new (" ");
  for (char **part = parts; *part != NULL; part++)
    g_string_append (core, is_filler (*part) ? "" : *part);
  if (g_str_has_suffix (core->str, "coord"))
    g_string_truncate (core, core->len - strlen ("coord"));
  const char *found = strstr (list, g_string_append_c (core, ' ')->str);
  return found != NULL ? found - list : -1;
}

int
orple_guess_column (const GPtrArray *names, OrpleRole role)
{
  int best = ORPLE_NO_COLUMN;
  ptrdiff_t best_rank = PTRDIFF_MAX;
  for (guint i = 0; i < names->len; i++) {
    const ptrdiff_t rank = rank_in (usual_names[role], g_ptr_array_index (names, i));
    if (rank >= 0 && rank < best_rank) {
      best = (int) i;
      best_rank = rank;
    }
  }
  return best;
}

gboolean
orple_name_is_of_degrees (const char *name)
{
  return rank_in (" " LONGITUDES LATITUDES, name) >= 0;
}

gboolean
orple_name_is_of_counter (const char *name)
{
  return rank_in ("  id fid gid objectid ogcfid cat no nr num number index name p pt pnt ptid pid "
                  "pointid punkt punktnr punktnummer station row unnamed0 ",
                  name)
         >= 0;
}

int
orple_find_column (const GPtrArray *names, const char *name)
{
  guint index = 0;
  if (g_ptr_array_find_with_equal_func ((GPtrArray *) names, name, g_str_equal, &index))
    return (int) index;

  g_autofree char *valid = g_utf8_make_valid (name, -1);
  g_autofree char *wanted = words_of (valid);
  for (guint i = 0; strlen (wanted) > 1 && i < names->len; i++) {
    g_autofree char *words = words_of (g_ptr_array_index (names, i));
    if (g_str_equal (words, wanted))
      return (int) i;
  }
  return ORPLE_NO_COLUMN;
}

gboolean
orple_query_declines (const OrpleQuery *query, OrpleRole role)
{
  return role > ORPLE_ROLE_Y && g_strcmp0 (query->columns[role], "none") == 0;
}

gboolean
orple_query_column (const OrpleQuery *query, OrpleRole role, const GPtrArray *names, int n,
                    int *column, GError **error)
{
  const char *wanted = query->columns[role];
  *column = wanted == NULL ? orple_guess_column (names, role) : orple_find_column (names, wanted);
  if (wanted == NULL || *column != ORPLE_NO_COLUMN || orple_query_declines (query, role))
    return TRUE;

  gint64 number = 0;
  if (n > 0 && g_ascii_string_to_signed (wanted, 10, 1, n, &number, NULL)) {
    *column = (int) number - 1;
    return TRUE;
  }
  g_autofree char *setting = orple_query_example (query, orple_role_names[role], wanted);
  g_autofree char *list = orple_list_names (names);
  if (n == 0)
    return orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: the file has no attributes"), setting);
  if (names->len == 0)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s: the columns have no names; give a number from 1 to %d"), setting, n);
  return orple_fail (error, ORPLE_ERROR_FILE,
                     _ ("%s: there is no such column; give a number from 1 to %d, or one of: %s"),
                     setting, n, list);
}

char *
orple_query_example (const OrpleQuery *query, const char *port, const char *value)
{
  const char *usual = query->wish == ORPLE_WANTS_LINES ? "lines" : "points";
  g_autofree char *word
    = strpbrk (value, " ()[]$`'\";&|<>*?") != NULL ? g_shell_quote (value) : g_strdup (value);
  return g_strdup_printf ("%s.%s=%s", query->owner != NULL ? query->owner : usual, port, word);
}

char *
orple_list_names (const GPtrArray *names)
{
  GString *list = g_string_new (NULL);
  for (guint i = 0; i < MIN (names->len, MOST_LISTED); i++)
    g_string_append_printf (list, "%s%.60s", i > 0 ? ", " : "",
                            (const char *) g_ptr_array_index (names, i));
  g_autofree char *cut
    = g_string_free (g_string_append (list, names->len > MOST_LISTED ? ", ..." : ""), FALSE);
  return g_strdelimit (g_utf8_make_valid (cut, -1), "\n\r", ' ');
}
