#include <inttypes.h>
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
  OrpleWorkload work;
  OrpleShare files, frames; /* this process's */
  gint64 start;

  /* Each file of a batch has engines that suit it. */
  int64_t file;
  OrpleEngine *planner; /* it remembers alignments from frame to frame */
  OrpleEngine *engine;
  OrpleTake take;

  gboolean has_begun;
  int64_t n_written, n_skipped; /* takes */
  Watcher watcher;
  OrpleTally tally;
  OrpleEngineRecord record;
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
end_file (Render *render)
{
  if (render->engine != NULL)
    orple_engine_record_add (&render->record, render->engine);
  g_clear_pointer (&render->engine, orple_engine_free);
  g_clear_pointer (&render->planner, orple_engine_free);
  orple_take_clear (&render->take);
}

static void
clear_render (Render *render)
{
  orple_progress_bar_erase (&render->watcher.bar);
  orple_tally_clear (&render->tally);
  g_clear_pointer (&render->stats, orple_draft_free);
  orple_workload_clear (&render->work);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Render, clear_render)

/* Does not wait for the workers: one may be deep in a decoder that cannot be stopped. */
static void
exit_if_interrupted (Render *render)
{
  if (caught_signal == 0)
    return;
  orple_progress_bar_erase (&render->watcher.bar);
  g_clear_pointer (&render->take.targets, g_array_unref);
  g_clear_pointer (&render->stats, orple_draft_free);
  char *message = render->n_written == 0 ? _ ("interrupted; nothing was written")
                  : render->work.batch != NULL
                    ? _ ("interrupted; --skip-existing resumes the batch")
                    : g_strdup_printf (_ ("interrupted; the frames before %d were written"),
                                       render->take.frame);
  orple_print_error (&(GError){ .message = message });
  _exit (ORPLE_EXIT_SIGNALLED + caught_signal);
}

static gboolean
plan_frame (Render *render, GError **error)
{
  const OrpleWorkload *work = &render->work;
  if (render->planner == NULL)
    render->planner = orple_engine_new (orple_options_for_planning (work->engine_options));
  Watcher watcher
    = { { proceed },
        orple_progress_bar_start (_ ("aligning"), !work->is_quiet && !render->has_begun),
        0,
        1 };
  const OrpleWorkshop shop = orple_workshop (render->planner, &watcher.watcher);
  const gboolean is_planned = orple_take_plan (&render->take, &shop, error);
  orple_progress_bar_erase (&watcher.bar);
  exit_if_interrupted (render);
  if (render->take.frame + 1 == render->frames.end)
    g_clear_pointer (&render->planner, orple_engine_free);
  return is_planned && orple_take_add_targets (&render->take, error);
}

static gboolean
open_stats (Render *render, GError **error)
{
  const char *stats = orple_call_option (render->work.call, "stats");
  if (stats == NULL || *stats == '\0' || render->stats != NULL)
    return TRUE;
  render->stats = orple_draft_new (stats, error);
  return render->stats != NULL;
}

/* Once a file's first frame has shown that the command is sound. */
static gboolean
begin_file (Render *render, GError **error)
{
  const OrpleWorkload *work = &render->work;
  if (!open_stats (render, error))
    return FALSE;
  orple_progress_bar_erase (&render->watcher.bar);
  if (!work->is_quiet && !render->has_begun)
    orple_print_graph_warnings (work->call, work->graph);
  if (!work->is_quiet)
    orple_take_warn (&render->take);
  if (!render->has_begun)
    render->watcher = (Watcher){ { proceed }, orple_progress_bar_start (NULL, !work->is_quiet) };
  render->has_begun = TRUE;

  const GPtrArray *rasters = render->take.rasters;
  render->engine
    = orple_export_engine_new (work->engine_options, work->options.frames,
                               (const OrpleRaster *const *) rasters->pdata, (int) rasters->len);
  return TRUE;
}

static void
aim_bar (Render *render, guint target)
{
  const GArray *targets = render->take.targets;
  const int64_t n_frames = render->frames.end - render->frames.first;
  const int64_t n_takes = (render->files.end - render->files.first) * n_frames;
  const int64_t n_before
    = (render->file - render->files.first) * n_frames + render->take.frame - render->frames.first;
  Watcher *watcher = &render->watcher;
  watcher->bar.label = g_array_index (targets, OrpleTarget, target).path;
  watcher->span = 1.0 / (double) n_takes / targets->len;
  watcher->start = (double) (n_before * targets->len + target) * watcher->span;
}

/* No file of a frame takes its place until all are complete. */
static gboolean
write_frame (Render *render, GError **error)
{
  const OrpleTake *take = &render->take;
  Watcher *watcher = &render->watcher;
  orple_engine_keep_only (render->engine, (const OrpleRaster *const *) take->rasters->pdata,
                          (int) take->rasters->len);

  for (guint i = 0; i < take->targets->len; i++) {
    OrpleExport *export = g_array_index (take->targets, OrpleTarget, i).export;
    aim_bar (render, i);
    const gboolean is_done = orple_export_run (export, render->engine, &watcher->watcher, error);
    exit_if_interrupted (render);
    if (!is_done)
      return FALSE;
  }

  orple_take_report_findings (take, &watcher->bar);
  for (guint i = 0; i < take->targets->len; i++) {
    const OrpleTarget *target = &g_array_index (take->targets, OrpleTarget, i);
    if (!orple_export_commit (target->export, error))
      return FALSE;
    orple_parts_delete (target->path, render->work.n_joined);
    if (orple_export_note (target->export) != NULL && !render->work.is_quiet) {
      orple_progress_bar_erase (&watcher->bar);
      orple_print_note (orple_export_note (target->export));
    }
  }
  return TRUE;
}

