/* Turns a render into a Slurm job array, each of whose tasks renders one shard. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"
#include "cli/binding.h"
#include "cli/render-options.h"
#include "cli/slurm.h"
#include "cli/take.h"

enum { DEFAULT_TASKS = 16 };

static const OrpleOption options[] = {
  { "tasks", 0, N_ ("N"),
    N_ ("Tasks in the array (default 16, and never more than there are frames or files)") },
  { "at-once", 0, N_ ("N"), N_ ("Let at most this many tasks run at a time") },
  { "sbatch", 0, N_ ("OPTION"),
    N_ ("Pass one option on to sbatch, as in --sbatch=--time=30. May be repeated") },
  { "wait", 0, NULL, N_ ("Return once the job has ended, and fail if it did") },
  { "dry-run", 0, NULL, N_ ("Submit nothing, but print a bash script that would") },
  { NULL },
};

typedef struct {
  OrpleWorkload work;
  int n_tasks, at_once;
} Submission;

/* sbatch takes any start of a long option for the whole. */
static gboolean
is_abbreviation (const char *word, const char *option, gsize shortest)
{
  const gsize n = strcspn (word, "=");
  return n >= shortest && strncmp (word, option, n) == 0;
}

static gboolean
check_sbatch_option (const char *word, GError **error)
{
  if (word[0] != '-' || word[strspn (word, "-")] == '\0' || word[strcspn (word, " =")] == ' ')
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("--sbatch: '%s' is not one option with its value, such as --time=30"),
                       word);
  if (g_str_has_prefix (word, "-a") || is_abbreviation (word, "--array", strlen ("--ar"))
      || g_str_equal (word, "-W") || g_str_equal (word, "--wait")
      || is_abbreviation (word, "--wrap", strlen ("--wr")) || g_str_equal (word, "-Q")
      || is_abbreviation (word, "--quiet", strlen ("--qu")))
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("--sbatch: '%s' cannot be passed on; see Orple's own --tasks, --at-once, "
                          "--wait and --quiet"),
                       word);
  return TRUE;
}

static gboolean
check_options (const OrpleWorkload *work, GError **error)
{
  const GPtrArray *passed = g_hash_table_lookup (work->call->options, "sbatch");
  for (guint i = 0; passed != NULL && i < passed->len; i++) {
    if (!check_sbatch_option (g_ptr_array_index (passed, i), error))
      return FALSE;
  }
  if (orple_workload_has_stream (work))
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("the tasks of a job cannot share -o -; write files"));
  const char *stats = orple_call_option (work->call, "stats");
  return stats == NULL || *stats == '\0'
         || orple_fail (error, ORPLE_ERROR_USAGE,
                        _ ("every task would write %s; --stats alone puts a table in each log"),
                        stats);
}

/* Finds now what would fail in every task, after a wait in the queue. It computes nothing. */
static gboolean
rehearse (const Submission *submission, GError **error)
{
  OrpleWorkload first = submission->work;
  first.shard = (OrpleShard){ 1, submission->n_tasks };
  g_auto (OrpleTake) take = { &first, orple_workload_item (&first, 0), first.options.frames.first };
  if (!orple_take_plan (&take, NULL, error) || !orple_take_add_targets (&take, error))
    return FALSE;
  if (!first.is_quiet) {
    orple_print_graph_warnings (first.call, first.graph);
    orple_take_warn (&take);
  }
  return TRUE;
}

