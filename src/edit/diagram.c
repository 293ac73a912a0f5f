#include "edit/diagram.h"

#include <string.h>

#include "base/i18n.h"
#include "edit/layout.h"
#include "graph/value.h"

enum { FOOT = 6, NOTE_WIDTH = 200, NOTE_HEIGHT = 100, LEAST_SIZE = 60, FARTHEST = 10000000 };

const char *const orple_card_sections[] = { "frames", "notes", "inputs", "nodes" };

static void
free_socket (OrpleSocket *socket)
{
  g_free (socket->name);
  g_free (socket);
}

static void
free_card (OrpleCard *card)
{
  g_ptr_array_unref (card->inputs);
  g_ptr_array_unref (card->outputs);
  g_free (card);
}

static OrpleSocket *
add_socket (OrpleCard *card, gboolean is_output, const char *name, OrpleType type)
{
  GPtrArray *sockets = is_output ? card->outputs : card->inputs;
  OrpleSocket *socket = g_new (OrpleSocket, 1);
  *socket = (OrpleSocket){ card, g_strdup (name), type, is_output, (int) sockets->len };
  g_ptr_array_add (sockets, socket);
  card->has_picture |= is_output && orple_type_has_pixels (type);
  return socket;
}

static gboolean
read_pair (const OrpleTree *pair, double *first, double *second)
{
  double numbers[2];
  for (guint i = 0; i < 2; i++) {
    const char *text = orple_tree_length (pair) == 2 ? orple_tree_at (pair, i)->text : NULL;
    if (text == NULL || !orple_number_parse (text, &numbers[i]) || fabs (numbers[i]) > FARTHEST)
      return FALSE;
  }
  *first = numbers[0];
  *second = numbers[1];
  return TRUE;
}

static void
add_node_sockets (const OrpleDiagram *diagram, OrpleCard *card)
{
  const OrpleTree *wires = orple_tree_get (card->tree, "in");
  const OrpleSignature *signature = &card->signature;
  const gboolean is_known
    = orple_signature_find (&card->signature, diagram->library, diagram->graph, card->tree, NULL);

  for (const OrplePort *port = signature->inputs; is_known && port->name != NULL; port++) {
    if (orple_type_has_pixels (port->type) || orple_tree_get (wires, port->name) != NULL)
      add_socket (card, FALSE, port->name, port->type);
  }
  for (guint i = 0; i < orple_tree_length (wires); i++) {
    if (!is_known || orple_ports_find (signature->inputs, orple_tree_at (wires, i)->key) < 0)
      add_socket (card, FALSE, orple_tree_at (wires, i)->key, ORPLE_N_TYPES);
  }

  if (!is_known) {
    add_socket (card, TRUE, "", ORPLE_N_TYPES);
    return;
  }
  g_autofree const char **names = orple_signature_output_names (signature);
  for (int i = 0; names[i] != NULL; i++)
    add_socket (card, TRUE, names[i], orple_signature_output_type (signature, diagram->library, i));
}

static void
add_card (OrpleDiagram *diagram, OrpleCardKind kind, const OrpleTree *tree, guint position)
{
  OrpleCard *card = g_new (OrpleCard, 1);
  *card = (OrpleCard){
    kind,
    tree->key,
    tree,
    .index = diagram->cards->len,
    .box = { 0, 0, NOTE_WIDTH, NOTE_HEIGHT },
    .inputs = g_ptr_array_new_with_free_func ((GDestroyNotify) free_socket),
    .outputs = g_ptr_array_new_with_free_func ((GDestroyNotify) free_socket),
  };
  card->is_placed = read_pair (orple_tree_get (tree, "at"), &card->box.x, &card->box.y);
  g_ptr_array_add (diagram->cards, card);
  g_hash_table_insert (diagram->by_name, tree->key, card);

  if (kind == ORPLE_CARD_INPUT)
    add_socket (card, TRUE, "", diagram->graph->inputs[position].type);
  else if (kind == ORPLE_CARD_NODE)
    add_node_sockets (diagram, card);
  else
    read_pair (orple_tree_get (tree, "size"), &card->box.width, &card->box.height);
}

static void
size_card (OrpleCard *card)
{
  if (card->kind < ORPLE_CARD_INPUT) {
    card->box.width = MAX (card->box.width, LEAST_SIZE);
    card->box.height = MAX (card->box.height, LEAST_SIZE);
    return;
  }
  const guint rows = MAX (MAX (card->inputs->len, card->outputs->len), 1);
  card->box.width = ORPLE_CARD_WIDTH;
  card->box.height = ORPLE_CARD_HEADER + (card->has_picture ? ORPLE_CARD_PICTURE : 0)
                     + rows * ORPLE_CARD_ROW + FOOT;
}

