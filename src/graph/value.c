#include "graph/value.h"

#include <string.h>

#include "base/error.h"
#include "base/i18n.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "graph/strokes.h"
#include "graph/tree.h"

#define REFUSE(...) orple_fail (error, ORPLE_ERROR_GRAPH, __VA_ARGS__)

static const OrplePort any_number = ORPLE_NUMBER ("");

gboolean
orple_number_parse (const char *text, double *number)
{
  if (*text == '\0' || text[strspn (text, "0123456789+-.eE")] != '\0')
    return FALSE;
  char *end = NULL;
  *number = g_ascii_strtod (text, &end);
  return *end == '\0' && isfinite (*number);
}

char *
orple_number_print (double number)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  if (g_ascii_strtod (g_ascii_formatd (text, sizeof text, "%.15g", number), NULL) != number)
    g_ascii_dtostr (text, sizeof text, number);
  return g_strdup (text);
}

gboolean
orple_bool_parse (const char *text, gboolean *truth)
{
  static const char *const words[] = { "false", "true", "no", "yes", "off", "on", "0", "1", NULL };
  g_autofree char *lower = g_ascii_strdown (text, -1);
  const int index = orple_names_find (words, lower);
  *truth = index % 2 == 1;
  return index >= 0;
}

gboolean
orple_colour_is_grey (OrpleColour colour)
{
  return colour.red == colour.green && colour.green == colour.blue;
}

static gboolean
parse_number (const OrplePort *port, const char *text, double *number, GError **error)
{
  if (!orple_number_parse (text, number)) {
    g_autofree char *pointed = g_strdelimit (g_strdup (text), ",", '.');
    if (orple_number_parse (pointed, number))
      return REFUSE (_ ("'%s' is not a number; use a decimal point and no commas"), text);
    return port->automatic ? REFUSE (_ ("'%s' is neither a number nor auto"), text)
                           : REFUSE (_ ("'%s' is not a number"), text);
  }
  if (port->type == ORPLE_TYPE_INT && *number != floor (*number))
    return REFUSE (_ ("%s is not a whole number"), text);
  if (*number < port->min || *number > port->max) {
    g_autofree char *range = orple_port_describe_range (port);
    return REFUSE (_ ("%s is out of range; it has to be %s"), text, range);
  }
  return TRUE;
}

/* A list is written in brackets, or bare with commas between its items. */
static OrpleTree *
parse_list (const char *text, GError **error)
{
  g_autoptr (OrpleTree) list = NULL;
  if (*text == '[') {
    list = orple_tree_parse (text, strlen (text), NULL, NULL);
  } else {
    list = orple_tree_new (ORPLE_TREE_LIST);
    g_auto (GStrv) items = g_strsplit (text, ",", ORPLE_MAX_LIST + 1);
    for (char **item = items; *item != NULL; item++)
      orple_tree_append (list, orple_tree_new_text (g_strstrip (*item)));
  }

  if (list == NULL || list->kind != ORPLE_TREE_LIST)
    REFUSE (_ ("'%s' is not a list; write it like [1, 2, 3]"), text);
  else if (orple_tree_length (list) > ORPLE_MAX_LIST)
    REFUSE (_ ("a list can have at most %d items"), ORPLE_MAX_LIST);
  else
    return g_steal_pointer (&list);
  return NULL;
}

static gboolean
parse_numbers (const OrplePort *port, const char *text, GArray *numbers, GError **error)
{
  g_autoptr (OrpleTree) list = parse_list (text, error);
  for (guint i = 0; i < orple_tree_length (list); i++) {
    g_autofree char *item = orple_tree_to_text (orple_tree_at (list, i));
    double number = 0;
    if (!parse_number (port, item, &number, error))
      return FALSE;
    g_array_append_val (numbers, number);
  }
  return list != NULL;
}

static gboolean
parse_hex_colour (const char *digits, OrpleColour *colour)
{
  const gsize n = strlen (digits);
  if ((n != 3 && n != 4 && n != 6 && n != 8) || strspn (digits, "0123456789abcdefABCDEF") != n)
    return FALSE;

  const gsize each = n > 4 ? 2 : 1;
  double parts[4] = { 0, 0, 0, 1 };
  for (gsize i = 0; i < n; i += each) {
    const int code
      = 16 * g_ascii_xdigit_value (digits[i]) + g_ascii_xdigit_value (digits[i + each - 1]);
    parts[i / each] = code / 255.0;
  }
  *colour = (OrpleColour){ parts[0], parts[1], parts[2], parts[3] };
  return TRUE;
}