static gboolean
read_submission (Submission *submission, const OrpleCall *call, GError **error)
{
  const OrpleWorkload *work = &submission->work;
  submission->n_tasks = DEFAULT_TASKS;
  if (!orple_workload_read (&submission->work, call, error) || !check_options (work, error)
      || !orple_read_option (call,
                             (OrplePort) ORPLE_INT ("tasks", .min = 1, .max = ORPLE_MAX_SHARDS),
                             &submission->n_tasks, error)
      || !orple_read_option (call,
                             (OrplePort) ORPLE_INT ("at-once", .min = 1, .max = ORPLE_MAX_SHARDS),
                             &submission->at_once, error))
    return FALSE;

  if (work->split == ORPLE_SPLIT_FRAMES)
    submission->n_tasks = MIN (submission->n_tasks, orple_frames_count (work->options.frames));
  if (work->split == ORPLE_SPLIT_FILES)
    submission->n_tasks = MIN (submission->n_tasks, (int) work->batch->len);
  return rehearse (submission, error);
}

static void
append_render_options (GString *script, const OrpleCall *call)
{
  for (const OrpleOption *option = orple_render_options; option->name != NULL; option++) {
    const GPtrArray *values = g_hash_table_lookup (call->options, option->name);
    for (guint i = 0; values != NULL && i < values->len; i++) {
      const char *value = g_ptr_array_index (values, i);
      g_autofree char *word = g_strconcat ("--", option->name, *value ? "=" : "", value, NULL);
      orple_append_shell_word (script, word);
    }
  }
}

/* `role` is shell text. */
static char *
write_script (const OrpleCall *call, const char *role)
{
  g_autofree char *folder = g_get_current_dir ();
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  GString *script = g_string_new ("#!/bin/bash\ncd");
  orple_append_shell_word (script, folder);
  g_string_append (script, " || exit\n");

  /* These find presets, and some clusters pass no environment on. */
  for (const char *const *name = ORPLE_CHOICES ("ORPLE_PATH", "XDG_DATA_HOME"); *name != NULL;
       name++) {
    if (g_getenv (*name) == NULL)
      continue;
    g_autofree char *setting = g_strconcat (*name, "=", g_getenv (*name), NULL);
    g_string_append (script, "export");
    orple_append_shell_word (script, setting);
    g_string_append_c (script, '\n');
  }

  /* Not every cluster hides the processors of other jobs. */
  const gboolean has_threads = orple_call_option (call, "threads") != NULL;
  if (!has_threads)
    g_string_append_printf (script,
                            "threads=$((SLURM_CPUS_ON_NODE < %d ? SLURM_CPUS_ON_NODE : %d))\n",
                            ORPLE_MAX_THREADS, ORPLE_MAX_THREADS);
  g_string_append (script, "exec");
  orple_append_shell_word (script, program != NULL ? program : "orple");
  g_string_append_printf (script, " render %s%s", role,
                          has_threads ? "" : " --threads=\"$threads\"");
  append_render_options (script, call);
  g_string_append (script, " --");
  for (guint i = 0; i < call->words->len; i++)
    orple_append_shell_word (script, orple_call_word (call, i));
  g_string_append_c (script, '\n');
  return g_string_free (script, FALSE);
}

/* The user's options follow the defaults, and so override them. */
static OrpleSlurmJob
make_job (const OrpleWorkload *work, const char *name, const char *role, gboolean is_last)
{
  const OrpleSlurmJob job
    = { g_ptr_array_new_with_free_func (g_free), write_script (work->call, role) };
  g_ptr_array_add (job.options, g_strconcat ("--job-name=", name, NULL));
  if (work->engine_options.threads > 0)
    g_ptr_array_add (job.options,
                     g_strdup_printf ("--cpus-per-task=%d", work->engine_options.threads));
  const GPtrArray *passed = g_hash_table_lookup (work->call->options, "sbatch");
  for (guint i = 0; passed != NULL && i < passed->len; i++)
    g_ptr_array_add (job.options, g_strdup (g_ptr_array_index (passed, i)));
  if (is_last && orple_call_option (work->call, "wait") != NULL)
    g_ptr_array_add (job.options, g_strdup ("--wait"));
  return job;
}

