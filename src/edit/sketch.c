#include "edit/sketch.h"

#include <string.h>

#include "base/error.h"
#include "base/i18n.h"
#include "edit/edit-private.h"
#include "graph/value.h"

#define SKETCH "sketch"
#define LINES "lines"
#define BASE "base"

enum { MOST_DECIMALS = 15 };

const char *const orple_break_ports[] = { "tears", "creases" };

static const OrpleSocket *
break_socket (const OrpleCard *card, OrpleBreak kind)
{
  const OrpleSocket *input = orple_card_input (card, orple_break_ports[kind]);
  return input != NULL && input->type == ORPLE_TYPE_LINES ? input : NULL;
}

gboolean
orple_card_takes_breaks (const OrpleCard *card)
{
  return break_socket (card, ORPLE_TEAR) != NULL && break_socket (card, ORPLE_CREASE) != NULL;
}

const OrpleCard *
orple_card_sketch (const OrpleCard *card, OrpleBreak kind)
{
  const OrpleSocket *source = break_socket (card, kind)->source;
  const OrpleNodeType *type = source != NULL ? source->card->signature.type : NULL;
  return type != NULL && g_str_equal (type->name, SKETCH)
             && !orple_node_is_bypassed (source->card->tree)
             && orple_tree_get (orple_tree_get (source->card->tree, "in"), LINES) == NULL
           ? source->card
           : NULL;
}

/* They may be written as a list, or as the text of one. NULL if they are neither. */
static OrpleTree *
lines_of (const OrpleCard *sketch)
{
  const OrpleTree *written = orple_tree_get (orple_tree_get (sketch->tree, "set"), LINES);
  g_autofree char *text = written != NULL ? g_strstrip (orple_tree_to_text (written)) : NULL;
  g_autoptr (OrpleTree) lines = text != NULL && *text != '\0'
                                  ? orple_tree_parse (text, strlen (text), NULL, NULL)
                                  : orple_tree_new (ORPLE_TREE_LIST);
  return lines != NULL && lines->kind == ORPLE_TREE_LIST ? g_steal_pointer (&lines) : NULL;
}

GArray *
orple_sketch_lengths (const OrpleCard *sketch)
{
  g_autoptr (OrpleTree) lines = lines_of (sketch);
  GArray *lengths = g_array_new (FALSE, FALSE, sizeof (guint));
  for (guint i = 0; i < orple_tree_length (lines); i++)
    g_array_append_vals (lengths, &(guint){ orple_tree_length (orple_tree_at (lines, i)) / 2 }, 1);
  return lengths;
}

/* Takes `lines`. */
static void
put_lines (OrpleEdit *edit, const char *sketch, OrpleTree *lines)
{
  if (orple_tree_length (lines) == 0)
    g_clear_pointer (&lines, orple_tree_free);
  orple_put_in (orple_edit_node (edit, sketch), "set", LINES, lines);
}

static OrpleTree *
coordinate_new (double value, double grain)
{
  const double scale = pow (10, CLAMP (-floor (log10 (grain)), 0, MOST_DECIMALS));
  return orple_number_new (round (value * scale) / scale + 0.0);
}

static const char *
add_sketch (OrpleEdit *edit, const OrpleCard *card, OrpleBreak kind)
{
  enum { LEFT = ORPLE_CARD_WIDTH + 4 * ORPLE_GRID, HEIGHT = 7 * ORPLE_GRID };
  const OrpleSocket *input = break_socket (card, kind);
  const OrpleBox wish = { card->box.x - LEFT, card->box.y, ORPLE_CARD_WIDTH, HEIGHT };
  g_autofree char *stem = g_strconcat ("drawn-", input->name, NULL);
  g_autofree char *base = input->source != NULL ? orple_socket_source_text (input->source) : NULL;
  const char *name
    = orple_edit_add_node (edit, SKETCH, stem, orple_diagram_find_room (edit->diagram, wish));
  orple_edit_connect (edit, base, name, BASE);
  orple_edit_connect (edit, name, card->name, input->name);
  return name;
}