static gboolean
parse_colour (const char *text, OrpleColour *colour, GError **error)
{
  static const struct {
    const char *name;
    OrpleColour colour;
  } named[] = {
    { "black", { 0, 0, 0, 1 } },       { "white", { 1, 1, 1, 1 } },
    { "grey", { 0.5, 0.5, 0.5, 1 } },  { "gray", { 0.5, 0.5, 0.5, 1 } },
    { "red", { 1, 0, 0, 1 } },         { "green", { 0, 1, 0, 1 } },
    { "blue", { 0, 0, 1, 1 } },        { "cyan", { 0, 1, 1, 1 } },
    { "magenta", { 1, 0, 1, 1 } },     { "yellow", { 1, 1, 0, 1 } },
    { "transparent", { 0, 0, 0, 0 } },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (named); i++) {
    if (g_ascii_strcasecmp (text, named[i].name) == 0) {
      *colour = named[i].colour;
      return TRUE;
    }
  }
  if (*text == '#' && parse_hex_colour (text + 1, colour))
    return TRUE;

  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (double));
  const guint n = parse_numbers (&any_number, text, numbers, NULL) ? numbers->len : 0;
  if (n != 1 && n != 3 && n != 4)
    return REFUSE (_ ("'%s' is not a colour; write \"#ff8800\" in quotes, [1, 0.5, 0], one number "
                      "for a grey, or a name such as white"),
                   text);

  static const OrplePort light = ORPLE_NUMBER ("", .min = -ORPLE_MAX_LIGHT, .max = ORPLE_MAX_LIGHT);
  if (!parse_numbers (&light, text, g_array_set_size (numbers, 0), error))
    return FALSE;
  const double *part = &g_array_index (numbers, double, 0);
  *colour = n == 1 ? (OrpleColour){ part[0], part[0], part[0], 1 }
                   : (OrpleColour){ part[0], part[1], part[2], n == 4 ? part[3] : 1 };
  return (colour->alpha >= 0 && colour->alpha <= 1)
         || REFUSE (_ ("the alpha of '%s' has to be 0 to 1"), text);
}

/* A stop is [position, colour], or a colour alone, which keeps the position that `stop` has. */
static gboolean
parse_stop (const OrpleTree *item, OrpleStop *stop, GError **error)
{
  static const OrplePort position_port = ORPLE_NUMBER ("", .min = 0, .max = 1);

  if (orple_tree_length (item) == 2) {
    g_autofree char *position = orple_tree_to_text (orple_tree_at (item, 0));
    if (!parse_number (&position_port, position, &stop->position, error))
      return FALSE;
    item = orple_tree_at (item, 1);
  }
  g_autofree char *colour = orple_tree_to_text (item);
  return parse_colour (colour, &stop->colour, error);
}

static gboolean
parse_ramp (const char *text, GArray *stops, GError **error)
{
  g_autoptr (OrpleTree) list = parse_list (text, error);
  if (list == NULL)
    return FALSE;
  const guint n = orple_tree_length (list);
  if (n < 2)
    return REFUSE (_ ("a ramp needs two colours or more, such as [black, white]"));

  for (guint i = 0; i < n; i++) {
    OrpleStop stop = { .position = i / (n - 1.0) };
    if (!parse_stop (orple_tree_at (list, i), &stop, error))
      return FALSE;
    if (i > 0 && stop.position < g_array_index (stops, OrpleStop, i - 1).position)
      return REFUSE (_ ("the positions in a ramp have to rise from one stop to the next"));
    g_array_append_val (stops, stop);
  }
  return TRUE;
}

static gboolean
parse_strokes (const char *text, const OrpleStrokes **strokes, GError **error)
{
  g_autoptr (OrpleTree) list
    = *text == '[' ? orple_tree_parse (text, strlen (text), NULL, NULL) : NULL;
  *strokes = list != NULL ? orple_tree_to_strokes (list) : orple_strokes_parse (text);
  return orple_strokes_check (*strokes, error);
}

static gboolean
parse_choice (const OrplePort *port, const char *text, double *index, GError **error)
{
  /* A graph's input may leave the choices to the port that it feeds. */
  if (port->choices == NULL)
    return TRUE;
  *index = orple_names_find (port->choices, text);
  if (*index >= 0)
    return TRUE;
  g_autofree char *hint = orple_suggest (text, port->choices);
  return REFUSE (_ ("'%s' is not a choice; %s"), text, hint);
}

static gboolean
parse_constant_image (OrpleValue *value, const char *text, GError **error)
{
  value->type = orple_number_parse (text, &value->number) ? ORPLE_TYPE_NUMBER : ORPLE_TYPE_COLOUR;
  if (value->type == ORPLE_TYPE_NUMBER)
    return parse_colour (text, &value->colour, error);
  return parse_colour (text, &value->colour, NULL)
         || REFUSE (_ ("'%s' is neither a number nor a colour; a picture is wired under 'in', "
                       "from a node such as load"),
                    text);
}

static gboolean
parse_path (const char *text, const char *folder, char **path, GError **error)
{
  if (*text == '\0')
    return REFUSE (_ ("the file name is empty"));
  const gboolean as_given
    = folder == NULL || g_str_equal (folder, ".") || g_path_is_absolute (text);
  *path = as_given ? g_strdup (text) : g_build_filename (folder, text, NULL);
  return TRUE;
}

