#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "base/draft.h"
#include "cli/binding.h"
#include "cli/render-options.h"
#include "cli/report.h"
#include "cli/terminal.h"

typedef struct {
  const char *path;
  OrpleExport *export;
} Target;

typedef struct {
  const OrpleCall *call;
  const OrpleGraph *graph;
  OrplePlan *plan;
  GArray *targets;
  OrpleDraft *stats; /* if they go to a file */
  gboolean is_quiet;
  gint64 start;
} Render;

typedef struct {
  OrpleWatcher watcher;
  OrpleProgressBar bar;
} Watcher;

static volatile sig_atomic_t caught_signal;

static void
catch_signal (int number)
{
  caught_signal = number;
}

static gboolean
proceed (OrpleWatcher *watcher, double fraction)
{
  orple_progress_bar_draw (&((Watcher *) watcher)->bar, fraction);
  return caught_signal == 0;
}

static void
clear_target (Target *target)
{
  orple_export_free (target->export);
}

static void
clear_render (Render *render)
{
  g_clear_pointer (&render->targets, g_array_unref);
  g_clear_pointer (&render->stats, orple_draft_free);
  g_clear_pointer (&render->plan, orple_plan_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Render, clear_render)

/* Reads "[NAME=]FILE". Files without a name take the graph's outputs in order, or all its only one.
 */
static const OrpleOutlet *
choose_outlet (const Render *render, const char *argument, guint *n_unnamed, const char **path,
               GError **error)
{
  const OrpleProgram *program = orple_plan_program (render->plan);
  const gsize n = strcspn (argument, "=/");
  *path = argument[n] == '=' ? argument + n + 1 : argument;

  if (*path != argument) {
    g_autofree char *name = g_strndup (argument, n);
    return orple_program_find (program, name, error);
  }
  if (!orple_graph_check_outputs (render->graph, error))
    return NULL;
  if (program->outputs->len == 1)
    *n_unnamed = 0;
  if (*n_unnamed < program->outputs->len)
    return &g_array_index (program->outputs, OrpleOutlet, (*n_unnamed)++);
  orple_fail (error, ORPLE_ERROR_USAGE,
              _ ("%s has no output left for '%s'; name one, as in -o %s=%s"), render->graph->path,
              argument, g_array_index (program->outputs, OrpleOutlet, 0).name, argument);
  return NULL;
}

static gboolean
check_is_new (const Render *render, const char *path, GError **error)
{
  g_autofree char *full = g_canonicalize_filename (path, NULL);
  for (guint i = 0; i < render->targets->len; i++) {
    g_autofree char *earlier
      = g_canonicalize_filename (g_array_index (render->targets, Target, i).path, NULL);
    if (g_str_equal (full, earlier))
      return orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s is named as an output twice"), path);
  }
  return TRUE;
}

static gboolean
add_targets (Render *render, const OrpleExportOptions *options, GError **error)
{
  const GPtrArray *arguments = g_hash_table_lookup (render->call->options, "output");
  guint n_unnamed = 0;

  for (guint i = 0; i < arguments->len; i++) {
    Target target;
    const OrpleOutlet *outlet
      = choose_outlet (render, g_ptr_array_index (arguments, i), &n_unnamed, &target.path, error);
    if (outlet == NULL || !check_is_new (render, target.path, error))
      return FALSE;

    const GError *unbound = orple_plan_program (render->plan)->unbound;
    if (unbound != NULL && outlet->fault == unbound) {
      g_autofree char *usage = orple_graph_usage (render->graph, orple_call_word (render->call, 0));
      return orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s; usage: %s"), unbound->message, usage);
    }

    target.export = orple_export_new (render->plan, outlet, target.path, options, error);
    if (target.export == NULL)
      return FALSE;
    g_array_append_val (render->targets, target);
  }
  return TRUE;
}

/* A graph that is still being wired renders, as it does in the editor, but not in silence. */
static void
warn (const Render *render)
{
  orple_print_graph_warnings (render->call, render->graph);
  g_autoptr (GPtrArray) faults = orple_list_faults (render->plan);
  for (guint i = 0; i < faults->len; i++)
    orple_print_warning (((const GError *) g_ptr_array_index (faults, i))->message);

  const GPtrArray *instances = orple_plan_program (render->plan)->instances;
  for (guint i = 0; i < instances->len; i++) {
    const char *text = orple_plan_warnings (render->plan, g_ptr_array_index (instances, i));
    g_auto (GStrv) lines = g_strsplit (text != NULL ? text : "", "\n", -1);
    for (char **line = lines; *line != NULL; line++)
      orple_print_warning (*line);
  }

  for (guint i = 0; i < render->targets->len; i++) {
    const char *loss = orple_export_loss (g_array_index (render->targets, Target, i).export);
    if (loss != NULL)
      orple_print_warning (loss);
  }
}

/* Does not wait for the workers: one may be deep in a decoder that cannot be stopped. */
G_GNUC_NORETURN static void
exit_interrupted (Render *render)
{
  g_clear_pointer (&render->targets, g_array_unref);
  g_clear_pointer (&render->stats, orple_draft_free);
  orple_print_error (&(GError){ .message = _ ("interrupted; nothing was written") });
  _exit (ORPLE_EXIT_SIGNALLED + caught_signal);
}

static OrplePlan *
make_plan (Render *render, OrpleEngineOptions options, GError **error)
{
  g_autoptr (OrpleEngine) engine = orple_engine_new (orple_options_for_planning (options));
  Watcher watcher = { { proceed }, orple_progress_bar_start (_ ("aligning"), !render->is_quiet) };
  const OrpleWorkshop shop = orple_workshop (engine, &watcher.watcher);
  OrplePlan *plan = orple_call_plan (render->call, render->graph, &shop, error);
  orple_progress_bar_erase (&watcher.bar);
  if (caught_signal != 0)
    exit_interrupted (render);
  return plan;
}

static OrpleEngine *
engine_for (const Render *render, OrpleEngineOptions options)
{
  g_autofree const OrpleRaster **rasters = g_new (const OrpleRaster *, render->targets->len);
  for (guint i = 0; i < render->targets->len; i++)
    rasters[i] = orple_export_raster (g_array_index (render->targets, Target, i).export);
  return orple_engine_new (
    orple_options_for_one_render (options, rasters, (int) render->targets->len));
}

static gboolean
report (const Render *render, OrpleEngine *engine, GError **error)
{
  const double seconds = (double) (g_get_monotonic_time () - render->start) / G_USEC_PER_SEC;
  if (render->stats == NULL) {
    orple_report_print (render->plan, engine, seconds);
    return TRUE;
  }
  g_autofree char *text = orple_report_json (render->plan, engine, seconds);
  return orple_draft_append (render->stats, (const guint8 *) text, strlen (text), error)
         && orple_draft_commit (render->stats, error);
}

/* No file takes its place until all are complete. */
static gboolean
write_targets (Render *render, OrpleEngine *engine, GError **error)
{
  for (guint i = 0; i < render->targets->len; i++) {
    const Target *target = &g_array_index (render->targets, Target, i);
    Watcher watcher = { { proceed }, orple_progress_bar_start (target->path, !render->is_quiet) };
    const gboolean is_done = orple_export_run (target->export, engine, &watcher.watcher, error);
    orple_progress_bar_erase (&watcher.bar);
    if (caught_signal != 0)
      exit_interrupted (render);
    if (!is_done)
      return FALSE;
  }

  for (guint i = 0; i < render->targets->len; i++) {
    if (!orple_export_commit (g_array_index (render->targets, Target, i).export, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
run (const OrpleCall *call, GError **error)
{
  const struct sigaction action = { .sa_handler = catch_signal, .sa_flags = SA_RESTART };
  sigaction (SIGINT, &action, NULL);
  sigaction (SIGTERM, &action, NULL);

  OrpleEngineOptions engine_options;
  OrpleExportOptions export_options;
  g_auto (Render) render = { call, .is_quiet = orple_call_option (call, "quiet") != NULL,
                             .start = g_get_monotonic_time () };
  render.targets = g_array_new (FALSE, FALSE, sizeof (Target));
  g_array_set_clear_func (render.targets, (GDestroyNotify) clear_target);

  if (!orple_read_render_options (call, &engine_options, &export_options, error))
    return FALSE;
  if (orple_call_option (call, "output") == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("say where to write the result, as in -o out.png"));
  render.graph = orple_call_graph (call, error);
  render.plan = render.graph != NULL ? make_plan (&render, engine_options, error) : NULL;
  if (render.plan == NULL || !add_targets (&render, &export_options, error))
    return FALSE;

  const char *stats = orple_call_option (call, "stats");
  if (stats != NULL && *stats != '\0') {
    render.stats = orple_draft_new (stats, error);
    if (render.stats == NULL)
      return FALSE;
  }
  if (!render.is_quiet)
    warn (&render);

  g_autoptr (OrpleEngine) engine = engine_for (&render, engine_options);
  return write_targets (&render, engine, error)
         && (stats == NULL || report (&render, engine, error));
}

const OrpleCommand orple_render_command = {
  .name = "render",
  .synopsis = N_ ("GRAPH|PRESET [FILE...] [NAME=VALUE...] -o FILE"),
  .summary = N_ ("Run a graph or preset, and write the result"),
  .details
  = N_ ("Files fill the graph's image inputs in order. NAME is an input of the graph, or node.port "
        "for any port inside it. An output file appears whole or not at all.\n\n'orple presets' "
        "lists the presets, and 'orple presets NAME' the inputs of one."),
  .examples = "  orple render apple-orange -o orple.png\n"
              "  orple render blend a.jpg b.jpg mask.png levels=6 -o out.png\n"
              "  orple render equalise photo.jpg gains=1,1.5,2 --level=2 -o preview.jpg\n"
              "  orple render mine.orple soften.sigma=8 -o out.tif -o soften=step.tif\n",
  .options = orple_render_options,
  .fewest_words = 1,
  .most_words = G_MAXUINT,
  .run = run,
};
