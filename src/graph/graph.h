/* A graph file in memory.
 *
 * The graph is its tree, so whatever a file holds survives saving, known or not. Reading checks
 * the file's shape; graph/link.h checks what it means. Use a graph from one thread at a time. */
#pragma once

#include "base/error.h"
#include "graph/port.h"
#include "graph/timeline.h"
#include "graph/tree.h"

enum { ORPLE_GRAPH_VERSION = 1 };

typedef struct OrpleGraph OrpleGraph;
struct OrpleGraph {
  char *path;   /* names the graph in messages */
  char *folder; /* where its relative paths start; NULL for a built-in graph */
  OrpleTree *root;
  OrplePort *inputs;      /* as `root` declares them */
  OrpleTimeline timeline; /* of a file */
  GPtrArray *owned;       /* strings and arrays that `inputs` points at */

  /* A group is a graph within a file. It is named by its root's key, and belongs to the file. */
  const OrpleGraph *file; /* the graph itself, unless it is a group */
  GPtrArray *groups;      /* of the file */
  GHashTable *groups_by_name;
};

OrpleGraph *orple_graph_read (const char *path, GError **error);
OrpleGraph *orple_graph_parse (const char *bytes, gsize length, const char *path,
                               const char *folder, GError **error);
/* Takes `root`, also when it fails. */
OrpleGraph *orple_graph_new (OrpleTree *root, const char *path, const char *folder, GError **error);
void orple_graph_free (OrpleGraph *graph);

/* Maps by name, or NULL where the file has none. */
OrpleTree *orple_graph_nodes (const OrpleGraph *graph);
OrpleTree *orple_graph_outputs (const OrpleGraph *graph);

/* A group of the same file, or NULL. */
const OrpleGraph *orple_graph_group (const OrpleGraph *graph, const char *name);

OrplePlace orple_graph_place (const OrpleGraph *graph, const OrpleTree *tree);
/* The same, or the line of the malformed one among `strokes`, if those were read from the tree. */
OrplePlace orple_graph_place_of_fault (const OrpleGraph *graph, const OrpleTree *tree,
                                       const OrpleStrokes *strokes);
/* The text under a top-level key such as "title", translated in a built-in graph; or "". */
const char *orple_graph_text (const OrpleGraph *graph, const char *key);

/* The file's text, with each input, node and output on a line of its own. */
char *orple_graph_print (const OrpleGraph *graph);
char *orple_graph_print_tree (const OrpleTree *root);

/* How the "sample" of an image or stack input is read. */
OrplePort orple_sample_port (OrpleType type);

gboolean orple_node_is_bypassed (const OrpleTree *node);

/* Whether a node, input or output can be called this. */
gboolean orple_is_name (const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleGraph, orple_graph_free)
