#include "edit/edit.h"

#include <string.h>

#include "base/i18n.h"
#include "edit/bookmarks.h"
#include "edit/edit-private.h"
#include "edit/layout.h"

enum { FRAME_MARGIN = 2 * ORPLE_GRID };

OrpleEdit *
orple_edit_new (const OrpleDiagram *diagram)
{
  const OrpleGraph *graph = diagram->graph;
  OrpleEdit *edit = g_new0 (OrpleEdit, 1);
  edit->diagram = diagram;
  edit->root = orple_tree_copy (graph->file->root);
  edit->scope = graph == graph->file
                  ? edit->root
                  : orple_tree_get (orple_tree_get (edit->root, "groups"), graph->root->key);
  return edit;
}

void
orple_edit_free (OrpleEdit *edit)
{
  g_clear_pointer (&edit->root, orple_tree_free);
  g_free (edit);
}

OrpleTree *
orple_edit_tree_of (const OrpleEdit *edit, const OrpleCard *card)
{
  return orple_tree_get (orple_tree_get (edit->scope, orple_card_sections[card->kind]), card->name);
}

OrpleTree *
orple_edit_node (const OrpleEdit *edit, const char *name)
{
  return orple_tree_get (orple_tree_get (edit->scope, "nodes"), name);
}

void
orple_edit_pin (OrpleEdit *edit)
{
  for (guint i = 0; !edit->is_pinned && i < edit->diagram->cards->len; i++) {
    const OrpleCard *card = orple_card_at (edit->diagram->cards, i);
    OrpleTree *tree = card->is_placed ? NULL : orple_edit_tree_of (edit, card);
    if (tree != NULL)
      orple_put (tree, "at", orple_pair_new (card->box.x, card->box.y));
  }
  edit->is_pinned = TRUE;
}

const char *
orple_edit_add_card (OrpleEdit *edit, OrpleCardKind kind, const char *stem, OrpleTree *tree,
                     OrplePoint at)
{
  g_autofree char *name = orple_free_card_name (edit->scope, stem);
  orple_edit_pin (edit);
  orple_put (tree, "at", orple_pair_new (round (at.x), round (at.y)));
  orple_put_in (edit->scope, orple_card_sections[kind], name, tree);
  return tree->key;
}

static OrpleTree *
map_with (const char *key, const char *text)
{
  OrpleTree *map = orple_tree_new (ORPLE_TREE_MAP);
  orple_put (map, key, orple_tree_new_text (text));
  return map;
}

const char *
orple_edit_add_node (OrpleEdit *edit, const char *type, const char *name, OrplePoint at)
{
  return orple_edit_add_card (edit, ORPLE_CARD_NODE, name, map_with ("type", type), at);
}

const char *
orple_edit_add_input (OrpleEdit *edit, OrpleType type, OrplePoint at)
{
  OrpleTree *input = map_with ("type", orple_type_names[type]);
  if (type == ORPLE_TYPE_NUMBER)
    orple_put (input, "default", orple_tree_new_text ("1"));
  return orple_edit_add_card (edit, ORPLE_CARD_INPUT, orple_type_names[type], input, at);
}

const char *
orple_edit_add_note (OrpleEdit *edit, OrplePoint at)
{
  return orple_edit_add_card (edit, ORPLE_CARD_NOTE, "note", map_with ("text", _ ("Note")), at);
}

const char *
orple_edit_add_frame (OrpleEdit *edit, OrpleBox box)
{
  OrpleTree *frame = map_with ("title", _ ("Frame"));
  box = orple_box_grow (box, FRAME_MARGIN);
  orple_put (frame, "size", orple_pair_new (orple_snap (box.width), orple_snap (box.height)));
  return orple_edit_add_card (edit, ORPLE_CARD_FRAME, "frame", frame, (OrplePoint){ box.x, box.y });
}

/* Removes the port if `to` is NULL. */
static void
rename_port (OrpleTree *node, const char *from, const char *to)
{
  static const char *const sections[] = { "in", "set" };
  for (gsize i = 0; i < G_N_ELEMENTS (sections); i++) {
    if (to != NULL)
      orple_put_in (node, sections[i], to, NULL);
    OrpleTree *entry = orple_tree_get (orple_tree_get (node, sections[i]), from);
    if (entry != NULL && to != NULL)
      orple_set_text (&entry->key, to);
    else
      orple_put_in (node, sections[i], from, NULL);
  }
}