gboolean
orple_edit_add_line (OrpleEdit *edit, const OrpleCard *card, OrpleBreak kind,
                     const GArray *vertices, double grain, GError **error)
{
  const OrpleCard *sketch = orple_card_sketch (card, kind);
  OrpleTree *lines = sketch != NULL ? lines_of (sketch) : orple_tree_new (ORPLE_TREE_LIST);
  if (sketch != NULL && lines == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("the lines of %s cannot be read; correct them first"), sketch->name);

  OrpleTree *line = orple_tree_new (ORPLE_TREE_LIST);
  for (guint i = 0; i < vertices->len; i++) {
    orple_tree_append (line, coordinate_new (g_array_index (vertices, OrplePoint, i).x, grain));
    orple_tree_append (line, coordinate_new (g_array_index (vertices, OrplePoint, i).y, grain));
  }
  orple_tree_append (lines, line);
  put_lines (edit, sketch != NULL ? sketch->name : add_sketch (edit, card, kind), lines);
  return TRUE;
}

static gboolean
are_at_one_place (const OrpleTree *line, guint a, guint b)
{
  return g_strcmp0 (orple_tree_at (line, 2 * a)->text, orple_tree_at (line, 2 * b)->text) == 0
         && g_strcmp0 (orple_tree_at (line, 2 * a + 1)->text, orple_tree_at (line, 2 * b + 1)->text)
              == 0;
}

static void
put_vertex (OrpleTree *line, guint vertex, OrplePoint to, double grain)
{
  g_ptr_array_remove_range (line->children, 2 * vertex, 2);
  g_ptr_array_insert (line->children, (gint) (2 * vertex), coordinate_new (to.y, grain));
  g_ptr_array_insert (line->children, (gint) (2 * vertex), coordinate_new (to.x, grain));
}

void
orple_edit_move_vertex (OrpleEdit *edit, const OrpleCard *sketch, guint line, guint vertex,
                        OrplePoint to, double grain)
{
  g_autoptr (OrpleTree) lines = lines_of (sketch);
  OrpleTree *own = line < orple_tree_length (lines) ? orple_tree_at (lines, line) : NULL;
  const guint n = orple_tree_length (own) / 2;
  if (own == NULL || vertex >= n || own->kind != ORPLE_TREE_LIST)
    return;
  if ((vertex == 0 || vertex == n - 1) && n > 3 && are_at_one_place (own, 0, n - 1))
    put_vertex (own, n - 1 - vertex, to, grain);
  put_vertex (own, vertex, to, grain);
  put_lines (edit, sketch->name, g_steal_pointer (&lines));
}

void
orple_edit_remove_line (OrpleEdit *edit, const OrpleCard *sketch, guint line)
{
  g_autoptr (OrpleTree) lines = lines_of (sketch);
  if (line >= orple_tree_length (lines))
    return;
  g_ptr_array_remove_index (lines->children, line);
  put_lines (edit, sketch->name, g_steal_pointer (&lines));
}

/* Douglas and Peucker. Later vertices go first, so that the indices of earlier ones hold. */
static void
simplify_between (GArray *vertices, guint first, guint last, double tolerance)
{
  const OrplePoint *at = (const OrplePoint *) vertices->data;
  guint farthest = first;
  double most = tolerance;
  for (guint i = first + 1; i < last; i++) {
    const double distance = orple_distance_to_segment (at[i], at[first], at[last]);
    farthest = distance > most ? i : farthest;
    most = MAX (most, distance);
  }
  if (farthest == first) {
    g_array_remove_range (vertices, first + 1, last - first - 1);
    return;
  }
  simplify_between (vertices, farthest, last, tolerance);
  simplify_between (vertices, first, farthest, tolerance);
}

void
orple_line_simplify (GArray *vertices, guint first, double tolerance)
{
  if (first + 2 < vertices->len)
    simplify_between (vertices, first, vertices->len - 1, tolerance);
}
