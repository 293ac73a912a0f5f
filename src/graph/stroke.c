#include "graph/stroke.h"

#include <string.h>

#include "base/error.h"
#include "base/i18n.h"
#include "base/limits.h"

#define REFUSE(...) orple_fail (error, ORPLE_ERROR_GRAPH, __VA_ARGS__)
#define SPACES " \t\r"
#define FARTHEST (INT64_C (1) << 61)

enum { QUARTERS = 4, HUNDREDTHS = 100, LONGEST_QUOTE = 40 };

/* In the order of the ports. */
typedef enum {
  TOOL,
  LEVEL,
  SIZE,
  SOFTNESS,
  OPACITY,
  PRESSURE,
  COLOUR,
  FIRST_INK,
  BASE = FIRST_INK + ORPLE_N_INKS,
  PERIOD,
  ROUGHNESS,
  DIRECTION,
  N_WORDS,
} Word;

#define AMPLITUDE(name, text) \
  ORPLE_NUMBER (name, .initial = "0", .min = -1e6, .max = 1e6, .slider = { 0, 1 }, .help = (text))

const OrplePort *const orple_paintbrush_ports = ORPLE_PORTS (
  ORPLE_CHOICE ("tool", .initial = "brush", .choices = ORPLE_CHOICES ("brush", "eraser", "smooth"),
                .help = N_ ("Whether it paints, uncovers the image, or smooths.")),
  ORPLE_INT ("level", .initial = "0", .min = ORPLE_MIN_LEVEL, .max = ORPLE_MAX_STROKE_LEVEL,
             .help = N_ ("The level in whose pixels the size and the points are.")),
  ORPLE_NUMBER ("size", .initial = "24", .min = 1, .max = ORPLE_MAX_BRUSH, .slider = { 1, 400 },
                .help = N_ ("The width of the stroke.")),
  ORPLE_NUMBER ("softness", .initial = "0", .min = 0, .max = 1,
                .help = N_ ("The share of the stroke that fades out; at 0 its edge is sharp.")),
  ORPLE_NUMBER ("opacity", .initial = "1", .min = 0, .max = 1,
                .help = N_ ("How much it hides of what is below.")),
  ORPLE_CHOICE ("pressure", .initial = "size", .choices = ORPLE_CHOICES ("size", "opacity", "both"),
                .help = N_ ("What the pressure of a pen scales.")),
  ORPLE_COLOUR ("colour", .initial = "white", .help = N_ ("What the textures are multiplied by.")),
  AMPLITUDE ("white", N_ ("The amount of plain colour.")),
  AMPLITUDE ("rock", N_ ("The amount of rock.")),
  AMPLITUDE ("stripes", N_ ("The amount of stripes.")),
  AMPLITUDE ("sawtooth", N_ ("The amount of sawtooth.")),
  AMPLITUDE ("squares", N_ ("The amount of squares.")),
  AMPLITUDE ("image", N_ ("The amount of the image that is wired to 'ink'.")),
  ORPLE_INT ("base", .initial = "auto", .automatic = TRUE, .min = ORPLE_MIN_LEVEL,
             .max = ORPLE_MAX_STROKE_LEVEL,
             .help = N_ ("The level that gives textures their scale; auto is the stroke's.")),
  ORPLE_PERIOD_PORT, ORPLE_ROUGHNESS_PORT, ORPLE_DIRECTION_PORT);

/* Every word but the colour is one number. */
static void
get_words (const OrplePaintbrush *brush, double words[N_WORDS])
{
  words[TOOL] = brush->tool;
  words[LEVEL] = brush->level;
  words[SIZE] = brush->size;
  words[SOFTNESS] = brush->softness;
  words[OPACITY] = brush->opacity;
  words[PRESSURE] = brush->pressure;
  words[COLOUR] = 0;
  memcpy (words + FIRST_INK, brush->ink, sizeof brush->ink);
  words[BASE] = brush->base;
  words[PERIOD] = brush->period;
  words[ROUGHNESS] = brush->roughness;
  words[DIRECTION] = brush->is_horizontal != FALSE;
}

