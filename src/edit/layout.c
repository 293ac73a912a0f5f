#include "edit/layout.h"

#include "graph/order.h"

enum { COLUMN_STEP = 240, GAP = 2 * ORPLE_GRID };

typedef struct {
  OrpleCard *card; /* NULL if it is not being laid out */
  int column;      /* counted from the right */
  double pull;     /* the sum of the heights at which its wires would be level */
  int n_pulls;
} Slot;

/* Cards in a column that touch, and so move together. */
typedef struct {
  guint first, count;
  double height, wish; /* the sum of the tops that its cards would give it */
} Stack;

double
orple_snap (double position)
{
  return ORPLE_GRID * round (position / ORPLE_GRID) + 0.0;
}

static Slot *
slot_of_source (Slot *slots, const OrpleSocket *input)
{
  return input->source != NULL && slots[input->source->card->index].card != NULL
           ? &slots[input->source->card->index]
           : NULL;
}

/* Each card goes just left of the leftmost one that it feeds. */
static void
assign_columns (const OrpleDiagram *diagram, Slot *slots)
{
  g_auto (OrpleOrder) order = { 0 };
  orple_order_init (&order, diagram->graph);
  const guint first_node = diagram->cards->len - order.n_nodes;

  for (guint i = order.n_nodes; i > 0; i--) {
    const Slot *slot = &slots[first_node + order.sorted[i - 1]];
    for (guint j = 0; slot->card != NULL && j < slot->card->inputs->len; j++) {
      Slot *source = slot_of_source (slots, orple_socket_at (slot->card->inputs, j));
      if (source != NULL)
        source->column = MAX (source->column, slot->column + 1);
    }
  }
}

static double
wish_of (const Slot *slot)
{
  return slot->n_pulls > 0 ? slot->pull / slot->n_pulls : 0;
}

static int
compare_slots (gconstpointer a, gconstpointer b)
{
  const Slot *first = *(const Slot *const *) a;
  const Slot *second = *(const Slot *const *) b;
  if (first->column != second->column)
    return first->column - second->column;
  return (wish_of (first) > wish_of (second)) - (wish_of (first) < wish_of (second));
}

static double
room_for (const Slot *slot)
{
  return orple_snap (slot->card->box.height + GAP);
}

/* As near to their wishes as they can be without overlapping (pooling adjacent violators). */
static void
place_column (const GPtrArray *column)
{
  g_autofree Stack *stacks = g_new0 (Stack, column->len + 1);
  guint n = 0;
  for (guint i = 0; i < column->len; i++) {
    const Slot *slot = g_ptr_array_index (column, i);
    Stack stack = { i, 1, room_for (slot), wish_of (slot) };
    while (n > 0
           && stacks[n - 1].wish / stacks[n - 1].count + stacks[n - 1].height
                > stack.wish / stack.count) {
      const Stack above = stacks[--n];
      stack = (Stack){ above.first, above.count + stack.count, above.height + stack.height,
                       above.wish + stack.wish - above.height * stack.count };
    }
    stacks[n++] = stack;
  }

  for (guint i = 0; i < n; i++) {
    double y = orple_snap (stacks[i].wish / stacks[i].count);
    for (guint j = 0; j < stacks[i].count; j++) {
      const Slot *slot = g_ptr_array_index (column, stacks[i].first + j);
      slot->card->box.x = -slot->column * COLUMN_STEP;
      slot->card->box.y = y;
      y += room_for (slot);
    }
  }
}

static void
pull_sources (Slot *slots, const OrpleCard *card)
{
  for (guint i = 0; i < card->inputs->len; i++) {
    const OrpleSocket *input = orple_socket_at (card->inputs, i);
    Slot *source = slot_of_source (slots, input);
    if (source != NULL) {
      source->pull += orple_socket_position (input).y
                      - (orple_socket_position (input->source).y - source->card->box.y);
      source->n_pulls++;
    }
  }
}

void
orple_layout (const OrpleDiagram *diagram, const GPtrArray *cards, OrplePoint corner)
{
  g_autofree Slot *slots = g_new0 (Slot, diagram->cards->len + 1);
  g_autoptr (GPtrArray) sorted = g_ptr_array_new ();
  for (guint i = 0; i < cards->len; i++) {
    OrpleCard *card = orple_card_at (cards, i);
    slots[card->index].card = card;
    g_ptr_array_add (sorted, &slots[card->index]);
  }
  assign_columns (diagram, slots);
  g_ptr_array_sort (sorted, compare_slots);

  OrpleBox bounds = { 0 };
  for (guint i = 0; i < sorted->len;) {
    g_autoptr (GPtrArray) column = g_ptr_array_new ();
    const int number = ((const Slot *) g_ptr_array_index (sorted, i))->column;
    for (; i < sorted->len && ((const Slot *) g_ptr_array_index (sorted, i))->column == number; i++)
      g_ptr_array_add (column, g_ptr_array_index (sorted, i));
    g_ptr_array_sort (column, compare_slots);
    place_column (column);

    for (guint j = 0; j < column->len; j++) {
      const OrpleCard *card = ((const Slot *) g_ptr_array_index (column, j))->card;
      pull_sources (slots, card);
      bounds = orple_box_union (bounds, card->box);
    }
  }

  for (guint i = 0; i < cards->len; i++) {
    orple_card_at (cards, i)->box.x += orple_snap (corner.x) - bounds.x;
    orple_card_at (cards, i)->box.y += orple_snap (corner.y) - bounds.y;
  }
}

void
orple_layout_clear_of_others (const OrpleDiagram *diagram, const GPtrArray *cards)
{
  g_autofree gboolean *is_moving = g_new0 (gboolean, diagram->cards->len + 1);
  for (guint i = 0; i < cards->len; i++)
    is_moving[orple_card_at (cards, i)->index] = TRUE;

  for (guint i = 0; i < diagram->cards->len;) {
    const OrpleCard *other = orple_card_at (diagram->cards, i++);
    double drop = 0;
    for (guint j = 0; !is_moving[other->index] && other->kind != ORPLE_CARD_FRAME && j < cards->len;
         j++) {
      if (orple_box_meets (other->box, orple_card_at (cards, j)->box))
        drop = MAX (drop, orple_snap (other->box.y + other->box.height + GAP
                                      - orple_card_at (cards, j)->box.y));
    }
    for (guint j = 0; drop > 0 && j < cards->len; j++)
      orple_card_at (cards, j)->box.y += drop;
    i = drop > 0 ? 0 : i;
  }
}

void
orple_layout_unplaced (const OrpleDiagram *diagram)
{
  g_autoptr (GPtrArray) unplaced = g_ptr_array_new ();
  OrpleBox placed = { 0 };
  for (guint i = 0; i < diagram->cards->len; i++) {
    OrpleCard *card = orple_card_at (diagram->cards, i);
    if (card->is_placed)
      placed = orple_box_union (placed, card->box);
    else
      g_ptr_array_add (unplaced, card);
  }
  if (unplaced->len > 0)
    orple_layout (diagram, unplaced,
                  (OrplePoint){ placed.x, placed.width > 0 ? placed.y + placed.height + GAP : 0 });
}
