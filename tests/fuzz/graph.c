/* A graph file is parsed, printed and parsed again, linked, and planned without pixels. */
#include <string.h>

#include "fuzz/targets.h"
#include "graph/link.h"
#include "graph/lint.h"

#define PATH "fuzz.orple"

static gboolean
is_text (const OrpleTree *tree)
{
  return tree->children == NULL;
}

static void
assert_same_tree (const OrpleTree *a, const OrpleTree *b)
{
  g_assert_cmpstr (a->key, ==, b->key);
  g_assert_cmpint (a->kind, ==, b->kind);
  if (is_text (a)) {
    g_autofree char *before = orple_tree_to_text (a);
    g_autofree char *after = orple_tree_to_text (b);
    g_assert_cmpstr (before, ==, after);
  }
  g_assert_cmpuint (orple_tree_length (a), ==, orple_tree_length (b));
  for (guint i = 0; i < orple_tree_length (a); i++)
    assert_same_tree (orple_tree_at (a, i), orple_tree_at (b, i));
}

static void
assert_saving_loses_nothing (const OrpleGraph *graph)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *saved = orple_graph_print (graph);
  g_autoptr (OrpleGraph) again = orple_graph_parse (saved, strlen (saved), PATH, ".", &error);
  g_assert_no_error (error);
  assert_same_tree (graph->root, again->root);
  g_autofree char *saved_again = orple_graph_print (again);
  g_assert_cmpstr (saved, ==, saved_again);
}

static gboolean
may_leave_folder (const OrpleTree *tree)
{
  if (is_text (tree)) {
    g_autofree char *text = orple_tree_to_text (tree);
    return fuzz_may_leave_folder (text);
  }
  for (guint i = 0; i < orple_tree_length (tree); i++) {
    if (may_leave_folder (orple_tree_at (tree, i)))
      return TRUE;
  }
  return FALSE;
}

gboolean
fuzz_graph (const char *input, gsize length)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OrpleGraph) graph = orple_graph_parse (input, length, PATH, ".", &error);
  if (graph == NULL) {
    g_assert_true (g_str_has_prefix (error->message, PATH ":"));
    return FALSE;
  }
  assert_saving_loses_nothing (graph);
  if (may_leave_folder (graph->root))
    return TRUE;

  OrpleLibrary *library = fuzz_library ();
  g_strfreev (orple_graph_list_warnings (graph, library));
  g_autoptr (OrpleProgram) program
    = orple_link (graph, library, NULL, 0, graph->timeline.last, &error);
  g_assert_true ((program == NULL) == (error != NULL));
  g_autoptr (OrplePlan) plan = program != NULL ? orple_plan_new (program, NULL) : NULL;
  return plan != NULL && fuzz_build_rasters (plan);
}