/* A node of an unknown type has whatever outputs are asked of it. */
static OrpleSocket *
source_or_new (const OrpleDiagram *diagram, const char *source)
{
  OrpleSocket *socket = orple_diagram_source (diagram, source);
  const char *dot = strchr (source, '.');
  g_autofree char *name = g_strndup (source, strcspn (source, "."));
  OrpleCard *card = orple_diagram_card (diagram, name);
  if (socket == NULL && dot != NULL && card != NULL && card->kind == ORPLE_CARD_NODE
      && card->signature.inputs == NULL)
    return add_socket (card, TRUE, dot + 1, ORPLE_N_TYPES);
  return socket;
}

static void
connect_cards (OrpleDiagram *diagram)
{
  for (guint i = 0; i < diagram->cards->len; i++) {
    const OrpleCard *card = orple_card_at (diagram->cards, i);
    for (guint j = 0; j < card->inputs->len; j++) {
      OrpleSocket *input = orple_socket_at (card->inputs, j);
      const char *source = orple_tree_get_text (orple_tree_get (card->tree, "in"), input->name);
      input->source = source != NULL ? source_or_new (diagram, source) : NULL;
      if (input->source != NULL)
        g_ptr_array_add (diagram->wires, input);
    }
  }

  const OrpleTree *results = orple_graph_outputs (diagram->graph);
  for (guint i = orple_tree_length (results); i > 0; i--) {
    OrpleSocket *output = source_or_new (diagram, orple_tree_at (results, i - 1)->text);
    if (output != NULL)
      output->result = orple_tree_at (results, i - 1)->key;
  }
}

OrpleDiagram *
orple_diagram_new (const OrpleGraph *graph, OrpleLibrary *library)
{
  OrpleDiagram *diagram = g_new (OrpleDiagram, 1);
  *diagram
    = (OrpleDiagram){ graph, library, g_ptr_array_new_with_free_func ((GDestroyNotify) free_card),
                      g_ptr_array_new (), g_hash_table_new (g_str_hash, g_str_equal) };

  for (OrpleCardKind kind = 0; kind < ORPLE_N_CARD_KINDS; kind++) {
    const OrpleTree *section = orple_tree_get (graph->root, orple_card_sections[kind]);
    for (guint i = 0; i < orple_tree_length (section); i++) {
      if (orple_tree_at (section, i)->kind == ORPLE_TREE_MAP)
        add_card (diagram, kind, orple_tree_at (section, i), i);
    }
  }
  connect_cards (diagram);
  for (guint i = 0; i < diagram->cards->len; i++)
    size_card (orple_card_at (diagram->cards, i));
  orple_layout_unplaced (diagram);
  return diagram;
}

void
orple_diagram_free (OrpleDiagram *diagram)
{
  g_hash_table_unref (diagram->by_name);
  g_ptr_array_unref (diagram->wires);
  g_ptr_array_unref (diagram->cards);
  g_free (diagram);
}

OrpleCard *
orple_diagram_card (const OrpleDiagram *diagram, const char *name)
{
  return name != NULL ? g_hash_table_lookup (diagram->by_name, name) : NULL;
}

OrpleSocket *
orple_diagram_source (const OrpleDiagram *diagram, const char *source)
{
  const char *dot = strchr (source, '.');
  g_autofree char *name = g_strndup (source, strcspn (source, "."));
  const OrpleCard *card = orple_diagram_card (diagram, name);

  for (guint i = 0; card != NULL && i < card->outputs->len; i++) {
    if (dot == NULL || g_str_equal (orple_socket_at (card->outputs, i)->name, dot + 1))
      return orple_socket_at (card->outputs, i);
  }
  return NULL;
}

OrpleBox
orple_diagram_bounds (const OrpleDiagram *diagram)
{
  OrpleBox bounds = { 0 };
  for (guint i = 0; i < diagram->cards->len; i++)
    bounds = orple_box_union (bounds, orple_card_at (diagram->cards, i)->box);
  return bounds;
}

GPtrArray *
orple_frame_members (const OrpleDiagram *diagram, const OrpleCard *frame)
{
  GPtrArray *members = g_ptr_array_new ();
  for (guint i = 0; i < diagram->cards->len; i++) {
    OrpleCard *card = orple_card_at (diagram->cards, i);
    if (card->kind != ORPLE_CARD_FRAME && orple_box_has (frame->box, orple_box_centre (card->box)))
      g_ptr_array_add (members, card);
  }
  return members;
}