static void
set_words (OrplePaintbrush *brush, const double words[N_WORDS])
{
  brush->tool = (OrpleTool) words[TOOL];
  brush->level = (int) words[LEVEL];
  brush->size = words[SIZE];
  brush->softness = words[SOFTNESS];
  brush->opacity = words[OPACITY];
  brush->pressure = (OrplePressure) words[PRESSURE];
  memcpy (brush->ink, words + FIRST_INK, sizeof brush->ink);
  brush->base = (int) words[BASE];
  brush->period = words[PERIOD];
  brush->roughness = words[ROUGHNESS];
  brush->is_horizontal = words[DIRECTION] != 0;
}

static double
initial_word (Word word)
{
  const OrplePort *port = &orple_paintbrush_ports[word];
  return port->choices != NULL ? 0 : g_ascii_strtod (port->initial, NULL);
}

static char *
quote (const char *text, gsize length)
{
  g_autofree char *valid = g_utf8_make_valid (text, (gssize) MIN (length, LONGEST_QUOTE));
  return g_strconcat (valid, length > LONGEST_QUOTE ? "…" : "", NULL);
}

static gboolean
read_word (char *text, double *words, gboolean *is_given, OrpleColour *colour, GError **error)
{
  char *equals = strchr (text, '=');
  *equals = '\0';
  const int word = orple_ports_find (orple_paintbrush_ports, text);
  if (word < 0) {
    g_autofree char *name = quote (text, strlen (text));
    g_autofree char *hint = orple_ports_suggest (orple_paintbrush_ports, name);
    return REFUSE (_ ("a brush has no '%s'; %s"), name, hint);
  }
  if (is_given[word])
    return REFUSE (_ ("'%s' is given twice"), text);

  g_auto (OrpleValue) value = { 0 };
  if (!orple_value_parse (&value, &orple_paintbrush_ports[word], equals + 1, NULL, error)) {
    g_prefix_error (error, "%s: ", text);
    return FALSE;
  }
  is_given[word] = !value.is_auto;
  words[word] = value.number;
  if (word == COLOUR)
    *colour = value.colour;
  return TRUE;
}

/* Moves `text` on to the first word that has no '='. */
static gboolean
read_brush (OrplePaintbrush *brush, const char **text, GError **error)
{
  double words[N_WORDS];
  gboolean is_given[N_WORDS] = { FALSE };
  for (Word word = 0; word < N_WORDS; word++)
    words[word] = initial_word (word);
  brush->colour = (OrpleColour){ 1, 1, 1, 1 };

  for (*text += strspn (*text, SPACES); memchr (*text, '=', strcspn (*text, SPACES)) != NULL;
       *text += strspn (*text, SPACES)) {
    g_autofree char *word = g_strndup (*text, strcspn (*text, SPACES));
    *text += strlen (word);
    if (!read_word (word, words, is_given, &brush->colour, error))
      return FALSE;
  }

  gboolean has_ink = FALSE;
  for (int ink = 0; ink < ORPLE_N_INKS; ink++)
    has_ink |= is_given[FIRST_INK + ink];
  if (!has_ink)
    words[FIRST_INK + ORPLE_INK_WHITE] = 1;
  if (!is_given[BASE])
    words[BASE] = words[LEVEL];
  set_words (brush, words);
  return TRUE;
}

static gboolean
refuse_word (const char *text, GError **error)
{
  g_autofree char *word = quote (text, strcspn (text, SPACES));
  return REFUSE (_ ("'%s' is out of place; a stroke reads like 'size=24 rock=1 at 10,20 by 5,0'"),
                 word);
}

OrplePaintbrush
orple_paintbrush_default (void)
{
  OrplePaintbrush brush = { 0 };
  orple_paintbrush_parse (&brush, "", NULL);
  return brush;
}

gboolean
orple_paintbrush_parse (OrplePaintbrush *brush, const char *text, GError **error)
{
  return read_brush (brush, &text, error) && (*text == '\0' || refuse_word (text, error));
}

/* A number of any length, as whole pixels and a fraction. */
typedef struct {
  int64_t whole;
  double part;
} Coordinate;

static gboolean
read_coordinate (const char **text, Coordinate *coordinate)
{
  const char *c = *text;
  const int sign = *c == '-' ? -1 : 1;
  c += *c == '-' || *c == '+';
  const char *first = c;
  *coordinate = (Coordinate){ 0 };
  for (; g_ascii_isdigit (*c); c++)
    coordinate->whole
      = coordinate->whole > FARTHEST / 10 ? FARTHEST + 1 : coordinate->whole * 10 + (*c - '0');

  const gboolean has_point = *c == '.';
  double scale = 1;
  for (c += has_point; g_ascii_isdigit (*c); c++) {
    if (scale < 1e15) {
      coordinate->part = coordinate->part * 10 + (*c - '0');
      scale *= 10;
    }
  }
  coordinate->whole *= sign;
  coordinate->part *= sign / scale;
  *text = c;
  return c - first > has_point;
}