/* The file, for an index one past the groups. */
static OrpleTree *
scope_at (const OrpleEdit *edit, guint index)
{
  const OrpleTree *groups = orple_tree_get (edit->root, "groups");
  return index < orple_tree_length (groups)    ? orple_tree_at (groups, index)
         : index == orple_tree_length (groups) ? edit->root
                                               : NULL;
}

/* The nodes of `scope` that are the group being edited. */
static GPtrArray *
uses_in (const OrpleEdit *edit, const OrpleTree *scope)
{
  const OrpleTree *nodes = orple_tree_get (scope, "nodes");
  GPtrArray *uses = g_ptr_array_new ();
  for (guint i = 0; edit->scope != edit->root && i < orple_tree_length (nodes); i++) {
    if (g_str_equal (orple_tree_get_text (orple_tree_at (nodes, i), "type"), edit->scope->key))
      g_ptr_array_add (uses, orple_tree_at (nodes, i));
  }
  return uses;
}

/* An input of a group is a port of every node that uses the group, anywhere in the file. */
static void
rename_port_of_uses (const OrpleEdit *edit, const char *from, const char *to)
{
  for (guint i = 0; scope_at (edit, i) != NULL; i++) {
    g_autoptr (GPtrArray) uses = uses_in (edit, scope_at (edit, i));
    for (guint j = 0; j < uses->len; j++)
      rename_port (g_ptr_array_index (uses, j), from, to);
  }
}

/* Goes upstream past the cards that are being removed. */
static const OrpleSocket *
surviving_source (const OrpleSocket *output, const GPtrArray *removed)
{
  for (guint steps = 0;
       output != NULL && g_ptr_array_find ((GPtrArray *) removed, output->card, NULL); steps++) {
    const OrpleCard *card = output->card;
    const OrpleSocket *before = NULL;
    for (guint i = card->inputs->len; i > 0; i--) {
      const OrpleSocket *input = orple_socket_at (card->inputs, i - 1);
      if (input->source != NULL && input->type == output->type)
        before = input->source;
    }
    output = steps < removed->len ? before : NULL;
  }
  return output;
}

/* The table has each removed card, and the sources that stand in for its outputs. */
static char *
replaced_source (const char *source, GHashTable *table)
{
  g_autofree char *name = g_strndup (source, strcspn (source, "."));
  return g_strdup (g_hash_table_contains (table, name) ? g_hash_table_lookup (table, source)
                                                       : source);
}

void
orple_edit_remove (OrpleEdit *edit, const GPtrArray *cards, gboolean reconnects)
{
  g_autoptr (GHashTable) table = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  gboolean has_group = FALSE;
  orple_edit_pin (edit);

  for (guint i = 0; i < cards->len; i++) {
    const OrpleCard *card = orple_card_at (cards, i);
    if (card->kind >= ORPLE_CARD_INPUT)
      g_hash_table_insert (table, g_strdup (card->name), NULL);
    for (guint j = 0; reconnects && j < card->outputs->len; j++) {
      const OrpleSocket *output = orple_socket_at (card->outputs, j);
      const OrpleSocket *source = surviving_source (output, cards);
      if (source == NULL)
        continue;
      g_hash_table_insert (table, orple_socket_source_text (output),
                           orple_socket_source_text (source));
      g_hash_table_insert (table, g_strconcat (card->name, ".", output->name, NULL),
                           orple_socket_source_text (source));
    }

    if (card->kind == ORPLE_CARD_INPUT)
      rename_port_of_uses (edit, card->name, NULL);
    has_group |= orple_card_is_group (edit->diagram, card);
    orple_put_in (edit->scope, orple_card_sections[card->kind], card->name, NULL);
  }

  orple_rewire (edit->scope, replaced_source, table);
  if (has_group)
    orple_drop_unused_groups (edit->root);
}

static gboolean
check_name (const char *name, gboolean is_taken, GError **error)
{
  if (!orple_is_name (name))
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("'%s' cannot be a name; a name has no '.', '/' or '='"), name);
  return !is_taken || orple_fail (error, ORPLE_ERROR_USAGE, _ ("the name '%s' is taken"), name);
}

