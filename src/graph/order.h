/* Sorts the nodes of one graph so that each comes after those that feed it. */
#pragma once

#include "graph/graph.h"

typedef struct {
  GHashTable *positions; /* node name to its position in the file, plus one */
  guint *sorted;         /* positions in the file */
  char **cycles;         /* by position: "a -> b -> a" if the node closes a cycle, or NULL */
  guint n_nodes;
} OrpleOrder;

/* The order borrows from `graph`. */
void orple_order_init (OrpleOrder *order, const OrpleGraph *graph);
void orple_order_clear (OrpleOrder *order);

/* The position of the node that a wire's "node" or "node.port" names, or -1. */
int orple_order_find (const OrpleOrder *order, const char *source);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleOrder, orple_order_clear)