/* `dab` arrives as the one before. */
static gboolean
read_point (OrpleStroke *stroke, const char *text, gboolean is_step, OrpleDab *dab, GError **error)
{
  Coordinate numbers[3];
  const char *c = text;
  int n = 0;
  gboolean is_sound = read_coordinate (&c, &numbers[n++]);
  while (is_sound && n < (int) G_N_ELEMENTS (numbers) && *c == ',') {
    c++;
    is_sound = read_coordinate (&c, &numbers[n++]);
  }
  if (!is_sound || n < 2 || strchr (SPACES, *c) == NULL) {
    g_autofree char *word = quote (text, strcspn (text, SPACES));
    return REFUSE (_ ("'%s' is not a point; write x,y or x,y,pressure with no spaces"), word);
  }
  if (ABS (numbers[0].whole) > FARTHEST || ABS (numbers[1].whole) > FARTHEST)
    return REFUSE (_ ("a coordinate is past the limit of 2^61"));

  if (stroke->n_dabs == 0) {
    stroke->x = numbers[0].whole;
    stroke->y = numbers[1].whole;
  }
  dab->x = (is_step ? dab->x + (double) numbers[0].whole : (double) (numbers[0].whole - stroke->x))
           + numbers[0].part;
  dab->y = (is_step ? dab->y + (double) numbers[1].whole : (double) (numbers[1].whole - stroke->y))
           + numbers[1].part;
  if (n > 2)
    dab->pressure = (double) numbers[2].whole + numbers[2].part;

  if (dab->pressure < 0 || dab->pressure > 1)
    return REFUSE (_ ("the pressure of point %d has to be 0 to 1"), stroke->n_dabs + 1);
  if (MAX (fabs (dab->x), fabs (dab->y)) > ORPLE_MAX_STROKE_SPAN)
    return REFUSE (_ ("point %d is more than %d pixels from the first; paint at a coarser level"),
                   stroke->n_dabs + 1, ORPLE_MAX_STROKE_SPAN);
  return TRUE;
}

static gboolean
is_keyword (const char *text, const char *keyword)
{
  return g_str_has_prefix (text, keyword) && strchr (SPACES, text[strlen (keyword)]) != NULL;
}

gboolean
orple_stroke_parse (OrpleStroke *stroke, const char *line, GError **error)
{
  *stroke = (OrpleStroke){ 0 };
  if (!read_brush (&stroke->brush, &line, error))
    return FALSE;
  if (*line != '\0' && !is_keyword (line, "at"))
    return refuse_word (line, error);

  OrpleDab dab = { .pressure = 1 };
  gboolean is_step = FALSE;
  for (int room = 0; *line != '\0'; line += strcspn (line, SPACES), line += strspn (line, SPACES)) {
    if (is_keyword (line, "at") || (is_keyword (line, "by") && stroke->n_dabs > 0)) {
      is_step = is_keyword (line, "by");
      continue;
    }
    if (g_ascii_isalpha (*line))
      return refuse_word (line, error);
    if (stroke->n_dabs == ORPLE_MAX_DABS)
      return REFUSE (_ ("a stroke can have at most %d points"), ORPLE_MAX_DABS);
    if (!read_point (stroke, line, is_step, &dab, error))
      return FALSE;
    if (stroke->n_dabs == room) {
      room = 2 * room + 8;
      stroke->dabs = g_renew (OrpleDab, stroke->dabs, room);
    }
    stroke->dabs[stroke->n_dabs++] = dab;
  }
  return stroke->n_dabs > 0 || REFUSE (_ ("there are no points; end it like 'at 10,20 by 5,0'"));
}

static void
append_number (GString *text, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append (text, g_ascii_formatd (digits, sizeof digits, "%.6g", number + 0.0));
}

