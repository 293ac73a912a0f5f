#include "edit/paintable.h"

#include "edit/edit-private.h"

#define PAINT "paint"
#define PICK_FRAME "pick-frame"
#define ALIGN "align"

enum { STEP = ORPLE_CARD_WIDTH + 4 * ORPLE_GRID, HEIGHT = 9 * ORPLE_GRID };

const OrpleSocket *
orple_image_after (const OrpleDiagram *diagram, const OrpleCard *card)
{
  g_autoptr (GPtrArray) cards = g_ptr_array_new ();
  g_ptr_array_add (cards, (gpointer) card);
  for (guint i = 0; i < cards->len; i++) {
    const OrpleCard *own = orple_card_at (cards, i);
    if (own->outputs->len > 0 && orple_socket_at (own->outputs, 0)->type == ORPLE_TYPE_IMAGE)
      return orple_socket_at (own->outputs, 0);
    for (guint j = 0; j < diagram->wires->len; j++) {
      const OrpleSocket *wire = orple_socket_at (diagram->wires, j);
      if (wire->source->card == own && !g_ptr_array_find (cards, wire->card, NULL))
        g_ptr_array_add (cards, wire->card);
    }
  }
  return NULL;
}

static const OrpleSocket *
fed_input_before (const OrpleCard *card, OrpleType type, const OrpleCard *avoided)
{
  g_autoptr (GPtrArray) upstream = orple_card_upstream (card);
  for (guint i = 0; i < upstream->len; i++) {
    const GPtrArray *inputs = orple_card_at (upstream, i)->inputs;
    for (guint j = 0; j < inputs->len; j++) {
      const OrpleSocket *source = orple_socket_at (inputs, j)->source;
      if (source != NULL && source->type == type
          && (avoided == NULL || !orple_card_depends_on (source->card, avoided)))
        return orple_socket_at (inputs, j);
    }
  }
  return NULL;
}

const OrpleSocket *
orple_stack_before (const OrpleCard *card)
{
  return fed_input_before (card, ORPLE_TYPE_STACK, NULL);
}

const OrpleCard *
orple_card_painted_by (const OrpleDiagram *diagram, const OrpleCard *card)
{
  for (guint i = 0; i < diagram->wires->len; i++) {
    const OrpleSocket *wire = orple_socket_at (diagram->wires, i);
    if (wire->source->card == card && g_str_equal (wire->name, "image")
        && orple_card_takes_strokes (wire->card))
      return wire->card;
  }
  return NULL;
}

const OrpleCard *
orple_card_ink_frame (const OrpleCard *paint)
{
  const OrpleSocket *ink = orple_card_input (paint, "ink");
  const OrpleCard *card = ink != NULL && ink->source != NULL ? ink->source->card : NULL;
  return card != NULL && card->signature.type != NULL
             && g_str_equal (card->signature.type->name, PICK_FRAME)
             && orple_card_input (card, "index") == NULL
           ? card
           : NULL;
}

static OrplePoint
room_at (const OrpleEdit *edit, double x, double y)
{
  return orple_diagram_find_room (edit->diagram, (OrpleBox){ x, y, ORPLE_CARD_WIDTH, HEIGHT });
}

static OrplePoint
room_instead_of (const OrpleEdit *edit, const OrpleCard *card)
{
  const OrpleBox box = { card->box.x, card->box.y, ORPLE_CARD_WIDTH, HEIGHT };
  for (guint i = 0; i < edit->diagram->cards->len; i++) {
    const OrpleCard *other = orple_card_at (edit->diagram->cards, i);
    if (other != card && other->kind >= ORPLE_CARD_INPUT && orple_box_meets (other->box, box))
      return room_at (edit, box.x - STEP, box.y);
  }
  return (OrplePoint){ box.x, box.y };
}

/* `output` may be NULL. */
static void
feed (OrpleEdit *edit, const OrpleSocket *output, const char *node, const char *port)
{
  g_autofree char *source = output != NULL ? orple_socket_source_text (output) : NULL;
  orple_edit_connect (edit, source, node, port);
}

/* `constant` may be NULL. */
static void
set_constant (OrpleEdit *edit, const char *node, const char *port, OrpleTree *constant)
{
  orple_put_in (orple_edit_node (edit, node), "set", port, constant);
}

/* What the file sets a port to, or NULL. */
static OrpleTree *
copy_constant (const OrpleCard *card, const char *port)
{
  const OrpleTree *constant = orple_tree_get (orple_tree_get (card->tree, "set"), port);
  return constant != NULL ? orple_tree_copy (constant) : NULL;
}

/* Of the picture that `card` works on, as far as that does not come from `avoided`. */
static void
give_size (OrpleEdit *edit, const char *paint, const OrpleCard *card, const OrpleCard *avoided)
{
  const OrpleSocket *like = fed_input_before (card, ORPLE_TYPE_IMAGE, avoided);
  feed (edit, like != NULL ? like->source : NULL, paint, "like");
}

const char *
orple_edit_paint_anew (OrpleEdit *edit)
{
  const OrpleBox others = orple_diagram_bounds (edit->diagram);
  const char *name = orple_edit_add_node (edit, PAINT, PAINT, room_at (edit, others.x, others.y));
  if (orple_tree_length (orple_tree_get (edit->scope, "outputs")) == 0)
    orple_put_in (edit->scope, "outputs", "result", orple_tree_new_text (name));
  return name;
}

