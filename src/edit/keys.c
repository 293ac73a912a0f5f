#include "edit/keys.h"

#include "edit/edit-private.h"
#include "graph/calculation.h"

static const OrpleNodeType *
animator_of (const OrpleDiagram *diagram)
{
  return orple_library_registry (diagram->library)->animator;
}

static void
clear_feed (OrpleFeed *feed)
{
  orple_value_clear (&feed->value);
}

/* Of OrpleFeed, or NULL. A clock that is set makes the keys mean other frames than the timeline's.
 */
static GArray *
read_constants (const OrpleCard *card, int frame)
{
  const OrpleNodeType *type = card->signature.type;
  if (type == NULL || type->inputs[0].type != ORPLE_TYPE_KEYS || card->inputs->len > 0
      || orple_node_is_bypassed (card->tree))
    return NULL;

  g_autoptr (GArray) feeds = g_array_new (FALSE, TRUE, sizeof (OrpleFeed));
  g_array_set_clear_func (feeds, (GDestroyNotify) clear_feed);
  for (const OrplePort *port = type->inputs; port->name != NULL; port++) {
    const OrpleTree *written = orple_tree_get (orple_tree_get (card->tree, "set"), port->name);
    g_autofree char *text
      = written != NULL ? orple_tree_to_text (written) : g_strdup (port->initial);
    g_array_set_size (feeds, feeds->len + 1);
    OrpleValue *value = &g_array_index (feeds, OrpleFeed, feeds->len - 1).value;
    if (!orple_value_parse (value, port, text, NULL, NULL) || (port->is_clock && !value->is_auto))
      return NULL;
    value->number = port->is_clock ? frame : value->number;
  }
  return g_steal_pointer (&feeds);
}

GArray *
orple_card_keys (const OrpleCard *card)
{
  g_autoptr (GArray) feeds = card != NULL ? read_constants (card, 0) : NULL;
  const GArray *numbers = feeds != NULL ? g_array_index (feeds, OrpleFeed, 0).value.numbers : NULL;
  return numbers != NULL ? g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (OrpleKeyframe)),
                                                numbers->data, numbers->len / 2)
                         : NULL;
}

double
orple_card_value_at (const OrpleCard *card, int frame)
{
  g_autoptr (GArray) feeds = read_constants (card, frame);
  const OrpleNodeType *type = card->signature.type;
  return type
    ->calculate (&(OrpleCalculation){ type->inputs, &g_array_index (feeds, OrpleFeed, 0) }, 0)
    .number;
}

/* The first key at the frame or after it, or their number. */
static guint
find (const GArray *keys, double frame)
{
  guint i = 0;
  while (i < keys->len && g_array_index (keys, OrpleKeyframe, i).frame < frame)
    i++;
  return i;
}

static gboolean
has_key (const GArray *keys, double frame)
{
  const guint i = find (keys, frame);
  return i < keys->len && g_array_index (keys, OrpleKeyframe, i).frame == frame;
}

gboolean
orple_card_has_key_at (const OrpleCard *card, int frame)
{
  g_autoptr (GArray) keys = orple_card_keys (card);
  return keys != NULL && has_key (keys, frame);
}

static gboolean
feeds (const OrpleCard *source, const OrpleCard *card)
{
  for (guint i = 0; i < card->inputs->len; i++) {
    const OrpleSocket *output = orple_socket_at (card->inputs, i)->source;
    if (output != NULL && output->card == source)
      return TRUE;
  }
  return FALSE;
}

GPtrArray *
orple_keyed_cards (const OrpleDiagram *diagram, const OrpleCard *card)
{
  GPtrArray *cards = g_ptr_array_new ();
  for (guint i = 0; i < diagram->cards->len; i++) {
    OrpleCard *other = orple_card_at (diagram->cards, i);
    g_autoptr (GArray) keys
      = card == NULL || other == card || feeds (other, card) ? orple_card_keys (other) : NULL;
    if (keys != NULL)
      g_ptr_array_add (cards, other);
  }
  return cards;
}

static void
write_keys (OrpleEdit *edit, const char *node, const OrpleKeyframe *keys, guint n)
{
  g_autoptr (OrpleTree) list = orple_tree_new (ORPLE_TREE_LIST);
  for (guint i = 0; i < n; i++)
    orple_tree_append (list, orple_pair_new (keys[i].frame, keys[i].value));
  g_autofree char *text = orple_tree_to_text (list);
  orple_edit_set (edit, node, &animator_of (edit->diagram)->inputs[0], text);
}