/* Names may have commas, so without brackets there is one name to a line. */
static gboolean
parse_paths (const char *text, const char *folder, GStrv *paths, GError **error)
{
  const gboolean is_list = *text == '[' && g_str_has_suffix (text, "]");
  g_autoptr (OrpleTree) list = is_list ? orple_tree_parse (text, strlen (text), NULL, NULL) : NULL;
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  const guint n = list != NULL ? orple_tree_length (list) : g_strv_length (lines);
  *paths = g_new0 (char *, n + 1);

  for (guint i = 0; i < n; i++) {
    const char *name = list != NULL ? orple_tree_at (list, i)->text : lines[i];
    if (name == NULL)
      return REFUSE (_ ("a list of files is written like [a.jpg, b.jpg]"));
    if (!parse_path (name, folder, &(*paths)[i], error))
      return FALSE;
  }
  return n > 0 || REFUSE (_ ("the list of files is empty"));
}

/* Those of a curve, or keys. */
static gboolean
parse_points (OrpleType type, const char *text, GArray *numbers, GError **error)
{
  g_autoptr (OrpleTree) list = parse_list (text, error);
  if (list == NULL)
    return FALSE;
  for (guint i = 0; i < orple_tree_length (list); i++) {
    g_autofree char *point = orple_tree_to_text (orple_tree_at (list, i));
    if (!parse_numbers (&any_number, point, numbers, error))
      return FALSE;
  }

  gboolean is_sound = numbers->len >= (type == ORPLE_TYPE_KEYS ? 2 : 4) && numbers->len % 2 == 0;
  for (guint i = 2; is_sound && i < numbers->len; i += 2)
    is_sound = g_array_index (numbers, double, i) > g_array_index (numbers, double, i - 2);
  if (!is_sound && type == ORPLE_TYPE_KEYS)
    return REFUSE (
      _ ("keys are pairs of a frame and a value, from early to late, such as [[0, 1], [48, 2.5]]"));
  return is_sound
         || REFUSE (_ ("a curve is two points or more from left to right, such as [[0, 0], [0.5, "
                       "0.6], [1, 1]]"));
}

gboolean
orple_value_parse (OrpleValue *value, const OrplePort *port, const char *text, const char *folder,
                   GError **error)
{
  *value = (OrpleValue){ .type = port->type };
  gboolean truth = FALSE;

  switch (port->type) {
  case ORPLE_TYPE_IMAGE:
    return parse_constant_image (value, text, error);
  case ORPLE_TYPE_NUMBER:
  case ORPLE_TYPE_INT:
    value->is_auto = port->automatic && g_str_equal (text, "auto");
    return value->is_auto || parse_number (port, text, &value->number, error);
  case ORPLE_TYPE_BOOL:
    if (!orple_bool_parse (text, &truth))
      return REFUSE (_ ("'%s' is neither true nor false"), text);
    value->number = truth;
    return TRUE;
  case ORPLE_TYPE_CHOICE:
    return parse_choice (port, text, &value->number, error);
  case ORPLE_TYPE_COLOUR:
    return parse_colour (text, &value->colour, error);
  case ORPLE_TYPE_RAMP:
    value->stops = g_array_new (FALSE, FALSE, sizeof (OrpleStop));
    return parse_ramp (text, value->stops, error);
  case ORPLE_TYPE_NUMBERS:
    value->numbers = g_array_new (FALSE, FALSE, sizeof (double));
    return parse_numbers (port, text, value->numbers, error);
  case ORPLE_TYPE_TEXT:
    value->text = g_strdup (text);
    return TRUE;
  case ORPLE_TYPE_STROKES:
    return parse_strokes (text, &value->strokes, error);
  case ORPLE_TYPE_PATH:
    return parse_path (text, folder, &value->text, error);
  case ORPLE_TYPE_PATHS:
    return parse_paths (text, folder, &value->paths, error);
  case ORPLE_TYPE_CURVE:
  case ORPLE_TYPE_KEYS:
    value->numbers = g_array_new (FALSE, FALSE, sizeof (double));
    return parse_points (port->type, text, value->numbers, error);
  case ORPLE_TYPE_DOTS:
    return REFUSE (_ ("dots cannot be a constant; wire a fractal-seed node under 'in'"));
  case ORPLE_TYPE_POINTS:
    return REFUSE (_ ("points cannot be a constant; wire a load-points node under 'in'"));
  case ORPLE_TYPE_LINES:
    return REFUSE (_ ("lines cannot be a constant; wire a load-lines node under 'in'"));
  case ORPLE_TYPE_TABLE:
    return REFUSE (_ ("a table cannot be a constant; wire it under 'in'"));
  case ORPLE_TYPE_STACK:
    return REFUSE (
      _ ("a stack cannot be a constant; wire it under 'in', from a node such as load-stack"));
  case ORPLE_TYPE_PYRAMID:
  case ORPLE_N_TYPES:
    break;
  }
  return REFUSE (_ ("a pyramid cannot be a constant; wire it under 'in'"));
}

void
orple_value_clear (OrpleValue *value)
{
  g_clear_pointer (&value->text, g_free);
  g_clear_pointer (&value->paths, g_strfreev);
  g_clear_pointer (&value->numbers, g_array_unref);
  g_clear_pointer (&value->stops, g_array_unref);
  orple_strokes_unref (g_steal_pointer (&value->strokes));
}
