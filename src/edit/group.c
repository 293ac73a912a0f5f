#include "edit/group.h"

#include "base/i18n.h"
#include "edit/edit-private.h"
#include "edit/layout.h"
#include "graph/save.h"

typedef struct {
  OrpleEdit *edit;
  GHashTable *members; /* of OrpleCard */
  GHashTable *ports;   /* an output socket that crosses the border, to the name of its port */
  OrpleTree *group, *node;
  const char *name;
} Grouping;

OrpleTree *
orple_graph_tree_new (void)
{
  OrpleTree *root = orple_tree_new (ORPLE_TREE_MAP);
  g_autofree char *version = g_strdup_printf ("%d", ORPLE_GRAPH_VERSION);
  orple_put (root, "orple", orple_tree_new_text (version));
  return root;
}

void
orple_copy_used_groups (const OrpleGraph *file, OrpleTree *root)
{
  const OrpleTree *groups = orple_tree_get (file->root, "groups");
  if (orple_tree_length (groups) > 0)
    orple_put (root, "groups", orple_tree_copy (groups));
  orple_drop_unused_groups (root);
}

static void
translate_texts (OrpleTree *tree)
{
  if (tree->text != NULL && *tree->text != '\0' && tree->key != NULL
      && g_strv_contains (ORPLE_CHOICES ("title", "doc", "note"), tree->key))
    orple_tree_set_text (tree, _ (tree->text));
  for (guint i = 0; i < orple_tree_length (tree); i++)
    translate_texts (orple_tree_at (tree, i));
}

OrpleTree *
orple_graph_extract (const OrpleGraph *graph)
{
  OrpleTree *root = orple_tree_copy (graph->root);
  if (graph != graph->file) {
    g_autoptr (OrpleTree) empty = orple_graph_tree_new ();
    orple_put (root, "orple", orple_tree_copy (orple_tree_get (empty, "orple")));
    orple_copy_used_groups (graph->file, root);
  }
  if (graph->folder == NULL)
    translate_texts (root);
  return root;
}

/* A group must not hide a preset that the file may use, and a built-in node would hide the group.
 */
static char *
free_group_name (const OrpleEdit *edit, const OrpleTree *others, const char *stem)
{
  g_autoptr (OrpleTree) taken = orple_tree_new (ORPLE_TREE_MAP);
  g_auto (GStrv) types = orple_library_type_names (edit->diagram->library);
  for (char **type = types; *type != NULL; type++)
    orple_tree_set (taken, *type, orple_tree_new_text (""));

  const OrpleTree *const maps[] = { orple_tree_get (edit->root, "groups"), others };
  for (gsize i = 0; i < G_N_ELEMENTS (maps); i++) {
    for (guint j = 0; j < orple_tree_length (maps[i]); j++)
      orple_tree_set (taken, orple_tree_at (maps[i], j)->key, orple_tree_new_text (""));
  }
  return orple_free_key (taken, stem);
}

static void
retype_nodes (const OrpleTree *scope, const char *from, const char *to)
{
  const OrpleTree *nodes = orple_tree_get (scope, "nodes");
  for (guint i = 0; i < orple_tree_length (nodes); i++) {
    OrpleTree *type = orple_tree_get (orple_tree_at (nodes, i), "type");
    if (g_str_equal (type->text, from))
      orple_tree_set_text (type, to);
  }
}

static gboolean
clashes (const OrpleEdit *edit, const OrpleTree *group)
{
  const OrpleTree *own = orple_tree_get (orple_tree_get (edit->root, "groups"), group->key);
  if (own == NULL)
    return orple_library_node_type (edit->diagram->library, group->key) != NULL
           || orple_library_preset (edit->diagram->library, group->key, NULL) != NULL;

  /* Within a group, sharing one could make it contain itself. */
  g_autofree char *ours = orple_tree_to_text (own);
  g_autofree char *theirs = orple_tree_to_text (group);
  return edit->scope != edit->root || !g_str_equal (ours, theirs);
}