/* The frame before goes last, so that files it was decoding stay open for this one. */
static gboolean
render_frame (Render *render, int frame, GError **error)
{
  const OrpleWorkload *work = &render->work;
  const OrpleBatchItem *item = orple_workload_item (work, render->file);
  if (orple_workload_skips_frame (work, item, frame)) {
    render->n_skipped++;
    return TRUE;
  }

  g_auto (OrpleTake) before = render->take;
  render->take = (OrpleTake){ work, item, frame };
  if (!plan_frame (render, error))
    return FALSE;
  if (render->take.targets->len == 0) {
    render->n_skipped++;
    return TRUE;
  }
  if ((render->engine == NULL && !begin_file (render, error)) || !write_frame (render, error))
    return FALSE;
  render->n_written++;
  if (work->engine_options.measures_time)
    orple_tally_add (&render->tally, render->take.plan);
  return TRUE;
}

static gboolean
render_file (Render *render, GError **error)
{
  gboolean is_done = TRUE;
  for (int frame = (int) render->frames.first; is_done && frame < render->frames.end; frame++) {
    is_done = render_frame (render, frame, error);
    orple_blame_frame (error, render->work.options.frames, frame);
  }
  end_file (render);
  return is_done;
}

/* A bad picture does not hold up the rest of a batch, but wrong usage from the start would only be
 * repeated. */
static gboolean
render_files (Render *render, int *n_failed, GError **error)
{
  for (render->file = render->files.first; render->file < render->files.end; render->file++) {
    const OrpleBatchItem *item = orple_workload_item (&render->work, render->file);
    g_autoptr (GError) why = NULL;
    if (render_file (render, &why))
      continue;
    if (item == NULL || (why->code == ORPLE_ERROR_USAGE && !render->has_begun)) {
      g_propagate_error (error, g_steal_pointer (&why));
      return FALSE;
    }
    if (strstr (why->message, item->path) == NULL)
      g_prefix_error (&why, "%s: ", item->path);
    orple_progress_bar_erase (&render->watcher.bar);
    orple_print_error (why);
    ++*n_failed;
  }
  return TRUE;
}

static gboolean
report (Render *render, GError **error)
{
  const double seconds = (double) (g_get_monotonic_time () - render->start) / G_USEC_PER_SEC;
  if (!open_stats (render, error))
    return FALSE;
  if (render->stats == NULL) {
    orple_report_print (render->tally.costs, &render->record, seconds);
    return TRUE;
  }
  g_autofree char *text = orple_report_json (render->tally.costs, &render->record, seconds);
  return orple_draft_append (render->stats, (const guint8 *) text, strlen (text), error)
         && orple_draft_commit (render->stats, error);
}

static gboolean
conclude (Render *render, int n_failed, GError **error)
{
  orple_progress_bar_erase (&render->watcher.bar);
  if (render->n_skipped > 0 && !render->work.is_quiet) {
    g_autofree char *note
      = g_strdup_printf (_ ("rendered %" PRId64 ", and skipped %" PRId64 " that existed"),
                         render->n_written, render->n_skipped);
    orple_print_note (note);
  }
  if (render->work.engine_options.measures_time && !report (render, error))
    return FALSE;
  return n_failed == 0
         || orple_fail (error, ORPLE_ERROR_FILE, _ ("%d of the batch's %d files failed"), n_failed,
                        (int) (render->files.end - render->files.first));
}

static gboolean
run (const OrpleCall *call, GError **error)
{
  const struct sigaction action = { .sa_handler = catch_signal, .sa_flags = SA_RESTART };
  sigaction (SIGINT, &action, NULL);
  sigaction (SIGTERM, &action, NULL);
  /* A reader that leaves early fails the write, which is reported. */
  (void) signal (SIGPIPE, SIG_IGN);

  g_auto (Render) render = { .start = g_get_monotonic_time () };
  if (!orple_workload_read (&render.work, call, error))
    return FALSE;
  render.files = orple_workload_files (&render.work);
  render.frames = orple_workload_frames (&render.work);
  int n_failed = 0;
  return render_files (&render, &n_failed, error) && conclude (&render, n_failed, error);
}

static const OrpleOption options[] = {
  { "shard", 0, N_ ("I/N"),
    N_ ("Render only share I of N, counted from 1. A share of windows is written to "
        "FILE.I-of-N.part") },
  { "join", 0, N_ ("N"),
    N_ ("Make each output from the N parts that the same command wrote with --shard, and delete "
        "them") },
  { NULL },
};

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
              "  orple render equalise --batch photos/ -o out/{name}.jpg --skip-existing\n"
              "  orple render beach --frames=all --shard=2/8 -o frames/####.png\n"
              "  orple render beach --frames=all -o - | ffmpeg -framerate 24 -i - beach.mp4\n",
  .shared_options = orple_render_options,
  .options = options,
  .fewest_words = 1,
  .most_words = G_MAXUINT,
  .run = run,
};