static char *
looked_up_source (const char *source, GHashTable *table)
{
  return g_strdup (g_hash_table_contains (table, source) ? g_hash_table_lookup (table, source)
                                                         : source);
}

gboolean
orple_edit_rename_result (OrpleEdit *edit, const char *from, const char *to, GError **error)
{
  const OrpleTree *results = orple_tree_get (edit->scope, "outputs");
  if (g_str_equal (from, to))
    return TRUE;
  if (!check_name (to, orple_tree_get (results, to) != NULL, error))
    return FALSE;

  for (guint i = 0; scope_at (edit, i) != NULL; i++) {
    g_autoptr (GPtrArray) uses = uses_in (edit, scope_at (edit, i));
    g_autoptr (GHashTable) table = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
    for (guint j = 0; j < uses->len; j++) {
      const OrpleTree *node = g_ptr_array_index (uses, j);
      g_hash_table_insert (table, g_strconcat (node->key, ".", from, NULL),
                           g_strconcat (node->key, ".", to, NULL));
    }
    orple_rewire (scope_at (edit, i), looked_up_source, table);
  }
  orple_set_text (&orple_tree_get (results, from)->key, to);
  return TRUE;
}

gboolean
orple_edit_rename (OrpleEdit *edit, const OrpleCard *card, const char *name, GError **error)
{
  if (g_str_equal (name, card->name))
    return TRUE;
  if (!check_name (name, orple_diagram_card (edit->diagram, name) != NULL, error))
    return FALSE;

  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  g_hash_table_insert (names, (gpointer) card->name, (gpointer) name);
  orple_set_text (&orple_edit_tree_of (edit, card)->key, name);
  if (card->kind >= ORPLE_CARD_INPUT)
    orple_rewire (edit->scope, orple_renamed_source, names);
  orple_edit_redirect_bookmarks (edit, card->name, name);
  if (card->kind == ORPLE_CARD_INPUT)
    rename_port_of_uses (edit, card->name, name);
  return TRUE;
}

void
orple_edit_move (OrpleEdit *edit, const OrpleCard *card, OrpleBox box)
{
  OrpleTree *tree = orple_edit_tree_of (edit, card);
  orple_edit_pin (edit);
  orple_put (tree, "at", orple_pair_new (round (box.x), round (box.y)));
  if (card->kind < ORPLE_CARD_INPUT)
    orple_put (tree, "size", orple_pair_new (round (box.width), round (box.height)));
}

/* A frame follows what was in it. */
static void
refit_frames (OrpleEdit *edit, const OrpleDiagram *tidied)
{
  for (guint i = 0;
       i < tidied->cards->len && orple_card_at (tidied->cards, i)->kind == ORPLE_CARD_FRAME; i++) {
    const OrpleCard *frame = orple_card_at (edit->diagram->cards, i);
    g_autoptr (GPtrArray) members = orple_frame_members (edit->diagram, frame);
    OrpleBox box = { 0 };
    for (guint j = 0; j < members->len; j++)
      box = orple_box_union (box,
                             orple_card_at (tidied->cards, orple_card_at (members, j)->index)->box);
    if (members->len > 0)
      orple_edit_move (edit, frame, orple_box_grow (box, FRAME_MARGIN));
  }
}

void
orple_edit_tidy (OrpleEdit *edit, const GPtrArray *cards)
{
  g_autoptr (OrpleDiagram) tidied
    = orple_diagram_new (edit->diagram->graph, edit->diagram->library);
  g_autoptr (GPtrArray) moving = g_ptr_array_new ();
  OrpleBox bounds = { 0 };
  for (guint i = 0; i < cards->len; i++) {
    const OrpleCard *card = orple_card_at (cards, i);
    if (card->kind >= ORPLE_CARD_INPUT) {
      g_ptr_array_add (moving, orple_card_at (tidied->cards, card->index));
      bounds = orple_box_union (bounds, card->box);
    }
  }

  orple_layout (tidied, moving, (OrplePoint){ bounds.x, bounds.y });
  orple_layout_clear_of_others (tidied, moving);
  for (guint i = 0; i < moving->len; i++)
    orple_edit_move (edit, orple_card_at (moving, i), orple_card_at (moving, i)->box);
  refit_frames (edit, tidied);
}