void
orple_edit_adopt_groups (OrpleEdit *edit, OrpleTree *root)
{
  const OrpleTree *groups = orple_tree_get (root, "groups");

  /* Renaming one changes those that use it, so the search starts again. */
  for (guint i = 0; i < orple_tree_length (groups);) {
    OrpleTree *group = orple_tree_at (groups, i++);
    if (!clashes (edit, group))
      continue;
    g_autofree char *old = group->key;
    char *name = free_group_name (edit, groups, old);
    group->key = name;
    retype_nodes (root, old, name);
    for (guint j = 0; j < orple_tree_length (groups); j++)
      retype_nodes (orple_tree_at (groups, j), old, name);
    i = 0;
  }

  for (guint i = 0; i < orple_tree_length (groups); i++) {
    const OrpleTree *group = orple_tree_at (groups, i);
    if (orple_tree_get (orple_tree_get (edit->root, "groups"), group->key) == NULL)
      orple_put_in (edit->root, "groups", group->key, orple_tree_copy (group));
  }
  orple_tree_remove (root, "groups");
}

void
orple_edit_embed (OrpleEdit *edit, const OrpleCard *card)
{
  const OrpleGraph *graph = card->signature.graph;
  OrpleTree *group = graph->folder != NULL ? orple_graph_rebase (graph, edit->diagram->library,
                                                                 edit->diagram->graph->folder)
                                           : orple_graph_extract (graph);
  orple_tree_remove (group, "orple");
  orple_edit_adopt_groups (edit, group);

  g_autofree char *name = free_group_name (edit, NULL, card->name);
  orple_put_in (edit->root, "groups", name, group);
  orple_put (orple_edit_tree_of (edit, card), "type", orple_tree_new_text (name));
}

static gboolean
is_member (const Grouping *grouping, const OrpleSocket *socket)
{
  return g_hash_table_contains (grouping->members, socket->card);
}

/* A node outside that both feeds the group and is fed by it would close a cycle. */
static const OrpleCard *
find_go_between (const Grouping *grouping)
{
  const GPtrArray *wires = grouping->edit->diagram->wires;
  g_autoptr (GHashTable) fed = g_hash_table_new (NULL, NULL);
  for (gboolean has_grown = TRUE; has_grown;) {
    has_grown = FALSE;
    for (guint i = 0; i < wires->len; i++) {
      const OrpleSocket *wire = orple_socket_at (wires, i);
      const gboolean is_fed = g_hash_table_contains (fed, wire->source->card);
      if (is_fed && is_member (grouping, wire))
        return wire->source->card;
      if (!is_member (grouping, wire) && (is_fed || is_member (grouping, wire->source)))
        has_grown |= g_hash_table_add (fed, wire->card);
    }
  }
  return NULL;
}

static void
wire_inwards (const Grouping *grouping, const OrpleSocket *wire, OrpleBox bounds)
{
  enum { LEFT = ORPLE_CARD_WIDTH + 5 * ORPLE_GRID, STEP = 8 * ORPLE_GRID };
  const char *port = g_hash_table_lookup (grouping->ports, wire->source);

  if (port == NULL) {
    const OrpleType type = wire->source->type != ORPLE_N_TYPES ? wire->source->type : wire->type;
    const OrplePort plain = { .type = type != ORPLE_N_TYPES ? type : ORPLE_TYPE_IMAGE,
                              .min = -INFINITY,
                              .max = INFINITY };
    const int index
      = orple_ports_find (grouping->edit->diagram->graph->inputs, wire->source->card->name);
    const OrplePort *like = index >= 0 ? &grouping->edit->diagram->graph->inputs[index] : &plain;
    const guint n = orple_tree_length (orple_tree_get (grouping->group, "inputs"));

    g_autofree char *name = orple_free_card_name (grouping->group, wire->name);
    g_autofree char *source = orple_socket_source_text (wire->source);
    OrpleTree *input = orple_declare_input (like, like->help, like->initial);
    orple_put (input, "at", orple_pair_new (bounds.x - LEFT, bounds.y + n * STEP));
    orple_put_in (grouping->group, "inputs", name, input);
    orple_put_in (grouping->node, "in", name, orple_tree_new_text (source));
    port = input->key;
    g_hash_table_insert (grouping->ports, (gpointer) wire->source, input->key);
  }
  orple_put_in (orple_tree_get (orple_tree_get (grouping->group, "nodes"), wire->card->name), "in",
                wire->name, orple_tree_new_text (port));
}

