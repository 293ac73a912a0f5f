#include "cli/take.h"

#include <string.h>
#include <unistd.h>

#include "cli/binding.h"
#include "export/fingerprint.h"

static void
clear_target (OrpleTarget *target)
{
  g_free (target->path);
  g_clear_pointer (&target->export, orple_export_free);
}

void
orple_take_clear (OrpleTake *take)
{
  g_clear_pointer (&take->targets, g_array_unref);
  g_clear_pointer (&take->rasters, g_ptr_array_unref);
  g_clear_pointer (&take->plan, orple_plan_free);
}

/* Reads "[OUTPUT=]FILE". Files without a name take the graph's outputs in order, or all its only
 * one.
 */
static const OrpleOutlet *
choose_outlet (const OrpleTake *take, const char *argument, guint *n_unnamed, const char **path,
               GError **error)
{
  const OrpleProgram *program = orple_plan_program (take->plan);
  *path = orple_output_pattern (argument);

  if (*path != argument) {
    g_autofree char *name = g_strndup (argument, *path - argument - 1);
    return orple_program_find (program, name, error);
  }
  if (!orple_graph_check_outputs (take->work->graph, error))
    return NULL;
  if (program->outputs->len == 1)
    *n_unnamed = 0;
  if (*n_unnamed < program->outputs->len)
    return &g_array_index (program->outputs, OrpleOutlet, (*n_unnamed)++);
  orple_fail (error, ORPLE_ERROR_USAGE,
              _ ("%s has no output left for '%s'; name one, as in -o %s=%s"),
              take->work->graph->path, argument,
              g_array_index (program->outputs, OrpleOutlet, 0).name, argument);
  return NULL;
}

static gboolean
check_is_new (const OrpleTake *take, const char *path, GError **error)
{
  g_autofree char *full = g_canonicalize_filename (path, NULL);
  for (guint i = 0; i + 1 < take->targets->len; i++) {
    g_autofree char *earlier
      = g_canonicalize_filename (g_array_index (take->targets, OrpleTarget, i).path, NULL);
    if (g_str_equal (full, earlier))
      return orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s is named as an output twice"), path);
  }
  return TRUE;
}

static gboolean
check_name (const OrpleTake *take, const char *name, OrpleFrames frames, GError **error)
{
  if (!g_str_equal (name, ORPLE_STANDARD_OUTPUT)) {
    if (g_regex_match_simple ("\\.(mp4|mov|mkv|webm|avi)$", name, G_REGEX_CASELESS | G_REGEX_RAW,
                              0))
      return orple_fail (error, ORPLE_ERROR_USAGE,
                         _ ("Orple writes no films; pipe its frames, as in -o - | ffmpeg -i - %s"),
                         name);
    if (orple_format_of_name (name, error) == NULL)
      return FALSE;
    if (take->item == NULL && strstr (name, ORPLE_NAME_MARK) != NULL)
      return orple_fail (error, ORPLE_ERROR_USAGE,
                         _ ("%s: {name} stands for each file of a batch; add --batch"), name);
    g_autofree char *numbered = orple_path_numbered (name);
    return orple_frames_count (frames) == 1 || orple_path_is_numbered (name)
           || orple_fail (error, ORPLE_ERROR_USAGE,
                          _ ("every frame would be written to %s; number them, as in %s"), name,
                          numbered);
  }
  if (isatty (STDOUT_FILENO))
    return orple_fail (
      error, ORPLE_ERROR_USAGE,
      _ ("-o - would write images to the terminal; pipe them, as in | ffmpeg -i - film.mp4"));
  return g_strcmp0 (orple_call_option (take->work->call, "stats"), "") != 0
         || orple_fail (
           error, ORPLE_ERROR_USAGE,
           _ ("-o - takes standard output; give --stats a file, as in --stats=stats.json"));
}

gboolean
orple_take_plan (OrpleTake *take, const OrpleWorkshop *shop, GError **error)
{
  take->plan
    = orple_call_plan (take->work->call, take->work->graph,
                       take->item != NULL ? take->item->path : NULL, take->frame, shop, error);
  return take->plan != NULL;
}

