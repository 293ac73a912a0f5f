#include "edit/paint.h"

#include "base/i18n.h"
#include "edit/edit-private.h"
#include "graph/strokes.h"

static const OrpleTree *
strokes_of (const OrpleTree *node)
{
  return orple_tree_get (orple_tree_get (node, "set"), "strokes");
}

gboolean
orple_card_takes_strokes (const OrpleCard *card)
{
  const OrplePort *ports = card->signature.inputs;
  const int port = ports != NULL ? orple_ports_find (ports, "strokes") : -1;
  return card->kind == ORPLE_CARD_NODE && port >= 0 && ports[port].type == ORPLE_TYPE_STROKES
         && orple_tree_get (orple_tree_get (card->tree, "in"), "strokes") == NULL;
}

guint
orple_card_count_strokes (const OrpleCard *card)
{
  const OrpleStrokes *strokes = orple_tree_to_strokes (strokes_of (card->tree));
  const guint n = strokes != NULL ? strokes->n_strokes : 0;
  orple_strokes_unref (strokes);
  return n;
}

gboolean
orple_edit_add_stroke (OrpleEdit *edit, const char *node, const OrpleStroke *stroke,
                       gboolean replaces_last, GError **error)
{
  OrpleTree *tree = orple_edit_node (edit, node);
  g_autofree char *line = orple_stroke_print (stroke);
  const OrpleStrokes *old = orple_tree_to_strokes (strokes_of (tree));
  g_autoptr (OrpleTree) added = orple_tree_new (ORPLE_TREE_STROKES);
  added->strokes = orple_strokes_append (replaces_last && old != NULL ? old->before : old, line);
  orple_strokes_unref (old);

  if (!orple_strokes_check (added->strokes, error))
    return FALSE;
  orple_put_in (tree, "set", "strokes", g_steal_pointer (&added));
  return TRUE;
}