const char *
orple_edit_paint_over (OrpleEdit *edit, const OrpleSocket *output)
{
  const OrpleDiagram *diagram = edit->diagram;
  const OrpleBox box = output->card->box;
  const char *name = orple_edit_add_node (edit, PAINT, PAINT, room_at (edit, box.x + STEP, box.y));
  feed (edit, output, name, "image");
  for (guint i = 0; i < diagram->wires->len; i++) {
    const OrpleSocket *wire = orple_socket_at (diagram->wires, i);
    if (wire->source == output)
      orple_edit_connect (edit, name, wire->card->name, wire->name);
  }
  const OrpleTree *results = orple_tree_get (edit->scope, "outputs");
  for (guint i = 0; i < orple_tree_length (results); i++) {
    if (orple_diagram_source (diagram, orple_tree_at (results, i)->text) == output)
      orple_tree_set_text (orple_tree_at (results, i), name);
  }
  return name;
}

/* A preset that aligns its frames keeps them to itself, so they are aligned again beside it. The
 * engine does that work once. Returns the name of the node, or NULL. */
static const char *
align_like (OrpleEdit *edit, const OrpleSocket *stacked, OrplePoint at)
{
  const OrpleCard *card = stacked->card;
  const OrplePort *ports = card->signature.inputs;
  const int port = card->signature.graph != NULL ? orple_ports_find (ports, ALIGN) : -1;
  if (port < 0 || ports[port].type != ORPLE_TYPE_BOOL)
    return NULL;

  const char *name = orple_edit_add_node (edit, ALIGN, "aligned", at);
  const OrpleSocket *wire = orple_card_input (card, ALIGN);
  OrpleTree *constant = copy_constant (card, ALIGN);
  feed (edit, stacked->source, name, "stack");
  set_constant (edit, name, "enabled",
                constant != NULL ? constant
                                 : orple_value_tree_new (ORPLE_TYPE_BOOL, ports[port].initial));
  feed (edit, wire != NULL ? wire->source : NULL, name, "enabled");
  return name;
}

const char *
orple_edit_paint_from_frame (OrpleEdit *edit, const OrpleSocket *output, const OrpleSocket *stacked)
{
  const OrpleBox box = output->card->box;
  const double below = box.y + box.height + 2 * ORPLE_GRID;
  const char *name = orple_edit_paint_over (edit, output);
  const char *aligned = align_like (edit, stacked, room_at (edit, box.x - STEP, below));
  const char *frame = orple_edit_add_node (edit, PICK_FRAME, "frame", room_at (edit, box.x, below));
  if (aligned != NULL)
    orple_edit_connect (edit, aligned, frame, "stack");
  else
    feed (edit, stacked->source, frame, "stack");
  orple_edit_connect (edit, frame, name, "ink");
  return name;
}

const char *
orple_edit_change_frame (OrpleEdit *edit, const OrpleCard *paint, int index)
{
  const OrpleCard *old = orple_card_ink_frame (paint);
  if (orple_card_count_strokes (paint) == 0) {
    set_constant (edit, old->name, "index", orple_number_new (index));
    return paint->name;
  }
  const char *name = orple_edit_paint_over (edit, orple_socket_at (paint->outputs, 0));
  const OrplePoint at = room_at (edit, paint->box.x, paint->box.y + paint->box.height + ORPLE_GRID);
  const char *frame = orple_edit_add_node (edit, PICK_FRAME, "frame", at);
  feed (edit, orple_card_input (old, "stack")->source, frame, "stack");
  set_constant (edit, frame, "index", orple_number_new (index));
  orple_edit_connect (edit, frame, name, "ink");
  return name;
}

/* An input of the file that has been given no picture. */
static gboolean
is_vacant (const OrpleDiagram *diagram, const OrpleCard *card)
{
  return card->kind == ORPLE_CARD_INPUT && diagram->graph == diagram->graph->file
         && orple_tree_get (card->tree, "sample") == NULL;
}

const char *
orple_edit_paint_port (OrpleEdit *edit, const OrpleSocket *input)
{
  if (input->source != NULL && is_vacant (edit->diagram, input->source->card))
    return orple_edit_paint_input (edit, input->source->card);

  const OrpleCard *card = input->card;
  g_autofree char *stem = g_strconcat ("painted-", input->name, NULL);
  const char *name
    = orple_edit_add_node (edit, PAINT, stem, room_at (edit, card->box.x - STEP, card->box.y));
  if (input->source != NULL) {
    feed (edit, input->source, name, "image");
  } else {
    OrpleTree *constant = copy_constant (card, input->name);
    set_constant (edit, name, "image", constant != NULL ? constant : orple_number_new (0));
    give_size (edit, name, card, NULL);
  }
  orple_edit_connect (edit, name, card->name, input->name);
  return name;
}

const char *
orple_edit_paint_input (OrpleEdit *edit, const OrpleCard *input)
{
  const OrpleDiagram *diagram = edit->diagram;
  if (!is_vacant (diagram, input))
    return orple_edit_paint_over (edit, orple_socket_at (input->outputs, 0));

  /* Under the same name, the node inherits the wires. */
  const OrpleTree *initial = orple_tree_get (input->tree, "default");
  orple_edit_pin (edit);
  orple_put_in (edit->scope, "inputs", input->name, NULL);
  const char *name = orple_edit_add_node (edit, PAINT, input->name, room_instead_of (edit, input));
  set_constant (edit, name, "image",
                initial != NULL ? orple_tree_copy (initial) : orple_number_new (0));
  for (guint i = 0; i < diagram->wires->len; i++) {
    const OrpleSocket *wire = orple_socket_at (diagram->wires, i);
    if (wire->source->card == input && fed_input_before (wire->card, ORPLE_TYPE_IMAGE, input)) {
      give_size (edit, name, wire->card, input);
      break;
    }
  }
  return name;
}
