/* The arguments of `orple render`, one to a line, are read and planned. Nothing is written. */
#include "base/limits.h"
#include "cli/binding.h"
#include "cli/render-options.h"
#include "fuzz/targets.h"

static gboolean
plan_call (OrpleCall *call, char **arguments, GError **error)
{
  OrpleEngineOptions engine;
  OrpleExportOptions export;
  if (!orple_call_parse (call, &orple_render_command, arguments, error))
    return FALSE;
  if (orple_call_option (call, "help") != NULL)
    return TRUE;
  if (!orple_read_render_options (call, &engine, &export, error))
    return FALSE;
  g_assert_true (engine.threads >= 0 && engine.threads <= ORPLE_MAX_THREADS);
  g_assert_true (export.level >= ORPLE_MIN_LEVEL && export.level <= ORPLE_MAX_LEVEL);

  OrpleFrames frames;
  const OrpleCall lasting = { call->words, call->options, fuzz_library () };
  const OrpleGraph *graph = orple_call_graph (&lasting, error);
  if (graph == NULL || !orple_read_frames (call, graph->timeline, &frames, error))
    return FALSE;
  g_assert_true (0 <= frames.first && frames.first <= frames.last
                 && frames.last <= ORPLE_LAST_FRAME);
  const char *output = orple_call_option (call, "output");
  if (output != NULL)
    g_free (orple_path_of_frame (output, frames, frames.last));

  g_autoptr (OrplePlan) plan = orple_call_plan (&lasting, graph, NULL, frames.last, NULL, error);
  return plan != NULL && fuzz_build_rasters (plan);
}

gboolean
fuzz_arguments (const char *input, gsize length)
{
  if (fuzz_may_leave_folder (input))
    return FALSE;
  g_autofree char *text = g_strchomp (g_strdup (input));
  g_auto (GStrv) arguments = g_strsplit (text, "\n", -1);
  g_auto (OrpleCall) call = { 0 };
  g_autoptr (GError) error = NULL;
  const gboolean is_accepted = plan_call (&call, arguments, &error);
  g_assert_false (is_accepted && error != NULL);
  return is_accepted;
}
