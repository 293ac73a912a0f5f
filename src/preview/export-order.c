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

static OrpleScene *
scene_for (const OrpleExportOrder *order, OrpleWatcher *watcher)
{
  g_autoptr (OrpleEngine) engine
    = orple_engine_new (orple_options_for_planning ((OrpleEngineOptions){ 0 }));
  return orple_scene_new (&(OrpleSceneOrder){ order->text, order->graph_path, order->folder, "" },
                          orple_workshop (engine, watcher));
}

gboolean
orple_export_order_run (const OrpleExportOrder *order, OrpleWatcher *watcher, char **warning,
                        GError **error)
{
  g_autoptr (OrpleScene) scene = scene_for (order, watcher);
  if (scene->plan == NULL)
    return orple_fail (error, ORPLE_ERROR_GRAPH, "%s", scene->message);

  const OrpleOutlet *outlet = choose_outlet (scene, order->source, error);
  g_autoptr (OrpleExport) export
    = outlet != NULL ? orple_export_new (scene->plan, outlet, order->path, &order->options, error)
                     : NULL;
  if (export == NULL)
    return FALSE;
  *warning = g_strdup (orple_export_loss (export));

  const OrpleRaster *raster = orple_export_raster (export);

  /* An engine of its own, so that the viewer neither waits behind it nor loses its tiles. */
  g_autoptr (OrpleEngine) engine
    = orple_engine_new (orple_options_for_one_render ((OrpleEngineOptions){ 0 }, &raster, 1));
  return orple_export_run (export, engine, watcher, error) && orple_export_commit (export, error);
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
