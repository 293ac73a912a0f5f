#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "base/draft.h"
#include "cli/binding.h"
#include "cli/render-options.h"
#include "cli/report.h"
#include "cli/take.h"
#include "cli/terminal.h"
#include "plan/stats.h"

typedef struct {
  OrpleWatcher watcher;
  OrpleProgressBar bar;
  double start, span; /* the part of the bar that the work at hand is */
} Watcher;

typedef struct {
  const OrpleCall *call;
  const OrpleGraph *graph;
  OrpleEngineOptions engine_options;
  OrpleExportOptions options;
  gboolean is_quiet;
  gint64 start;

  OrpleEngine *planner; /* it remembers alignments from frame to frame */
  OrpleEngine *engine;
  OrpleTake take;
  Watcher watcher;
  OrpleTally tally;
  OrpleDraft *stats; /* if they go to a file */
} Render;

static volatile sig_atomic_t caught_signal;

static void
catch_signal (int number)
{
  caught_signal = number;
}

static gboolean
proceed (OrpleWatcher *self, double fraction)
{
  Watcher *watcher = (Watcher *) self;
  orple_progress_bar_draw (&watcher->bar, watcher->start + fraction * watcher->span);
  return caught_signal == 0;
}

static void
clear_render (Render *render)
{
  orple_progress_bar_erase (&render->watcher.bar);
  g_clear_pointer (&render->engine, orple_engine_free);
  g_clear_pointer (&render->planner, orple_engine_free);
  orple_take_clear (&render->take);
  orple_tally_clear (&render->tally);
  g_clear_pointer (&render->stats, orple_draft_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Render, clear_render)

static gboolean
is_at_first (const Render *render)
{
  return render->take.frame == render->options.frames.first;
}

/* Does not wait for the workers: one may be deep in a decoder that cannot be stopped. */
static void
exit_if_interrupted (Render *render)
{
  if (caught_signal == 0)
    return;
  orple_progress_bar_erase (&render->watcher.bar);
  g_clear_pointer (&render->take.targets, g_array_unref);
  g_clear_pointer (&render->stats, orple_draft_free);
  char *message = is_at_first (render)
                    ? _ ("interrupted; nothing was written")
                    : g_strdup_printf (_ ("interrupted; the frames before %d were written"),
                                       render->take.frame);
  orple_print_error (&(GError){ .message = message });
  _exit (ORPLE_EXIT_SIGNALLED + caught_signal);
}

static gboolean
plan_frame (Render *render, GError **error)
{
  Watcher watcher
    = { { proceed },
        orple_progress_bar_start (_ ("aligning"), !render->is_quiet && is_at_first (render)),
        0,
        1 };
  const OrpleWorkshop shop = orple_workshop (render->planner, &watcher.watcher);
  render->take.plan
    = orple_call_plan (render->call, render->graph, render->take.frame, &shop, error);
  orple_progress_bar_erase (&watcher.bar);
  exit_if_interrupted (render);
  if (render->take.frame == render->options.frames.last)
    g_clear_pointer (&render->planner, orple_engine_free);
  const OrpleExportOptions options = render->options;
  return render->take.plan != NULL && orple_take_add_targets (&render->take, &options, error);
}

/* Once the first frame has shown that the command is sound. */
static gboolean
begin (Render *render, GError **error)
{
  const char *stats = orple_call_option (render->call, "stats");
  if (stats != NULL && *stats != '\0') {
    render->stats = orple_draft_new (stats, error);
    if (render->stats == NULL)
      return FALSE;
  }
  if (!render->is_quiet)
    orple_take_warn (&render->take);

  const GPtrArray *rasters = render->take.rasters;
  render->engine
    = orple_export_engine_new (render->engine_options, render->options.frames,
                               (const OrpleRaster *const *) rasters->pdata, (int) rasters->len);
  render->watcher = (Watcher){ { proceed }, orple_progress_bar_start (NULL, !render->is_quiet) };
  return TRUE;
}

/* No file of a frame takes its place until all are complete. */
static gboolean
write_frame (Render *render, GError **error)
{
  const OrpleTake *take = &render->take;
  const OrpleFrames frames = render->options.frames;
  Watcher *watcher = &render->watcher;
  orple_engine_keep_only (render->engine, (const OrpleRaster *const *) take->rasters->pdata,
                          (int) take->rasters->len);

  for (guint i = 0; i < take->targets->len; i++) {
    const OrpleTarget *target = &g_array_index (take->targets, OrpleTarget, i);
    watcher->bar.label = target->path;
    watcher->span = 1.0 / orple_frames_count (frames) / take->targets->len;
    watcher->start
      = ((double) (take->frame - frames.first) * take->targets->len + i) * watcher->span;
    const gboolean is_done
      = orple_export_run (target->export, render->engine, &watcher->watcher, error);
    exit_if_interrupted (render);
    if (!is_done)
      return FALSE;
  }

  orple_take_report_findings (take, &watcher->bar);
  for (guint i = 0; i < take->targets->len; i++) {
    OrpleExport *export = g_array_index (take->targets, OrpleTarget, i).export;
    if (!orple_export_commit (export, error))
      return FALSE;
    if (orple_export_note (export) != NULL && !render->is_quiet) {
      orple_progress_bar_erase (&watcher->bar);
      orple_print_note (orple_export_note (export));
    }
  }
  return TRUE;
}

/* The frame before goes last, so that files it was decoding stay open for this one. */
static gboolean
render_frame (Render *render, int frame, GError **error)
{
  g_auto (OrpleTake) before = render->take;
  render->take = (OrpleTake){ render->call, render->graph, frame };
  if (plan_frame (render, error) && (!is_at_first (render) || begin (render, error))
      && write_frame (render, error)) {
    if (render->engine_options.measures_time)
      orple_tally_add (&render->tally, render->take.plan);
    return TRUE;
  }

  orple_blame_frame (error, render->options.frames, frame);
  return FALSE;
}

static gboolean
report (Render *render, GError **error)
{
  const double seconds = (double) (g_get_monotonic_time () - render->start) / G_USEC_PER_SEC;
  orple_progress_bar_erase (&render->watcher.bar);
  if (render->stats == NULL) {
    orple_report_print (render->tally.costs, render->engine, seconds);
    return TRUE;
  }
  g_autofree char *text = orple_report_json (render->tally.costs, render->engine, seconds);
  return orple_draft_append (render->stats, (const guint8 *) text, strlen (text), error)
         && orple_draft_commit (render->stats, error);
}

static gboolean
run (const OrpleCall *call, GError **error)
{
  const struct sigaction action = { .sa_handler = catch_signal, .sa_flags = SA_RESTART };
  sigaction (SIGINT, &action, NULL);
  sigaction (SIGTERM, &action, NULL);
  /* A reader that leaves early fails the write, which is reported. */
  (void) signal (SIGPIPE, SIG_IGN);

  g_auto (Render) render = { call, .is_quiet = orple_call_option (call, "quiet") != NULL,
                             .start = g_get_monotonic_time () };
  if (!orple_read_render_options (call, &render.engine_options, &render.options, error))
    return FALSE;
  if (orple_call_option (call, "output") == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("say where to write the result, as in -o out.png"));
  render.graph = orple_call_graph (call, error);
  if (render.graph == NULL
      || !orple_read_frames (call, render.graph->timeline, &render.options.frames, error))
    return FALSE;

  render.planner = orple_engine_new (orple_options_for_planning (render.engine_options));
  for (int frame = render.options.frames.first; frame <= render.options.frames.last; frame++) {
    if (!render_frame (&render, frame, error))
      return FALSE;
  }
  return !render.engine_options.measures_time || report (&render, error);
}

const OrpleCommand orple_render_command = {
  .name = "render",
  .synopsis = N_ ("GRAPH|PRESET [FILE...] [NAME=VALUE...] -o FILE"),
  .summary = N_ ("Run a graph or preset, and write the result"),
  .details = N_ ("Files fill the graph's inputs of images, points and lines in order. NAME is an "
                 "input of the graph, node.port "
                 "for any port inside it, or input.port for how a file is read, as in "
                 "points.z=depth. An output file appears whole or not at all.\n\n'orple presets' "
                 "lists the presets, and 'orple presets NAME' the inputs of one."),
  .examples = "  orple render apple-orange -o orple.png\n"
              "  orple render blend a.jpg b.jpg mask.png levels=6 -o out.png\n"
              "  orple render equalise photo.jpg gains=1,1.5,2 --level=2 -o preview.jpg\n"
              "  orple render mine.orple soften.sigma=8 -o out.tif -o soften=step.tif\n"
              "  orple render beach --frames=all -o - | ffmpeg -framerate 24 -i - beach.mp4\n",
  .options = orple_render_options,
  .fewest_words = 1,
  .most_words = G_MAXUINT,
  .run = run,
};
