#include "support/harness.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <stdlib.h>

#include "graph/link.h"
#include "nodes/registry.h"
#include "plan/stats.h"

static char *scratch;
static OrpleEngine *planner; /* one for all plans, so that each alignment is found once */

static int
remove_entry (const char *path, const struct stat *status, int kind, struct FTW *walk)
{
  return remove (path);
}

static void
clean_up (void)
{
  enum { OPEN_FOLDERS = 8 };
  g_clear_pointer (&planner, orple_engine_free);
  nftw (scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

void
harness_init (int *argc, char ***argv)
{
  /* A later --seed overrides this one. */
  static char seed[] = "--seed=R02S0123456789abcdef0123456789abcdef";
  static char *arguments[64];
  g_assert_cmpint (*argc, <, G_N_ELEMENTS (arguments) - 1);
  arguments[0] = (*argv)[0];
  arguments[1] = seed;
  memcpy (arguments + 2, *argv + 1, *argc * sizeof (char *));
  *argc += 1;
  *argv = arguments;

  g_unsetenv ("ORPLE_PATH");
  scratch = g_dir_make_tmp ("orple-test-XXXXXX", NULL);
  g_setenv ("XDG_DATA_HOME", scratch, TRUE);
  g_setenv ("XDG_STATE_HOME", scratch, TRUE);
  g_assert_cmpint (atexit (clean_up), ==, 0);
  g_test_init (argc, argv, NULL);
}

void
harness_enter_folder (void)
{
  static int count = 0;
  g_autofree char *folder = g_strdup_printf ("%s/%d", scratch, ++count);
  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_assert_no_errno (g_chdir (folder));
}

void
harness_write (const char *path, const char *text)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  FILE *file = fopen (path, "w");
  g_assert_nonnull (file);
  g_assert_cmpint (fputs (text, file), >=, 0);
  g_assert_no_errno (fclose (file));
}

OrplePlan *
harness_plan_graph (const OrpleGraph *graph)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_autoptr (OrpleProgram) program = orple_link (graph, library, NULL, 0, 0, &error);
  g_assert_no_error (error);
  if (planner == NULL)
    planner = orple_engine_new (orple_options_for_planning ((OrpleEngineOptions){ .threads = 2 }));
  const OrpleWorkshop shop = orple_workshop (planner, NULL);
  return orple_plan_new (program, &shop);
}

OrplePlan *
harness_plan (const char *nodes)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *text = g_strconcat ("orple: 1\nnodes:\n", nodes, NULL);
  g_autoptr (OrpleGraph) graph = orple_graph_parse (text, strlen (text), "test.orple", ".", &error);
  g_assert_no_error (error);
  return harness_plan_graph (graph);
}

const OrpleRaster *
harness_raster (OrplePlan *plan, int level, int band)
{
  g_autoptr (GError) error = NULL;
  const OrpleOutlet *outlet = orple_program_find (orple_plan_program (plan), "out", &error);
  g_assert_no_error (error);
  orple_plan_info (plan, outlet, &error);
  g_assert_no_error (error);
  return orple_plan_raster (plan, outlet, level, band);
}

Picture *
harness_window (OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect)
{
  g_autoptr (GError) error = NULL;
  Picture *picture
    = picture_new ((int) rect.width, (int) rect.height, orple_raster_channels (raster));
  const OrpleView view = picture_view (picture, rect.x, rect.y);
  orple_render_into (orple_workshop (engine, NULL), raster, &view, &error);
  g_assert_no_error (error);
  return picture;
}

Picture *
harness_pixels (OrpleEngine *engine, const OrpleRaster *raster)
{
  return harness_window (engine, raster, orple_rect_of_size (raster->size));
}

Picture *
harness_render (const char *nodes)
{
  g_autoptr (OrplePlan) plan = harness_plan (nodes);
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ .threads = 2 });
  return harness_pixels (engine, harness_raster (plan, 0, 0));
}

int64_t
harness_count_tiles (const OrplePlan *plan, const char *step)
{
  g_autoptr (GArray) costs = orple_plan_costs (plan);
  int64_t count = 0;
  for (guint i = 0; i < costs->len; i++) {
    const OrpleCost *cost = &g_array_index (costs, OrpleCost, i);
    if (step == NULL || g_str_equal (cost->step, step))
      count += cost->tiles;
  }
  return count;
}
