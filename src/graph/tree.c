#include "graph/tree.h"

#include "graph/strokes.h"

OrpleTree *
orple_tree_new (OrpleTreeKind kind)
{
  OrpleTree *tree = g_new0 (OrpleTree, 1);
  tree->kind = kind;
  if (kind == ORPLE_TREE_LIST || kind == ORPLE_TREE_MAP)
    tree->children = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_tree_free);
  return tree;
}

OrpleTree *
orple_tree_new_text (const char *text)
{
  OrpleTree *tree = orple_tree_new (ORPLE_TREE_TEXT);
  tree->text = g_strdup (text);
  return tree;
}

OrpleTree *
orple_tree_copy (const OrpleTree *tree)
{
  OrpleTree *copy = orple_tree_new (tree->kind);
  copy->line = tree->line;
  copy->key = g_strdup (tree->key);
  copy->text = g_strdup (tree->text);
  copy->quotes = tree->quotes;
  copy->strokes = orple_strokes_ref (tree->strokes);
  for (guint i = 0; i < orple_tree_length (tree); i++)
    g_ptr_array_add (copy->children, orple_tree_copy (orple_tree_at (tree, i)));
  return copy;
}

void
orple_tree_free (OrpleTree *tree)
{
  g_clear_pointer (&tree->children, g_ptr_array_unref);
  orple_strokes_unref (tree->strokes);
  g_free (tree->key);
  g_free (tree->text);
  g_free (tree);
}

guint
orple_tree_length (const OrpleTree *tree)
{
  return tree != NULL && tree->children != NULL ? tree->children->len : 0;
}

OrpleTree *
orple_tree_at (const OrpleTree *tree, guint index)
{
  return g_ptr_array_index (tree->children, index);
}

/* The position of `key`, or the length of the map. */
static guint
find (const OrpleTree *map, const char *key)
{
  guint i = 0;
  while (i < orple_tree_length (map) && g_strcmp0 (orple_tree_at (map, i)->key, key) != 0)
    i++;
  return i;
}

OrpleTree *
orple_tree_get (const OrpleTree *map, const char *key)
{
  const guint i = find (map, key);
  return i < orple_tree_length (map) ? orple_tree_at (map, i) : NULL;
}

const char *
orple_tree_get_text (const OrpleTree *map, const char *key)
{
  const OrpleTree *child = orple_tree_get (map, key);
  return child != NULL ? child->text : NULL;
}

const char **
orple_tree_keys (const OrpleTree *map)
{
  const char **keys = g_new0 (const char *, orple_tree_length (map) + 1);
  for (guint i = 0; i < orple_tree_length (map); i++)
    keys[i] = orple_tree_at (map, i)->key;
  return keys;
}

void
orple_tree_append (OrpleTree *list, OrpleTree *child)
{
  g_ptr_array_add (list->children, child);
}

void
orple_tree_set (OrpleTree *map, const char *key, OrpleTree *child)
{
  char *own_key = g_strdup (key);
  g_free (child->key);
  child->key = own_key;

  const guint i = find (map, own_key);
  if (i < orple_tree_length (map))
    g_ptr_array_remove_index (map->children, i);
  g_ptr_array_insert (map->children, (gint) i, child);
}

void
orple_tree_remove (OrpleTree *map, const char *key)
{
  const guint i = find (map, key);
  if (i < orple_tree_length (map))
    g_ptr_array_remove_index (map->children, i);
}

void
orple_tree_set_text (OrpleTree *tree, const char *text)
{
  char *own_text = g_strdup (text);
  g_free (tree->text);
  tree->text = own_text;
}

void
orple_tree_set_strokes (OrpleTree *tree, const OrpleStrokes *strokes)
{
  g_clear_pointer (&tree->text, g_free);
  tree->kind = ORPLE_TREE_STROKES;
  tree->strokes = strokes;
}

const OrpleStrokes *
orple_tree_to_strokes (const OrpleTree *tree)
{
  if (tree == NULL || tree->kind == ORPLE_TREE_STROKES)
    return tree != NULL ? orple_strokes_ref (tree->strokes) : NULL;

  g_autoptr (GString) lines = g_string_new (NULL);
  const gboolean is_list = tree->kind == ORPLE_TREE_LIST;
  for (guint i = 0; i < (is_list ? orple_tree_length (tree) : 1); i++) {
    g_autofree char *text = orple_tree_to_text (is_list ? orple_tree_at (tree, i) : tree);
    g_string_append (lines, g_strdelimit (text, is_list ? "\n" : "", ' '));
    g_string_append (lines, is_list ? "\n" : "");
  }
  return orple_strokes_parse (lines->str);
}

int
orple_tree_line_of (const OrpleTree *tree, guint index)
{
  if (tree->kind == ORPLE_TREE_LIST)
    return orple_tree_at (tree, index)->line;
  return tree->line + (tree->quotes == ORPLE_QUOTES_BLOCK ? (int) index + 1 : 0);
}