void
orple_edit_animate (OrpleEdit *edit, const OrpleCard *card, const OrplePort *port,
                    OrpleKeyframe key)
{
  const OrpleBox wish = { card->box.x - ORPLE_CARD_WIDTH - 3 * ORPLE_GRID,
                          card->box.y + card->box.height, ORPLE_CARD_WIDTH, 3 * ORPLE_GRID };
  g_autofree char *stem = g_strconcat (card->name, "-", port->name, NULL);
  const char *name = orple_edit_add_node (edit, animator_of (edit->diagram)->name, stem,
                                          orple_diagram_find_room (edit->diagram, wish));
  write_keys (edit, name, &key, 1);
  orple_edit_connect (edit, name, card->name, port->name);
}

void
orple_edit_animate_input (OrpleEdit *edit, const OrpleCard *input, OrpleKeyframe key)
{
  orple_edit_pin (edit);
  orple_put_in (edit->scope, "inputs", input->name, NULL);
  write_keys (edit,
              orple_edit_add_node (edit, animator_of (edit->diagram)->name, input->name,
                                   (OrplePoint){ input->box.x, input->box.y }),
              &key, 1);
}

/* Takes `keys`. */
static void
write_with (OrpleEdit *edit, const OrpleCard *keyed, GArray *keys, OrpleKeyframe key)
{
  if (has_key (keys, key.frame))
    g_array_remove_index (keys, find (keys, key.frame));
  g_array_insert_val (keys, find (keys, key.frame), key);
  write_keys (edit, keyed->name, &g_array_index (keys, OrpleKeyframe, 0), keys->len);
  g_array_unref (keys);
}

void
orple_edit_put_key (OrpleEdit *edit, const OrpleCard *keyed, OrpleKeyframe key)
{
  write_with (edit, keyed, orple_card_keys (keyed), key);
}

void
orple_edit_move_key (OrpleEdit *edit, const OrpleCard *keyed, int from, int to)
{
  if (!orple_card_has_key_at (keyed, from))
    return;
  GArray *keys = orple_card_keys (keyed);
  const OrpleKeyframe moved = { to, g_array_index (keys, OrpleKeyframe, find (keys, from)).value };
  write_with (edit, keyed, g_array_remove_index (keys, find (keys, from)), moved);
}

static void
remove_card (OrpleEdit *edit, const OrpleCard *card)
{
  g_autoptr (GPtrArray) cards = g_ptr_array_new ();
  g_ptr_array_add (cards, (gpointer) card);
  orple_edit_remove (edit, cards, FALSE);
}

void
orple_edit_remove_key (OrpleEdit *edit, const OrpleCard *keyed, int frame)
{
  g_autoptr (GArray) keys = orple_card_keys (keyed);
  if (!has_key (keys, frame))
    return;
  if (keys->len > 1) {
    g_array_remove_index (keys, find (keys, frame));
    write_keys (edit, keyed->name, &g_array_index (keys, OrpleKeyframe, 0), keys->len);
    return;
  }

  g_autofree char *number = orple_number_print (g_array_index (keys, OrpleKeyframe, 0).value);
  for (guint i = 0; i < edit->diagram->wires->len; i++) {
    const OrpleSocket *input = orple_socket_at (edit->diagram->wires, i);
    if (input->source->card != keyed || input->type == ORPLE_N_TYPES)
      continue;
    const OrplePort *ports = input->card->signature.inputs;
    const OrplePort *port = &ports[orple_ports_find (ports, input->name)];
    g_autofree char *adapted = orple_adapt_number (ORPLE_TYPE_NUMBER, number, port);
    orple_edit_set (edit, input->card->name, port, adapted != NULL ? adapted : number);
  }
  remove_card (edit, keyed);
}

void
orple_edit_stop_animating (OrpleEdit *edit, const OrpleCard *card, const OrplePort *port,
                           const OrpleCard *keyed)
{
  int n_uses = orple_socket_at (keyed->outputs, 0)->result != NULL;
  for (guint i = 0; i < edit->diagram->wires->len; i++)
    n_uses += orple_socket_at (edit->diagram->wires, i)->source->card == keyed;
  orple_edit_connect (edit, NULL, card->name, port->name);
  if (n_uses == 1)
    remove_card (edit, keyed);
}
