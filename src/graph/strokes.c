#include "graph/strokes.h"

#include <string.h>

#include "base/i18n.h"

/* In pixels of a stroke's level: what smoothing its edge adds, and the narrowest that is drawn. */
enum { FRINGE = 2, THINNEST = 8 };

static const OrpleReach nowhere = { INFINITY, INFINITY, -INFINITY, -INFINITY };

static OrpleReach
join (OrpleReach a, OrpleReach b)
{
  return (OrpleReach){ MIN (a.left, b.left), MIN (a.top, b.top), MAX (a.right, b.right),
                       MAX (a.bottom, b.bottom) };
}

static gboolean
meets (OrpleReach a, OrpleReach b)
{
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/* `part` counts from (x, y), in pixels of `level`. */
static OrpleReach
reach_at (int64_t x, int64_t y, OrpleReach part, int level)
{
  const double slack = ldexp (fabs ((double) x) + fabs ((double) y), -50);
  const double scale = ldexp (1, level);
  return (OrpleReach){ ((double) x + (part.left - slack)) * scale,
                       ((double) y + (part.top - slack)) * scale,
                       ((double) x + (part.right + slack)) * scale,
                       ((double) y + (part.bottom + slack)) * scale };
}

static void
take_in_stroke (OrpleStrokes *link)
{
  const OrpleStroke *stroke = &link->stroke;
  const OrplePaintbrush *brush = &stroke->brush;
  const double radius = brush->size / 2 + FRINGE;
  OrpleReach part = nowhere;
  for (const OrpleDab *dab = stroke->dabs; dab < stroke->dabs + stroke->n_dabs; dab++)
    part = join (
      part, (OrpleReach){ dab->x - radius, dab->y - radius, dab->x + radius, dab->y + radius });
  link->reach = link->leapt_reach = reach_at (stroke->x, stroke->y, part, brush->level);

  const int64_t origin[] = { stroke->x, stroke->y };
  link->start_key
    = orple_key_add_bytes (link->before != NULL ? link->before->key : (OrpleKey){ 0 },
                           (const guint8 *) link->line, strstr (link->line, "at ") - link->line);
  link->start_key = orple_key_add_bytes (link->start_key, (const guint8 *) origin, sizeof origin);

  link->home
    = MAX (brush->level - (brush->size < THINNEST) - (2 * brush->size < THINNEST), ORPLE_MIN_LEVEL);
  link->leapt_homes = orple_levels_of (link->home);
  link->homes |= link->leapt_homes;
  link->n_strokes++;
  link->n_smoothing += brush->tool == ORPLE_TOOL_SMOOTH;
  if (brush->tool == ORPLE_TOOL_SMOOTH)
    link->smoothed |= orple_levels_of (brush->level);
  if (brush->tool == ORPLE_TOOL_BRUSH && brush->ink[ORPLE_INK_IMAGE] != 0)
    link->image_bases |= orple_levels_of (brush->base);
  link->has_colour |= brush->tool == ORPLE_TOOL_BRUSH && !orple_colour_is_grey (brush->colour);
}

static guint
length_of (const OrpleStrokes *strokes)
{
  return strokes != NULL ? strokes->n_lines : 0;
}

/* Two leaps of one length in a row make a longer one, so any line is a logarithm away. */
static void
choose_leap (OrpleStrokes *link)
{
  const OrpleStrokes *before = link->before;
  const OrpleStrokes *landing = before != NULL ? before->leap : NULL;
  link->leap = before;
  if (landing == NULL
      || before->n_lines - landing->n_lines != landing->n_lines - length_of (landing->leap))
    return;
  link->leap = landing->leap;
  link->leapt_reach = join (link->leapt_reach, join (before->leapt_reach, landing->leapt_reach));
  link->leapt_homes |= before->leapt_homes | landing->leapt_homes;
}

/* Takes `line` and the reference to `before`. */
static const OrpleStrokes *
link_new (const OrpleStrokes *before, char *line)
{
  /* Either would make YAML write all strokes on one line. */
  g_strchomp (g_strdelimit (line, "\t\r", ' '));

  OrpleStrokes *link = g_new (OrpleStrokes, 1);
  *link = (OrpleStrokes){ before, line, .reach = nowhere, .leapt_reach = nowhere, .references = 1 };
  if (before != NULL) {
    link->n_strokes = before->n_strokes;
    link->n_smoothing = before->n_smoothing;
    link->n_bytes = before->n_bytes;
    link->key = before->key;
    link->malformed = before->malformed;
    link->has_colour = before->has_colour;
    link->homes = before->homes;
    link->smoothed = before->smoothed;
    link->image_bases = before->image_bases;
  }
  link->n_lines = length_of (before) + 1;
  link->n_bytes += strlen (line) + 1;
  link->key = orple_key_add_bytes (link->key, (const guint8 *) line, strlen (line));

  const gboolean is_stroke = strchr ("#", line[strspn (line, " ")]) == NULL;
  if (is_stroke && link->malformed == NULL) {
    if (orple_stroke_parse (&link->stroke, line, NULL)) {
      take_in_stroke (link);
    } else {
      link->stroke.n_dabs = 0;
      link->malformed = link;
    }
  }
  choose_leap (link);
  return link;
}

const OrpleStrokes *
orple_strokes_append (const OrpleStrokes *strokes, const char *line)
{
  return link_new (orple_strokes_ref (strokes), g_strdelimit (g_strdup (line), "\n", ' '));
}

const OrpleStrokes *
orple_strokes_parse (const char *text)
{
  const OrpleStrokes *strokes = NULL;
  while (*text != '\0') {
    const gsize length = strcspn (text, "\n");
    strokes = link_new (strokes, g_strndup (text, length));
    text += length + (text[length] != '\0');
  }
  return strokes;
}

const OrpleStrokes *
orple_strokes_ref (const OrpleStrokes *strokes)
{
  if (strokes != NULL)
    g_atomic_int_inc (&((OrpleStrokes *) strokes)->references);
  return strokes;
}

void
orple_strokes_unref (const OrpleStrokes *strokes)
{
  OrpleStrokes *link = (OrpleStrokes *) strokes;
  while (link != NULL && g_atomic_int_dec_and_test (&link->references)) {
    OrpleStrokes *before = (OrpleStrokes *) link->before;
    g_free (link->stroke.dabs);
    g_free (link->line);
    g_free (link);
    link = before;
  }
}

char *
orple_strokes_print (const OrpleStrokes *strokes)
{
  char *text = g_malloc0 ((strokes != NULL ? strokes->n_bytes : 0) + 1);
  for (; strokes != NULL; strokes = strokes->before) {
    char *start = text + (strokes->before != NULL ? strokes->before->n_bytes : 0);
    *g_stpcpy (start, strokes->line) = '\n';
  }
  return text;
}

gboolean
orple_strokes_check (const OrpleStrokes *strokes, GError **error)
{
  if (strokes == NULL || strokes->malformed == NULL)
    return TRUE;
  OrpleStroke stroke;
  orple_stroke_parse (&stroke, strokes->malformed->line, error);
  g_free (stroke.dabs);
  g_prefix_error (error, _ ("stroke %u: "), strokes->malformed->n_strokes + 1);
  return FALSE;
}

const OrpleStrokes *
orple_strokes_first (const OrpleStrokes *strokes, guint n_lines)
{
  while (length_of (strokes) > n_lines)
    strokes = length_of (strokes->leap) >= n_lines ? strokes->leap : strokes->before;
  return strokes;
}

static OrpleReach
reach_of_rect (OrpleRect rect, int level)
{
  return reach_at (rect.x, rect.y,
                   (OrpleReach){ 0, 0, (double) rect.width - 1, (double) rect.height - 1 }, level);
}

const OrpleStrokes *
orple_strokes_last_near (const OrpleStrokes *strokes, OrpleLevels homes, OrpleRect rect, int level)
{
  const OrpleReach box = reach_of_rect (rect, level);
  while (strokes != NULL) {
    if ((strokes->leapt_homes & homes) == 0 || !meets (strokes->leapt_reach, box))
      strokes = strokes->leap;
    else if (meets (strokes->reach, box) && (orple_levels_of (strokes->home) & homes) != 0)
      break;
    else
      strokes = strokes->before;
  }
  return strokes;
}

/* Whether `outer` holds all of `inner` that lies in `box`. */
static gboolean
holds (OrpleReach outer, OrpleReach inner, OrpleReach box)
{
  return outer.left <= MAX (inner.left, box.left) && outer.top <= MAX (inner.top, box.top)
         && outer.right >= MIN (inner.right, box.right)
         && outer.bottom >= MIN (inner.bottom, box.bottom);
}

static int64_t
pixel_at (double position, int level)
{
  return (int64_t) floor (CLAMP (ldexp (position, -level), -0x1p61, 0x1p61));
}

OrpleRect
orple_reach_within (OrpleReach reach, OrpleRect rect, int level)
{
  const int64_t x = pixel_at (reach.left, level);
  const int64_t y = pixel_at (reach.top, level);
  return orple_rect_intersect (rect, (OrpleRect){ x, y, pixel_at (reach.right, level) - x + 2,
                                                  pixel_at (reach.bottom, level) - y + 2 });
}

OrpleRect
orple_strokes_bounds (const OrpleStrokes *strokes, OrpleLevels homes, OrpleRect rect, int level)
{
  const OrpleReach box = reach_of_rect (rect, level);
  OrpleReach all = nowhere;
  while ((strokes = orple_strokes_last_near (strokes, homes, rect, level)) != NULL) {
    all = join (all, strokes->reach);
    do
      strokes = holds (all, strokes->leapt_reach, box) ? strokes->leap : strokes->before;
    while (strokes != NULL && holds (all, strokes->reach, box));
  }
  return all.left > all.right ? (OrpleRect){ 0 } : orple_reach_within (all, rect, level);
}