GPtrArray *
orple_card_upstream (const OrpleCard *card)
{
  GPtrArray *cards = g_ptr_array_new ();
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  g_ptr_array_add (cards, (gpointer) card);
  g_hash_table_add (seen, (gpointer) card);
  for (guint i = 0; i < cards->len; i++) {
    const GPtrArray *inputs = orple_card_at (cards, i)->inputs;
    for (guint j = 0; j < inputs->len; j++) {
      const OrpleSocket *source = orple_socket_at (inputs, j)->source;
      if (source != NULL && g_hash_table_add (seen, source->card))
        g_ptr_array_add (cards, source->card);
    }
  }
  return cards;
}

gboolean
orple_card_depends_on (const OrpleCard *card, const OrpleCard *source)
{
  g_autoptr (GPtrArray) upstream = orple_card_upstream (card);
  return g_ptr_array_find (upstream, source, NULL);
}

const OrpleSocket *
orple_card_input (const OrpleCard *card, const char *name)
{
  for (guint i = 0; i < card->inputs->len; i++) {
    if (g_str_equal (orple_socket_at (card->inputs, i)->name, name))
      return orple_socket_at (card->inputs, i);
  }
  return NULL;
}

gboolean
orple_types_suit (OrpleType from, OrpleType to)
{
  return from == ORPLE_N_TYPES || to == ORPLE_N_TYPES || orple_type_feeds (from, to);
}

char *
orple_wire_refusal (const OrpleSocket *output, const OrpleCard *card, OrpleType type)
{
  if (orple_card_depends_on (output->card, card))
    return g_strdup (_ ("that would make a cycle"));
  return orple_types_suit (output->type, type) ? NULL
                                               : orple_type_explain_mismatch (output->type, type);
}

const OrpleSocket *
orple_card_best_input (const OrpleCard *card, OrpleType type)
{
  const OrpleSocket *best = NULL;
  for (guint i = 0; i < card->inputs->len; i++) {
    const OrpleSocket *input = orple_socket_at (card->inputs, i);
    if (orple_types_suit (type, input->type)
        && (best == NULL || (best->source != NULL && input->source == NULL)))
      best = input;
  }
  return best;
}

char *
orple_socket_source_text (const OrpleSocket *output)
{
  return output->row == 0 ? g_strdup (output->card->name)
                          : g_strconcat (output->card->name, ".", output->name, NULL);
}

OrplePoint
orple_socket_position (const OrpleSocket *socket)
{
  const OrpleCard *card = socket->card;
  const double top = ORPLE_CARD_HEADER + (card->has_picture ? ORPLE_CARD_PICTURE : 0) + FOOT / 2.0;
  return (OrplePoint){ card->box.x + (socket->is_output ? card->box.width : 0),
                       card->box.y + top + (socket->row + 0.5) * ORPLE_CARD_ROW };
}

OrplePoint
orple_diagram_find_room (const OrpleDiagram *diagram, OrpleBox box)
{
  for (guint i = 0; i < diagram->cards->len;) {
    const OrpleCard *card = orple_card_at (diagram->cards, i++);
    if (card->kind >= ORPLE_CARD_INPUT && orple_box_meets (card->box, box)) {
      box.y = card->box.y + card->box.height + ORPLE_GRID;
      i = 0;
    }
  }
  return (OrplePoint){ orple_snap (box.x), orple_snap (box.y) };
}

gboolean
orple_card_is_group (const OrpleDiagram *diagram, const OrpleCard *card)
{
  const OrpleGraph *inner = card->signature.graph;
  return inner != NULL && inner->file == diagram->graph->file && inner != inner->file;
}

const char *
orple_card_port_help (const OrpleCard *card, const OrplePort *port)
{
  return card->signature.type != NULL ? _ (port->help) : port->help;
}

const OrplePort *
orple_signature_best_input (const OrpleSignature *signature, OrpleType from)
{
  const OrplePort *best = NULL;
  for (const OrplePort *port = signature->inputs; port->name != NULL; port++) {
    if (port->type == from)
      return port;
    if (best == NULL && orple_types_suit (from, port->type))
      best = port;
  }
  return best;
}

int
orple_signature_best_output (const OrpleSignature *signature, OrpleLibrary *library, OrpleType to)
{
  g_autofree const char **names = orple_signature_output_names (signature);
  for (int i = 0; names[i] != NULL; i++) {
    if (orple_types_suit (orple_signature_output_type (signature, library, i), to))
      return i;
  }
  return -1;
}
