#include "preview/export-order.h"

#include <string.h>

#include "base/i18n.h"
#include "preview/scene.h"

void
orple_export_order_clear (OrpleExportOrder *order)
{
  g_free (order->text);
  g_free (order->graph_path);
  g_free (order->folder);
  g_free (order->source);
  g_free (order->path);
  *order = (OrpleExportOrder){ 0 };
}

static const OrpleOutlet *
choose_outlet (const OrpleScene *scene, const char *source, GError **error)
{
  const OrpleProgram *program = orple_plan_program (scene->plan);
  const OrpleOutlet *outlet = source == NULL && program->outputs->len > 0
                                ? &g_array_index (program->outputs, OrpleOutlet, 0)
                                : orple_program_find (program, source != NULL ? source : "", error);
  if (outlet == NULL || outlet->fault == NULL || outlet->fault != program->unbound)
    return outlet;
  orple_fail (error, ORPLE_ERROR_USAGE, "%s", orple_scene_ask_for_samples ());
  return NULL;
}

typedef struct {
  OrpleWatcher watcher;
  OrpleWatcher *outer; /* or NULL */
  const OrpleExportOrder *order;
  int frame;
  /* Engines of its own, so that the viewer neither waits behind it nor loses its tiles. */
  OrpleEngine *planner, *engine;
  OrpleScene *scene;
} Run;

static gboolean
proceed (OrpleWatcher *watcher, double fraction)
{
  const Run *run = (const Run *) watcher;
  const OrpleFrames frames = run->order->options.frames;
  return run->outer == NULL
         || run->outer->proceed (run->outer, (run->frame - frames.first + fraction)
                                               / orple_frames_count (frames));
}

static gboolean
write_frame (Run *run, char **warning, GError **error)
{
  const OrpleExportOrder *order = run->order;
  const OrpleFrames frames = order->options.frames;
  g_autoptr (OrpleScene) before = run->scene;
  run->scene = orple_scene_new (
    &(OrpleSceneOrder){ order->text, order->graph_path, order->folder, "", run->frame },
    orple_workshop (run->planner, &run->watcher));
  if (run->frame == frames.last)
    g_clear_pointer (&run->planner, orple_engine_free);
  if (run->scene->plan == NULL)
    return orple_fail (error, ORPLE_ERROR_GRAPH, "%s", run->scene->message);

  g_autofree char *path = orple_path_of_frame (order->path, frames, run->frame);
  const OrpleOutlet *outlet = choose_outlet (run->scene, order->source, error);
  g_autoptr (OrpleExport) export
    = outlet != NULL ? orple_export_new (run->scene->plan, outlet, path, &order->options, error)
                     : NULL;
  if (export == NULL)
    return FALSE;

  const OrpleRaster *raster = orple_export_raster (export);
  if (run->engine == NULL) {
    *warning = g_strdup (orple_export_loss (export));
    run->engine = orple_export_engine_new ((OrpleEngineOptions){ 0 }, frames, &raster, 1);
  }
  orple_engine_keep_only (run->engine, &raster, 1);
  return orple_export_run (export, run->engine, &run->watcher, error)
         && orple_export_commit (export, error);
}

gboolean
orple_export_order_run (const OrpleExportOrder *order, OrpleWatcher *watcher, char **warning,
                        GError **error)
{
  Run run = { { proceed },
              watcher,
              order,
              order->options.frames.first,
              orple_engine_new (orple_options_for_planning ((OrpleEngineOptions){ 0 })) };
  while (run.frame <= order->options.frames.last && write_frame (&run, warning, error))
    run.frame++;

  g_clear_pointer (&run.engine, orple_engine_free);
  g_clear_pointer (&run.planner, orple_engine_free);
  g_clear_pointer (&run.scene, orple_scene_free);
  if (run.frame <= order->options.frames.last)
    orple_blame_frame (error, order->options.frames, run.frame);
  return run.frame > order->options.frames.last;
}

static void
add_word (GString *command, const char *word)
{
  static const char plain[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_./=+,:";
  g_autofree char *quoted
    = word[strspn (word, plain)] == '\0' ? g_strdup (word) : g_shell_quote (word);
  g_string_append_printf (command, " %s", quoted);
}

static void
add_options (GString *command, const OrpleExportOptions *options)
{
  if (orple_frames_count (options->frames) > 1)
    g_string_append_printf (command, " --frames=%d-%d", options->frames.first,
                            options->frames.last);
  else if (options->frames.is_sequence)
    g_string_append_printf (command, " --frames=%d", options->frames.first);
  if (options->level != 0)
    g_string_append_printf (command, " --level=%d", options->level);
  if (options->depth != ORPLE_DEPTH_NONE)
    g_string_append_printf (command, " --depth=%d", (int) options->depth);
  if (options->write.quality != 0)
    g_string_append_printf (command, " --quality=%d", options->write.quality);
  if (options->write.compression != ORPLE_COMPRESSION_NONE)
    g_string_append_printf (command, " --compression=%s",
                            orple_compression_names[options->write.compression]);
  if (options->drops_metadata)
    g_string_append (command, " --metadata=none");
}

char *
orple_export_order_command (const OrpleExportOrder *order)
{
  g_autoptr (OrpleGraph) graph
    = orple_graph_parse (order->text, strlen (order->text), order->graph_path, order->folder, NULL);
  g_auto (GStrv) samples = orple_graph_samples (graph);
  g_autofree char *target = order->source != NULL
                              ? g_strconcat (order->source, "=", order->path, NULL)
                              : g_strdup (order->path);

  GString *command = g_string_new ("orple render");
  add_word (command, order->graph_path);
  add_options (command, &order->options);
  add_word (command, "-o");
  add_word (command, target);
  for (char **sample = samples; *sample != NULL; sample++) {
    if (**sample == '-') {
      add_word (command, "--");
      break;
    }
  }
  for (char **sample = samples; *sample != NULL; sample++)
    add_word (command, *sample);
  return g_string_free (command, FALSE);
}
