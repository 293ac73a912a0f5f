#include "edit/bookmarks.h"

#include "base/i18n.h"
#include "base/limits.h"
#include "edit/edit-private.h"
#include "graph/value.h"

#define SECTION "bookmarks"

static gboolean
read_number (const OrpleTree *entry, const char *key, double most, double *number)
{
  const char *text = orple_tree_get_text (entry, key);
  return text != NULL && orple_number_parse (text, number) && fabs (*number) <= most;
}

GArray *
orple_graph_bookmarks (const OrpleGraph *graph)
{
  const OrpleTree *section = orple_tree_get (graph->file->root, SECTION);
  const guint n
    = section != NULL && section->kind == ORPLE_TREE_MAP ? orple_tree_length (section) : 0;
  GArray *bookmarks = g_array_sized_new (FALSE, FALSE, sizeof (OrpleBookmark), n);
  for (guint i = 0; i < n; i++) {
    const OrpleTree *entry = orple_tree_at (section, i);
    OrpleBookmark bookmark = { entry->key, .node = orple_tree_get_text (entry, "node") };
    bookmark.is_sound = read_number (entry, "x", ORPLE_MAX_COORDINATE, &bookmark.outlook.x)
                        && read_number (entry, "y", ORPLE_MAX_COORDINATE, &bookmark.outlook.y)
                        && read_number (entry, "zoom", -ORPLE_MIN_LEVEL, &bookmark.outlook.zoom);
    g_array_append_val (bookmarks, bookmark);
  }
  return bookmarks;
}

const char *
orple_edit_add_bookmark (OrpleEdit *edit, OrpleOutlook outlook, const char *node, GError **error)
{
  const OrpleTree *section = orple_tree_get (edit->root, SECTION);
  if (section != NULL && section->kind == ORPLE_TREE_TEXT && *section->text == '\0') {
    orple_put (edit->root, SECTION, orple_tree_new (ORPLE_TREE_MAP));
    section = NULL;
  }
  if (section != NULL && section->kind != ORPLE_TREE_MAP) {
    orple_fail (error, ORPLE_ERROR_GRAPH,
                _ ("'bookmarks' in the file is not a map of names to places; correct it first"));
    return NULL;
  }

  g_autofree char *name = orple_free_key (section, _ ("place"));
  OrpleTree *entry = orple_tree_new (ORPLE_TREE_MAP);
  orple_tree_set (entry, "x", orple_number_new (outlook.x + 0.0));
  orple_tree_set (entry, "y", orple_number_new (outlook.y + 0.0));
  orple_tree_set (entry, "zoom", orple_number_new (outlook.zoom + 0.0));
  if (node != NULL)
    orple_tree_set (entry, "node", orple_tree_new_text (node));
  orple_put_in (edit->root, SECTION, name, entry);
  return entry->key;
}

gboolean
orple_edit_rename_bookmark (OrpleEdit *edit, const char *from, const char *to, GError **error)
{
  const OrpleTree *section = orple_tree_get (edit->root, SECTION);
  OrpleTree *entry = orple_tree_get (section, from);
  if (entry == NULL || g_str_equal (from, to))
    return TRUE;
  if (*to == '\0')
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("a bookmark needs a name"));
  if (orple_tree_get (section, to) != NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("the name '%s' is taken"), to);
  orple_set_text (&entry->key, to);
  return TRUE;
}

void
orple_edit_remove_bookmark (OrpleEdit *edit, const char *name)
{
  orple_put_in (edit->root, SECTION, name, NULL);
}

void
orple_edit_redirect_bookmarks (OrpleEdit *edit, const char *from, const char *to)
{
  const OrpleTree *section = orple_tree_get (edit->root, SECTION);
  for (guint i = 0; edit->scope == edit->root && i < orple_tree_length (section); i++) {
    const OrpleTree *entry = orple_tree_at (section, i);
    if (g_strcmp0 (orple_tree_get_text (entry, "node"), from) == 0)
      orple_tree_set_text (orple_tree_get (entry, "node"), to);
  }
}
