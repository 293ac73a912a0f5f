#include "graph/brief.h"

#include <string.h>

#include "graph/strokes.h"

/* In bytes: the most that a stroke is indented by, and what its node may gain by taking up many
 * lines. */
enum { INDENT = 12, UNFOLDING = 1024 };

static char *
name_of (const OrpleStrokes *strokes)
{
  return g_strdup_printf ("strokes-%016" G_GINT64_MODIFIER "x%016" G_GINT64_MODIFIER "x",
                          strokes->key.words[0], strokes->key.words[1]);
}

static void
take_out (OrpleTree *tree, GPtrArray *strokes)
{
  if (tree->strokes != NULL) {
    tree->kind = ORPLE_TREE_TEXT;
    tree->text = name_of (tree->strokes);
    g_ptr_array_add (strokes, (gpointer) g_steal_pointer (&tree->strokes));
  }
  for (guint i = 0; i < orple_tree_length (tree); i++)
    take_out (orple_tree_at (tree, i), strokes);
}

static void
put_back (OrpleTree *tree, GHashTable *by_name)
{
  const OrpleStrokes *strokes
    = tree->text != NULL ? g_hash_table_lookup (by_name, tree->text) : NULL;
  if (strokes != NULL)
    orple_tree_set_strokes (tree, orple_strokes_ref (strokes));
  for (guint i = 0; i < orple_tree_length (tree); i++)
    put_back (orple_tree_at (tree, i), by_name);
}

char *
orple_brief_print (const OrpleTree *root, GPtrArray **strokes)
{
  g_autoptr (OrpleTree) brief = orple_tree_copy (root);
  *strokes = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_strokes_unref);
  take_out (brief, *strokes);
  return orple_graph_print_tree (brief);
}

OrpleGraph *
orple_brief_parse (const char *text, const GPtrArray *strokes, const char *path, const char *folder,
                   GError **error)
{
  g_autoptr (GHashTable) by_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; strokes != NULL && i < strokes->len; i++)
    g_hash_table_insert (by_name, name_of (g_ptr_array_index (strokes, i)),
                         g_ptr_array_index (strokes, i));

  OrpleTree *root = orple_tree_parse (text, strlen (text), path, error);
  if (root != NULL && g_hash_table_size (by_name) > 0)
    put_back (root, by_name);
  return root != NULL ? orple_graph_new (root, path, folder, error) : NULL;
}

gsize
orple_brief_file_size (const char *text, const GPtrArray *strokes)
{
  gsize n_bytes = strlen (text);
  for (guint i = 0; i < strokes->len; i++) {
    const OrpleStrokes *list = g_ptr_array_index (strokes, i);
    n_bytes += list->n_bytes + (gsize) list->n_lines * INDENT + UNFOLDING;
  }
  return n_bytes;
}