/* Returns how the outside names this output from now on. */
static OrpleTree *
lead_outwards (const Grouping *grouping, const OrpleSocket *output)
{
  if (!g_hash_table_contains (grouping->ports, output)) {
    const OrpleTree *results = orple_tree_get (grouping->group, "outputs");
    g_autofree char *name
      = orple_free_key (results, results == NULL ? "result" : output->card->name);
    g_autofree char *source = orple_socket_source_text (output);
    OrpleTree *result = orple_tree_new_text (source);
    orple_put_in (grouping->group, "outputs", name, result);
    g_hash_table_insert (grouping->ports, (gpointer) output, result->key);
  }

  const char *port = g_hash_table_lookup (grouping->ports, output);
  const gboolean is_first
    = port == orple_tree_at (orple_tree_get (grouping->group, "outputs"), 0)->key;
  g_autofree char *text = g_strconcat (grouping->name, is_first ? NULL : ".", port, NULL);
  return orple_tree_new_text (text);
}

static void
rewire_border (const Grouping *grouping, OrpleBox bounds)
{
  const OrpleDiagram *diagram = grouping->edit->diagram;
  const OrpleTree *results = orple_graph_outputs (diagram->graph);
  for (guint i = 0; i < orple_tree_length (results); i++) {
    const OrpleSocket *output = orple_diagram_source (diagram, orple_tree_at (results, i)->text);
    if (output != NULL && is_member (grouping, output))
      orple_put_in (grouping->edit->scope, "outputs", orple_tree_at (results, i)->key,
                    lead_outwards (grouping, output));
  }

  for (guint i = 0; i < diagram->wires->len; i++) {
    const OrpleSocket *wire = orple_socket_at (diagram->wires, i);
    if (is_member (grouping, wire) && !is_member (grouping, wire->source))
      wire_inwards (grouping, wire, bounds);
    else if (!is_member (grouping, wire) && is_member (grouping, wire->source))
      orple_put_in (orple_edit_tree_of (grouping->edit, wire->card), "in", wire->name,
                    lead_outwards (grouping, wire->source));
  }
}

const char *
orple_edit_group (OrpleEdit *edit, const GPtrArray *cards, GError **error)
{
  g_autoptr (GHashTable) members = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) ports = g_hash_table_new (NULL, NULL);
  Grouping grouping = { edit, members, ports };
  const OrpleCard *last = NULL;
  OrpleBox bounds = { 0 };

  /* Inputs belong to the graph, and stay. */
  for (guint i = 0; i < cards->len; i++) {
    OrpleCard *card = orple_card_at (cards, i);
    if (card->kind != ORPLE_CARD_INPUT && g_hash_table_add (members, card))
      bounds = orple_box_union (bounds, card->box);
    if (card->kind == ORPLE_CARD_NODE && card->outputs->len > 0
        && (last == NULL || card->box.x >= last->box.x))
      last = card;
  }
  const OrpleCard *between = find_go_between (&grouping);
  if (between != NULL)
    orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s lies between the selected nodes; select it too"),
                between->name);
  else if (last == NULL)
    orple_fail (error, ORPLE_ERROR_USAGE, _ ("select the nodes to group first"));
  if (between != NULL || last == NULL)
    return NULL;

  g_autofree char *type = free_group_name (edit, NULL, "group");
  const OrplePoint centre = orple_box_centre (bounds);
  grouping.name = orple_edit_add_node (
    edit, type, type, (OrplePoint){ orple_snap (centre.x - ORPLE_CARD_WIDTH / 2.0), bounds.y });
  grouping.node = orple_edit_node (edit, grouping.name);
  grouping.group = orple_tree_new (ORPLE_TREE_MAP);
  orple_put_in (edit->root, "groups", type, grouping.group);

  for (guint i = 0; i < cards->len; i++) {
    const OrpleCard *card = orple_card_at (cards, i);
    if (!g_hash_table_contains (members, card))
      continue;
    orple_put_in (grouping.group, orple_card_sections[card->kind], card->name,
                  orple_tree_copy (orple_edit_tree_of (edit, card)));
    orple_put_in (edit->scope, orple_card_sections[card->kind], card->name, NULL);
  }
  rewire_border (&grouping, bounds);
  if (orple_tree_get (grouping.group, "outputs") == NULL)
    orple_tree_free (lead_outwards (&grouping, orple_socket_at (last->outputs, 0)));
  return grouping.name;
}
