/* Reads "GRAPH [FILE...] [NAME=VALUE...]". */
#pragma once

#include "cli/cli.h"
#include "plan/plan.h"

/* A graph file, or else a preset. The library owns it. */
const OrpleGraph *orple_call_graph (const OrpleCall *call, GError **error);
/* Gives the graph the files and values from the rest of the words. `only_file`, unless it is
 * NULL, stands in for all the files that have no name. */
OrplePlan *orple_call_plan (const OrpleCall *call, const OrpleGraph *graph, const char *only_file,
                            int frame, const OrpleWorkshop *shop, GError **error);

/* Otherwise it is NAME=VALUE. */
gboolean orple_word_is_file (const char *word);
/* The input that the first file without a name goes to, or NULL. */
const OrplePort *orple_call_free_input (const OrpleCall *call, const OrpleGraph *graph);
gboolean orple_port_takes_many (const OrplePort *port);

/* Every fault in the plan, once each, as a borrowed GError. */
GPtrArray *orple_list_faults (const OrplePlan *plan);

/* "orple render blend A B MASK [NAME=VALUE...] -o FILE" */
char *orple_graph_usage (const OrpleGraph *graph, const char *name);
/* Refuses a graph that has nothing to render. */
gboolean orple_graph_check_outputs (const OrpleGraph *graph, GError **error);
void orple_print_graph_warnings (const OrpleCall *call, const OrpleGraph *graph);
