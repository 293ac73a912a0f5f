#include "cli/slurm.h"

#include <string.h>

#include "base/error.h"
#include "base/i18n.h"

/* After any end, not only success: a job that waits for that stays in the queue for ever once a
 * task has failed. The join itself says which parts are missing. */
#define DEPENDENCY "--dependency=afterany:"

void
orple_slurm_job_clear (OrpleSlurmJob *job)
{
  g_clear_pointer (&job->options, g_ptr_array_unref);
  g_clear_pointer (&job->script, g_free);
}

static gboolean
is_printable (const char *word)
{
  if (!g_utf8_validate (word, -1, NULL))
    return FALSE;
  for (const char *p = word; *p != '\0'; p = g_utf8_next_char (p)) {
    if (!g_unichar_isprint (g_utf8_get_char (p)))
      return FALSE;
  }
  return TRUE;
}

void
orple_append_shell_word (GString *line, const char *word)
{
  g_string_append_c (line, ' ');
  if (*word != '\0'
      && word[strspn (word, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_=+.,:/%")] == '\0') {
    g_string_append (line, word);
  } else if (is_printable (word)) {
    g_autofree char *quoted = g_shell_quote (word);
    g_string_append (line, quoted);
  } else {
    g_string_append (line, "$'");
    for (const char *p = word; *p != '\0'; p++) {
      const gboolean is_plain = g_ascii_isprint (*p) && *p != '\'' && *p != '\\';
      g_string_append_printf (line, is_plain ? "%c" : "\\%03o", (guchar) *p);
    }
    g_string_append_c (line, '\'');
  }
}

static void
append_submission (GString *text, const OrpleSlurmJob *job, const char *more)
{
  g_string_append (text, "sbatch --parsable");
  for (guint i = 0; i < job->options->len; i++)
    orple_append_shell_word (text, g_ptr_array_index (job->options, i));
  g_string_append_printf (text, "%s <<'END'\n%sEND\n", more, job->script);
}

char *
orple_slurm_print (const OrpleSlurmJob *array, const OrpleSlurmJob *sequel)
{
  GString *text = g_string_new ("#!/bin/bash\nset -e\n\n");
  g_string_append (text, sequel != NULL ? "submit_parts() {\n" : "");
  append_submission (text, array, "");
  if (sequel != NULL) {
    g_string_append (text, "}\nparts=$(submit_parts)\n\n");
    append_submission (text, sequel, " " DEPENDENCY "\"${parts%;*}\"");
  }
  return g_string_free (text, FALSE);
}

static GSubprocess *
start_sbatch (const OrpleSlurmJob *job, const char *after, GError **error)
{
  g_autofree char *program = g_find_program_in_path ("sbatch");
  if (program == NULL) {
    orple_fail (error, ORPLE_ERROR_FILE,
                _ ("there is no sbatch on the PATH; submit from a machine of the cluster, or print "
                   "the script with --dry-run"));
    return NULL;
  }

  g_autofree char *dependency = after != NULL ? g_strconcat (DEPENDENCY, after, NULL) : NULL;
  g_autoptr (GPtrArray) words = g_ptr_array_new_null_terminated (0, NULL, TRUE);
  g_ptr_array_add (words, program);
  g_ptr_array_add (words, (gpointer) "--parsable");
  g_ptr_array_extend (words, job->options, NULL, NULL);
  g_ptr_array_add (words, dependency);

  g_autoptr (GError) why = NULL;
  GSubprocess *sbatch
    = g_subprocess_newv ((const char *const *) words->pdata,
                         G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE, &why);
  if (sbatch == NULL)
    orple_fail (error, ORPLE_ERROR_FILE, "%s", why->message);
  return sbatch;
}

/* From a line "ID" or "ID;CLUSTER". A site's wrapper may print others before it. */
static char *
read_id (GSubprocess *sbatch)
{
  g_autoptr (GDataInputStream) lines
    = g_data_input_stream_new (g_subprocess_get_stdout_pipe (sbatch));
  g_filter_input_stream_set_close_base_stream (G_FILTER_INPUT_STREAM (lines), FALSE);
  for (;;) {
    g_autofree char *line = g_data_input_stream_read_line (lines, NULL, NULL, NULL);
    if (line == NULL)
      return NULL;
    const gsize n = strspn (line, G_CSET_DIGITS);
    if (n > 0 && (line[n] == '\0' || line[n] == ';'))
      return g_strndup (line, n);
    g_printerr ("%s\n", line);
  }
}

gboolean
orple_slurm_submit (const OrpleSlurmJob *job, const char *after, OrpleSlurmTicket *ticket,
                    GError **error)
{
  ticket->sbatch = start_sbatch (job, after, error);
  if (ticket->sbatch == NULL)
    return FALSE;

  /* This fails only if sbatch has given up, and then it has said why. */
  GOutputStream *input = g_subprocess_get_stdin_pipe (ticket->sbatch);
  (void) g_output_stream_write_all (input, job->script, strlen (job->script), NULL, NULL, NULL);
  (void) g_output_stream_close (input, NULL, NULL);

  ticket->id = read_id (ticket->sbatch);
  return ticket->id != NULL
         || orple_fail (error, ORPLE_ERROR_FILE,
                        g_subprocess_wait_check (ticket->sbatch, NULL, NULL)
                          ? _ ("sbatch gave no job number")
                          : _ ("sbatch refused the job"));
}

gboolean
orple_slurm_finish (const OrpleSlurmTicket *ticket, GError **error)
{
  return g_subprocess_wait_check (ticket->sbatch, NULL, NULL)
         || orple_fail (error, ORPLE_ERROR_FILE,
                        _ ("job %s failed; its log says why, and --skip-existing resumes it"),
                        ticket->id);
}

void
orple_slurm_ticket_clear (OrpleSlurmTicket *ticket)
{
  g_clear_pointer (&ticket->id, g_free);
  g_clear_object (&ticket->sbatch);
}
