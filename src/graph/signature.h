/* What a node's `type:` turns out to be: a built-in node, or another graph. */
#pragma once

#include "graph/library.h"

/* All of it is borrowed from the library. One of `type` and `graph` is set. */
typedef struct {
  const OrpleNodeType *type;
  const OrpleGraph *graph;
  const OrplePort *inputs;
} OrpleSignature;

/* Looks up the type of `node`, an entry of `graph`. Errors say where that is. */
gboolean orple_signature_find (OrpleSignature *signature, OrpleLibrary *library,
                               const OrpleGraph *graph, const OrpleTree *node, GError **error);

/* The names, borrowed, in a NULL-terminated array for g_free(). */
const char **orple_signature_output_names (const OrpleSignature *signature);

/* ORPLE_N_TYPES if a fault hides it. */
OrpleType orple_signature_output_type (const OrpleSignature *signature, OrpleLibrary *library,
                                       int index);
/* The input that stands in for an output of `type` when `node` is bypassed or taken out: its first
 * wired one of that type. NULL if there is none. */
const OrplePort *orple_signature_passage (const OrpleSignature *signature, const OrpleTree *node,
                                          OrpleType type);

/* Refuses a graph that contains itself, or that nests or multiplies past the limits.
 * It takes time in proportion to the files, however many nodes they would expand to. */
gboolean orple_graph_check_nesting (const OrpleGraph *graph, OrpleLibrary *library, GError **error);

/* Refuses a name that is no input of the graph, "node.port" or "outer/inner.port". */
gboolean orple_graph_check_setting (const OrpleGraph *graph, OrpleLibrary *library,
                                    const char *name, GError **error);