static OrpleSlurmJob
make_array (const Submission *submission)
{
  const int n = submission->n_tasks;
  g_autofree char *role = g_strdup_printf ("--shard=\"$SLURM_ARRAY_TASK_ID\"/%d", n);
  const OrpleSlurmJob job
    = make_job (&submission->work, "orple", role, submission->work.split != ORPLE_SPLIT_WINDOWS);
  g_ptr_array_add (job.options, submission->at_once > 0
                                  ? g_strdup_printf ("--array=1-%d%%%d", n, submission->at_once)
                                  : g_strdup_printf ("--array=1-%d", n));
  return job;
}

static OrpleSlurmJob
make_join (const Submission *submission)
{
  g_autofree char *role = g_strdup_printf ("--join=%d", submission->n_tasks);
  return make_job (&submission->work, "orple-join", role, TRUE);
}

static gboolean
submit (const Submission *submission, const OrpleSlurmJob *array, const OrpleSlurmJob *join,
        GError **error)
{
  const int n = submission->n_tasks;
  g_auto (OrpleSlurmTicket) first = { 0 };
  g_auto (OrpleSlurmTicket) second = { 0 };
  g_autoptr (GError) why = NULL;
  if (!orple_slurm_submit (array, NULL, &first, error))
    return FALSE;
  if (join != NULL && !orple_slurm_submit (join, first.id, &second, &why))
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s that joins the parts; once job %s has rendered them, run the same "
                          "job as 'orple render --join=%d'"),
                       why->message, first.id, n);

  g_autoptr (GString) note = g_string_new (NULL);
  g_string_printf (note, NGETTEXT ("job %s has %d task", "job %s has %d tasks", n), first.id, n);
  if (join != NULL)
    g_string_append_printf (note, _ ("; job %s joins the parts"), second.id);
  if (!submission->work.is_quiet)
    orple_print_note (note->str);

  const OrpleSlurmTicket *last = join != NULL ? &second : &first;
  orple_print_line (last->id);
  (void) fflush (stdout);
  return orple_slurm_finish (last, error);
}

static void
clear_submission (Submission *submission)
{
  orple_workload_clear (&submission->work);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Submission, clear_submission)

static gboolean
run (const OrpleCall *call, GError **error)
{
  /* sbatch may leave before it has read the script. */
  (void) signal (SIGPIPE, SIG_IGN);

  g_auto (Submission) submission = { 0 };
  if (!read_submission (&submission, call, error))
    return FALSE;
  g_auto (OrpleSlurmJob) array = make_array (&submission);
  g_auto (OrpleSlurmJob) join = make_join (&submission);
  const OrpleSlurmJob *sequel = submission.work.split == ORPLE_SPLIT_WINDOWS ? &join : NULL;
  if (orple_call_option (call, "dry-run") == NULL)
    return submit (&submission, &array, sequel, error);

  g_autofree char *script = orple_slurm_print (&array, sequel);
  (void) fputs (script, stdout);
  return TRUE;
}

const OrpleCommand orple_submit_command = {
  .name = "submit",
  .synopsis = N_ ("GRAPH|PRESET [FILE...] [NAME=VALUE...] -o FILE"),
  .summary = N_ ("Run a render as a job array on a Slurm cluster"),
  .details = N_ ("Takes the arguments of 'orple render', and writes the same files. The job is "
                 "split by the files of --batch, or else by --frames, or else by windows, which a "
                 "second job joins. Prints the number of the job that ends last.\n\nEvery node has "
                 "to see this folder, the input files and this program under the same names. "
                 "--threads is also the number of processors that a task asks for."),
  .examples = "  orple submit beach --frames=all -o frames/####.png --tasks=24\n"
              "  orple submit equalise --batch photos/ -o out/{name}.jpg --sbatch=--time=30\n"
              "  orple submit clouds width=60000 height=40000 -o sky.tif --threads=8 --wait\n"
              "  orple submit beach --frames=all -o frames/####.png --dry-run > job.sh\n",
  .shared_options = orple_render_options,
  .options = options,
  .fewest_words = 1,
  .most_words = G_MAXUINT,
  .run = run,
};