static gboolean
fail_unbound (const OrpleWorkload *work, const GError *unbound, GError **error)
{
  if (work->batch != NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s; in a batch, give it as NAME=VALUE"),
                       unbound->message);
  g_autofree char *usage = orple_graph_usage (work->graph, orple_call_word (work->call, 0));
  return orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s; usage: %s"), unbound->message, usage);
}

/* Leaves it without an export if it is skipped. */
static gboolean
open_target (const OrpleTake *take, const OrpleOutlet *outlet, OrpleTarget *target, GError **error)
{
  const OrpleWorkload *work = take->work;
  if (orple_workload_skips_file (work, target->path))
    return TRUE;
  target->export = orple_export_new (take->plan, outlet, target->path, &work->options, error);
  if (target->export == NULL || (work->n_joined == 0 && !orple_workload_writes_parts (work)))
    return target->export != NULL;

  const OrpleKey job
    = orple_fingerprint (orple_plan_program (take->plan), outlet, take->frame, &work->options);
  if (work->n_joined > 0)
    return orple_export_from_parts (target->export, work->n_joined, job, error);
  if (!orple_export_as_part (target->export, work->shard, job, error))
    return FALSE;
  if (work->skips_existing && orple_export_part_exists (target->export))
    g_clear_pointer (&target->export, orple_export_free);
  return TRUE;
}

gboolean
orple_take_add_targets (OrpleTake *take, GError **error)
{
  const OrpleWorkload *work = take->work;
  const GPtrArray *arguments = g_hash_table_lookup (work->call->options, "output");
  guint n_unnamed = 0;
  take->targets = g_array_new (FALSE, FALSE, sizeof (OrpleTarget));
  take->rasters = g_ptr_array_new ();
  g_array_set_clear_func (take->targets, (GDestroyNotify) clear_target);

  for (guint i = 0; i < arguments->len; i++) {
    const char *name = NULL;
    const OrpleOutlet *outlet
      = choose_outlet (take, g_ptr_array_index (arguments, i), &n_unnamed, &name, error);
    if (outlet == NULL || !check_name (take, name, work->options.frames, error))
      return FALSE;

    const GError *unbound = orple_plan_program (take->plan)->unbound;
    if (unbound != NULL && outlet->fault == unbound)
      return fail_unbound (work, unbound, error);

    char *path = orple_output_path (name, take->item, work->options.frames, take->frame);
    g_array_append_vals (take->targets, &(OrpleTarget){ path }, 1);
    OrpleTarget *target = &g_array_index (take->targets, OrpleTarget, i);
    if (!check_is_new (take, path, error) || !open_target (take, outlet, target, error))
      return FALSE;
    if (target->export != NULL)
      g_ptr_array_add (take->rasters, (gpointer) orple_export_raster (target->export));
  }

  for (guint i = take->targets->len; i-- > 0;) {
    if (g_array_index (take->targets, OrpleTarget, i).export == NULL)
      g_array_remove_index (take->targets, i);
  }
  return TRUE;
}

/* A graph that is still being wired renders, as it does in the editor, but not in silence. */
void
orple_take_warn (const OrpleTake *take)
{
  g_autoptr (GPtrArray) faults = orple_list_faults (take->plan);
  for (guint i = 0; i < faults->len; i++)
    orple_print_warning (((const GError *) g_ptr_array_index (faults, i))->message);

  const GPtrArray *instances = orple_plan_program (take->plan)->instances;
  for (guint i = 0; i < instances->len; i++)
    orple_print_warnings (orple_plan_warnings (take->plan, g_ptr_array_index (instances, i)));
  for (guint i = 0; i < take->targets->len; i++)
    orple_print_warnings (orple_export_loss (g_array_index (take->targets, OrpleTarget, i).export));
}

void
orple_take_report_findings (const OrpleTake *take, OrpleProgressBar *bar)
{
  g_autoptr (GArray) findings = orple_plan_findings (take->plan);
  for (guint i = 0; i < findings->len; i++) {
    const OrpleFinding finding = g_array_index (findings, OrpleFinding, i);
    g_auto (GStrv) lines = g_strsplit (finding.text, "\n", -1);
    orple_progress_bar_erase (bar);
    for (char **line = lines; *line != NULL; line++) {
      g_autofree char *message = g_strdup_printf ("%s: %s", finding.instance->name, *line);
      orple_print_warning (message);
    }
  }
}
