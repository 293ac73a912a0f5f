#include "edit/clipboard.h"

#include <string.h>

#include "base/i18n.h"
#include "edit/edit-private.h"
#include "edit/group.h"
#include "graph/save.h"

static char *
inner_source (const char *source, GHashTable *names)
{
  g_autofree char *name = g_strndup (source, strcspn (source, "."));
  return g_hash_table_contains (names, name) ? g_strdup (source) : NULL;
}

char *
orple_copy_cards (const OrpleDiagram *diagram, const GPtrArray *cards, gboolean keeps_wires)
{
  const OrpleGraph *file = diagram->graph->file;
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  OrpleTree *root = orple_graph_tree_new ();

  for (guint i = 0; i < cards->len; i++) {
    const OrpleCard *card = orple_card_at (cards, i);
    OrpleTree *copy = orple_tree_copy (card->tree);
    orple_put (copy, "at", orple_pair_new (card->box.x, card->box.y));
    orple_put_in (root, orple_card_sections[card->kind], card->name, copy);
    g_hash_table_add (names, (gpointer) card->name);
  }
  if (!keeps_wires)
    orple_rewire (root, inner_source, names);
  orple_copy_used_groups (file, root);

  g_autoptr (OrpleGraph) part = orple_graph_new (root, file->path, file->folder, NULL);
  g_autoptr (OrpleTree) absolute = orple_graph_rebase (part, diagram->library, NULL);
  return orple_graph_print_tree (absolute);
}

/* Names come first, since a wire may lead to a card that is added later. */
static GHashTable *
choose_names (const OrpleEdit *edit, const OrpleDiagram *part)
{
  GHashTable *names = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr (OrpleTree) taken = orple_tree_copy (edit->scope);
  for (guint i = 0; i < part->cards->len; i++) {
    const OrpleCard *card = orple_card_at (part->cards, i);
    char *name = orple_free_card_name (taken, card->name);
    orple_put_in (taken, "nodes", name, orple_tree_new_text (""));
    g_hash_table_insert (names, (gpointer) card->name, name);
  }
  return names;
}

GStrv
orple_edit_paste (OrpleEdit *edit, const char *text, OrplePoint at, GError **error)
{
  OrpleLibrary *library = edit->diagram->library;
  g_autoptr (OrpleGraph) graph
    = orple_graph_parse (text, strlen (text), _ ("clipboard"), edit->diagram->graph->folder, error);
  if (graph == NULL)
    return NULL;

  g_autoptr (OrpleDiagram) part = orple_diagram_new (graph, library);
  g_autoptr (GHashTable) names = choose_names (edit, part);
  g_autoptr (OrpleTree) root = orple_graph_make_relative (graph, library);
  orple_rewire (root, orple_renamed_source, names);
  orple_edit_adopt_groups (edit, root);

  const OrpleBox bounds = orple_diagram_bounds (part);
  g_autoptr (GStrvBuilder) added = g_strv_builder_new ();
  for (guint i = 0; i < part->cards->len; i++) {
    const OrpleCard *card = orple_card_at (part->cards, i);
    OrpleTree *tree = orple_tree_copy (
      orple_tree_get (orple_tree_get (root, orple_card_sections[card->kind]), card->name));
    const OrplePoint place = { at.x + card->box.x - bounds.x, at.y + card->box.y - bounds.y };
    g_strv_builder_add (
      added,
      orple_edit_add_card (edit, card->kind, g_hash_table_lookup (names, card->name), tree, place));
  }
  return g_strv_builder_end (added);
}
