#include "graph/order.h"

#include <string.h>

enum { LONGEST_CYCLE_SHOWN = 12 };

typedef enum { UNSEEN, ON_PATH, SORTED } Mark;

typedef struct {
  guint position;
  guint next_wire;
} Visit;

int
orple_order_find (const OrpleOrder *order, const char *source)
{
  g_autofree char *name = g_strndup (source, strcspn (source, "."));
  return GPOINTER_TO_INT (g_hash_table_lookup (order->positions, name)) - 1;
}

/* The node at `start` feeds the end of the path, which feeds the visit before it, and so on. */
static char *
describe_cycle (const OrpleTree *nodes, const Visit *path, guint length, guint start)
{
  GString *text = g_string_new (orple_tree_at (nodes, start)->key);
  for (guint i = length - 1; path[i].position != start; i--) {
    if (length - i > LONGEST_CYCLE_SHOWN) {
      g_string_append (text, " -> ...");
      break;
    }
    g_string_append_printf (text, " -> %s", orple_tree_at (nodes, path[i].position)->key);
  }
  g_string_append_printf (text, " -> %s", orple_tree_at (nodes, start)->key);
  return g_string_free (text, FALSE);
}

/* Depth first, with a stack of its own: a chain may be longer than the C stack allows. */
static void
sort (OrpleOrder *order, const OrpleTree *nodes)
{
  g_autofree Mark *marks = g_new0 (Mark, order->n_nodes);
  g_autofree Visit *path = g_new0 (Visit, order->n_nodes);
  guint n_sorted = 0;

  for (guint first = 0; first < order->n_nodes; first++) {
    guint length = 0;
    if (marks[first] == UNSEEN)
      path[length++] = (Visit){ first, 0 };

    while (length > 0) {
      Visit *visit = &path[length - 1];
      const OrpleTree *wires = orple_tree_get (orple_tree_at (nodes, visit->position), "in");
      marks[visit->position] = ON_PATH;
      if (visit->next_wire == orple_tree_length (wires)) {
        marks[visit->position] = SORTED;
        order->sorted[n_sorted++] = visit->position;
        length--;
        continue;
      }

      const int source = orple_order_find (order, orple_tree_at (wires, visit->next_wire++)->text);
      if (source >= 0 && marks[source] == UNSEEN)
        path[length++] = (Visit){ (guint) source, 0 };
      else if (source >= 0 && marks[source] == ON_PATH && order->cycles[visit->position] == NULL)
        order->cycles[visit->position] = describe_cycle (nodes, path, length, (guint) source);
    }
  }
}

void
orple_order_init (OrpleOrder *order, const OrpleGraph *graph)
{
  const OrpleTree *nodes = orple_graph_nodes (graph);
  order->n_nodes = orple_tree_length (nodes);
  order->sorted = g_new0 (guint, order->n_nodes);
  order->cycles = g_new0 (char *, order->n_nodes);
  order->positions = g_hash_table_new (g_str_hash, g_str_equal);
  for (guint i = 0; i < order->n_nodes; i++)
    g_hash_table_insert (order->positions, orple_tree_at (nodes, i)->key, GUINT_TO_POINTER (i + 1));
  sort (order, nodes);
}

void
orple_order_clear (OrpleOrder *order)
{
  for (guint i = 0; i < order->n_nodes; i++)
    g_free (order->cycles[i]);
  g_free (order->cycles);
  g_free (order->sorted);
  g_clear_pointer (&order->positions, g_hash_table_unref);
}
