/* bench-preview GRAPH NODE PORT RUNS: changes a number as the inspector does, and prints the
 * seconds until the graph's first output is refined in a view of 1600 x 1000. */
#include <stdio.h>

#include "edit/document.h"
#include "graph/value.h"
#include "nodes/registry.h"
#include "preview/painter.h"

static void
on_news (gboolean *is_refined, const OrpleNews *news)
{
  if (news->message != NULL)
    g_error ("%s", news->message);
  *is_refined |= news->kind == ORPLE_NEWS_REFINED;
}

static gboolean
stop_resting (gpointer is_over)
{
  *(gboolean *) is_over = TRUE;
  return G_SOURCE_REMOVE;
}

static void
wait_for (const gboolean *flag)
{
  while (!*flag)
    g_main_context_iteration (NULL, TRUE);
}

int
main (int argc, char **argv)
{
  enum { REST_MILLISECONDS = 300 };
  g_assert (argc == 5);
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_autoptr (OrpleDocument) document = orple_document_open (argv[1], NULL);
  g_autoptr (OrpleEngine) engine = orple_painter_engine_new ();
  g_autoptr (OrplePainter) painter = orple_painter_new (engine, TRUE);
  gboolean is_refined = FALSE;
  g_signal_connect_swapped (painter, "news", G_CALLBACK (on_news), &is_refined);

  /* The first run reads the files, and is not an edit. */
  for (int run = 0; run <= g_ascii_strtoll (argv[4], NULL, 10); run++) {
    const gint64 start = g_get_monotonic_time ();
    g_autoptr (OrpleDiagram) diagram = orple_diagram_new (orple_document_graph (document), library);
    g_autoptr (OrpleEdit) edit = orple_edit_new (diagram);
    g_autofree char *number = orple_number_print (0.4 + run / 200.0);
    orple_edit_set (edit, argv[2], &(OrplePort) ORPLE_NUMBER (argv[3]), number);
    orple_document_commit (document, edit, NULL, NULL);

    const OrpleGraph *graph = orple_document_graph (document);
    const char *source = orple_tree_at (orple_graph_outputs (graph), 0)->text;
    is_refined = FALSE;
    orple_painter_set_scene (painter, &(OrpleSceneOrder){ orple_document_text (document),
                                                          graph->path, graph->folder, "" });
    orple_painter_set_view (
      painter, &(OrpleViewOrder){
                 { source }, ORPLE_ALL_BANDS, { .width = 1600, .height = 1000 }, .fits = TRUE });
    wait_for (&is_refined);
    if (run > 0)
      printf ("%f\n", (double) (g_get_monotonic_time () - start) / G_USEC_PER_SEC);

    gboolean has_rested = FALSE;
    g_timeout_add (REST_MILLISECONDS, stop_resting, &has_rested);
    wait_for (&has_rested);
  }
  return 0;
}