void
orple_edit_set (OrpleEdit *edit, const char *node, const OrplePort *port, const char *text)
{
  if (text != NULL)
    orple_put_in (orple_edit_node (edit, node), "in", port->name, NULL);
  orple_put_in (orple_edit_node (edit, node), "set", port->name,
                orple_value_tree_new (port->type, text));
}

void
orple_edit_set_key (OrpleEdit *edit, const OrpleCard *card, const char *key, OrpleType type,
                    const char *text)
{
  orple_put (card != NULL ? orple_edit_tree_of (edit, card) : edit->scope, key,
             orple_value_tree_new (type, text));
}

void
orple_edit_connect (OrpleEdit *edit, const char *source, const char *node, const char *port)
{
  orple_edit_pin (edit);
  if (source != NULL)
    orple_put_in (orple_edit_node (edit, node), "set", port, NULL);
  orple_put_in (orple_edit_node (edit, node), "in", port,
                source != NULL ? orple_tree_new_text (source) : NULL);
}

gboolean
orple_can_insert (const OrpleDiagram *diagram, const OrpleCard *card, const OrpleSocket *input)
{
  for (guint i = 0; i < diagram->wires->len; i++) {
    const OrpleSocket *wire = orple_socket_at (diagram->wires, i);
    if (wire->card == card || wire->source->card == card)
      return FALSE;
  }
  return card->outputs->len > 0
         && orple_types_suit (orple_socket_at (card->outputs, 0)->type, input->type)
         && orple_card_best_input (card, input->source->type) != NULL;
}

void
orple_edit_insert (OrpleEdit *edit, const OrpleCard *card, const OrpleSocket *input)
{
  g_autofree char *source = orple_socket_source_text (input->source);
  orple_edit_connect (edit, source, card->name,
                      orple_card_best_input (card, input->source->type)->name);
  orple_edit_connect (edit, card->name, input->card->name, input->name);
}

gboolean
orple_edit_toggle_bypass (OrpleEdit *edit, const OrpleCard *card, GError **error)
{
  const gboolean was_bypassed = orple_node_is_bypassed (card->tree);
  const gboolean can_pass = card->signature.inputs != NULL && card->outputs->len > 0
                            && orple_signature_passage (&card->signature, card->tree,
                                                        orple_socket_at (card->outputs, 0)->type)
                                 != NULL;
  if (!was_bypassed && !can_pass)
    return orple_fail (
      error, ORPLE_ERROR_USAGE,
      _ ("%s cannot be bypassed: no input is wired that could stand for its output"), card->name);

  orple_put (orple_edit_tree_of (edit, card), "bypass",
             was_bypassed ? NULL : orple_tree_new_text ("true"));
  return TRUE;
}

void
orple_edit_toggle_result (OrpleEdit *edit, const OrpleSocket *output)
{
  if (output->result != NULL) {
    orple_put_in (edit->scope, "outputs", output->result, NULL);
    return;
  }
  const OrpleTree *results = orple_tree_get (edit->scope, "outputs");
  g_autofree char *name
    = orple_free_key (results, orple_tree_length (results) == 0 ? "result" : output->card->name);
  g_autofree char *source = orple_socket_source_text (output);
  orple_put_in (edit->scope, "outputs", name, orple_tree_new_text (source));
}

const char *
orple_edit_expose (OrpleEdit *edit, const OrpleCard *card, const OrplePort *port)
{
  enum { LEFT = ORPLE_CARD_WIDTH + 4 * ORPLE_GRID, STEP = 4 * ORPLE_GRID };
  const OrpleTree *constant = orple_tree_get (orple_tree_get (card->tree, "set"), port->name);
  g_autofree char *initial
    = constant != NULL ? orple_tree_to_text (constant) : g_strdup (port->initial);
  OrpleTree *input = orple_declare_input (port, orple_card_port_help (card, port), initial);

  const OrpleBox wish
    = { card->box.x - LEFT, card->box.y + card->box.height, ORPLE_CARD_WIDTH, STEP };
  const char *name = orple_edit_add_card (edit, ORPLE_CARD_INPUT, port->name, input,
                                          orple_diagram_find_room (edit->diagram, wish));
  orple_edit_connect (edit, name, card->name, port->name);
  return name;
}