static void
append_colour (GString *text, OrpleColour colour)
{
  const double parts[] = { colour.red, colour.green, colour.blue, colour.alpha };
  const int n = colour.alpha < 1 ? 4 : 3;
  gboolean has_codes = TRUE;
  for (int i = 0; i < n; i++)
    has_codes &= parts[i] >= 0 && parts[i] <= 1
                 && fabs (parts[i] * UINT8_MAX - round (parts[i] * UINT8_MAX)) < 1e-4;

  if (n == 3 && orple_colour_is_grey (colour) && (!has_codes || colour.red == 0)) {
    append_number (text, colour.red);
    return;
  }
  g_string_append (text, has_codes ? "#" : "");
  for (int i = 0; i < n; i++) {
    if (has_codes)
      g_string_append_printf (text, "%02x", (unsigned) round (parts[i] * UINT8_MAX));
    else
      append_number (g_string_append (text, i > 0 ? "," : ""), parts[i]);
  }
}

/* Each word is followed by a space. Those that say what goes without saying are left out. */
static GString *
print_words (const OrplePaintbrush *brush)
{
  double words[N_WORDS];
  get_words (brush, words);
  gboolean has_texture = FALSE;
  for (int ink = ORPLE_INK_WHITE + 1; ink < ORPLE_N_INKS; ink++)
    has_texture |= brush->ink[ink] != 0;
  const OrpleColour colour = brush->colour;

  GString *text = g_string_new (NULL);
  for (Word word = 0; word < N_WORDS; word++) {
    const OrplePort *port = &orple_paintbrush_ports[word];
    const double usual = word == BASE        ? brush->level
                         : word == FIRST_INK ? !has_texture
                                             : initial_word (word);
    if (word == COLOUR ? orple_colour_is_grey (colour) && colour.red == 1 && colour.alpha == 1
                       : words[word] == usual)
      continue;
    g_string_append_printf (text, "%s=", port->name);
    if (word == COLOUR)
      append_colour (text, colour);
    else if (port->choices != NULL)
      g_string_append (text, port->choices[(int) words[word]]);
    else
      append_number (text, words[word]);
    g_string_append_c (text, ' ');
  }
  return text;
}

char *
orple_paintbrush_print (const OrplePaintbrush *brush)
{
  return g_strchomp (g_string_free (print_words (brush), FALSE));
}

static int64_t
in_quarters (double length)
{
  return llround (CLAMP (length, -1e15, 1e15) * QUARTERS);
}

static void
append_coordinate (GString *text, int64_t whole, int64_t quarters)
{
  static const char *const fractions[] = { "", ".25", ".5", ".75" };
  whole += quarters / QUARTERS;
  quarters %= QUARTERS;
  if (whole != 0 && quarters != 0 && (whole < 0) != (quarters < 0)) {
    quarters += whole < 0 ? -QUARTERS : QUARTERS;
    whole += whole < 0 ? 1 : -1;
  }
  g_string_append_printf (text, "%s%" G_GINT64_FORMAT "%s", whole < 0 || quarters < 0 ? "-" : "",
                          ABS (whole), fractions[ABS (quarters)]);
}

char *
orple_stroke_print (const OrpleStroke *stroke)
{
  OrplePaintbrush brush = stroke->brush;
  if (brush.tool != ORPLE_TOOL_BRUSH) {
    const OrplePaintbrush plain = orple_paintbrush_default ();
    brush = (OrplePaintbrush){ brush.tool,    brush.level,    brush.size,     brush.softness,
                               brush.opacity, brush.pressure, plain.colour,   { 1 },
                               brush.level,   plain.period,   plain.roughness };
  }

  GString *text = g_string_append (print_words (&brush), "at");
  OrpleDab last = { .pressure = 1 };
  for (int i = 0; i < stroke->n_dabs; last = stroke->dabs[i++]) {
    const OrpleDab dab = stroke->dabs[i];
    g_string_append (text, i == 1 ? " by " : " ");
    append_coordinate (text, i == 0 ? stroke->x : 0, in_quarters (dab.x) - in_quarters (last.x));
    g_string_append_c (text, ',');
    append_coordinate (text, i == 0 ? stroke->y : 0, in_quarters (dab.y) - in_quarters (last.y));
    if (round (dab.pressure * HUNDREDTHS) != round (last.pressure * HUNDREDTHS))
      append_number (g_string_append_c (text, ','), round (dab.pressure * HUNDREDTHS) / HUNDREDTHS);
  }
  return g_string_free (text, FALSE);
}
