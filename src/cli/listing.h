/* Describes a node type or a graph: for people, as JSON, and as Markdown for the manual. */
#pragma once

#include "cli/json.h"
#include "graph/library.h"

void orple_print_node_type (const OrpleNodeType *type);
/* `name` is what the user calls it. */
void orple_print_graph (const OrpleGraph *graph, const char *name);

/* Each writes one object. */
void orple_json_node_type (OrpleJson *json, const OrpleNodeType *type,
                           const OrpleNodeFamily *family);
void orple_json_graph (OrpleJson *json, const OrpleGraph *graph, const char *name);

void orple_print_reference (const OrpleRegistry *registry);
