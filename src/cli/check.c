#include "cli/binding.h"
#include "cli/terminal.h"

static gboolean
run (const OrpleCall *call, GError **error)
{
  const OrpleGraph *graph = orple_call_graph (call, error);
  g_autoptr (OrplePlan) plan
    = graph != NULL ? orple_call_plan (call, graph, graph->timeline.first, NULL, error) : NULL;
  if (plan == NULL)
    return FALSE;

  orple_print_graph_warnings (call, graph);
  g_autoptr (GPtrArray) faults = orple_list_faults (plan);
  for (guint i = 0; i < faults->len; i++)
    orple_print_error (g_ptr_array_index (faults, i));
  if (faults->len > 0)
    return orple_fail (error, ORPLE_ERROR_GRAPH,
                       NGETTEXT ("%s: %u problem", "%s: %u problems", faults->len), graph->path,
                       faults->len);
  if (!orple_graph_check_outputs (graph, error))
    return FALSE;

  g_autofree char *verdict = g_strdup_printf (_ ("%s: no problems"), graph->path);
  orple_print_line (verdict);
  return TRUE;
}

const OrpleCommand orple_check_command = {
  .name = "check",
  .synopsis = N_ ("GRAPH|PRESET [FILE...] [NAME=VALUE...]"),
  .summary = N_ ("List what is wrong with a graph, without rendering it"),
  .details
  = N_ ("Checks names, types, ranges, wires and nesting, and reads the header of each image file. "
        "Give it the graph's inputs, as for 'orple render', to have their sizes checked too."),
  .examples = "  orple check mine.orple\n  orple check blend a.jpg b.jpg mask.png\n",
  .fewest_words = 1,
  .most_words = G_MAXUINT,
  .run = run,
};
