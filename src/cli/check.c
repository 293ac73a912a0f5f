#include "cli/binding.h"
#include "cli/terminal.h"
#include "export/numbering.h"

/* Of a longer timeline, this many frames are tried, evenly spread. */
enum { MOST_FRAMES = 1000 };

/* The plan of the first frame that has faults, or else of the last. */
static OrplePlan *
find_worst_plan (const OrpleCall *call, const OrpleGraph *graph, int *frame, GError **error)
{
  const OrpleTimeline timeline = graph->timeline;
  const int step = (orple_timeline_length (timeline) - 1) / MOST_FRAMES + 1;
  for (*frame = timeline.first;; *frame = MIN (*frame + step, timeline.last)) {
    g_autoptr (OrplePlan) plan = orple_call_plan (call, graph, NULL, *frame, NULL, error);
    g_autoptr (GPtrArray) faults = plan != NULL ? orple_list_faults (plan) : NULL;
    if (plan == NULL || faults->len > 0 || !orple_plan_program (plan)->is_animated
        || *frame == timeline.last)
      return g_steal_pointer (&plan);
  }
}

static gboolean
run (const OrpleCall *call, GError **error)
{
  const OrpleGraph *graph = orple_call_graph (call, error);
  int frame = 0;
  g_autoptr (OrplePlan) plan = graph != NULL ? find_worst_plan (call, graph, &frame, error) : NULL;
  if (plan == NULL)
    return FALSE;

  orple_print_graph_warnings (call, graph);
  g_autoptr (GPtrArray) faults = orple_list_faults (plan);
  for (guint i = 0; i < faults->len; i++)
    orple_print_error (g_ptr_array_index (faults, i));
  if (faults->len > 0) {
    orple_fail (error, ORPLE_ERROR_GRAPH,
                NGETTEXT ("%s: %u problem", "%s: %u problems", faults->len), graph->path,
                faults->len);
    orple_blame_frame (error, (OrpleFrames){ graph->timeline.first }, frame);
    return FALSE;
  }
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
