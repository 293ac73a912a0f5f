/* Jobs for Slurm: as text for a shell, or handed to sbatch. */
#pragma once

#include <gio/gio.h>

typedef struct {
  GPtrArray *options; /* for sbatch, a word each */
  char *script;
} OrpleSlurmJob;

void orple_slurm_job_clear (OrpleSlurmJob *job);

/* Appends a space, and `word` as bash reads it back. The result has no control characters, so no
 * name can start a line that sbatch would take for a directive. */
void orple_append_shell_word (GString *line, const char *word);

/* A bash script that submits `array`, and then `sequel` unless that is NULL. */
char *orple_slurm_print (const OrpleSlurmJob *array, const OrpleSlurmJob *sequel);

/* A job that Slurm has accepted. */
typedef struct {
  char *id;
  GSubprocess *sbatch;
} OrpleSlurmTicket;

/* The job starts once the job `after` has ended, unless that is NULL. sbatch's own messages go to
 * standard error. Clear `ticket` whatever the outcome. */
gboolean orple_slurm_submit (const OrpleSlurmJob *job, const char *after, OrpleSlurmTicket *ticket,
                             GError **error);
/* Waits for sbatch to end, which with --wait is when the job does. */
gboolean orple_slurm_finish (const OrpleSlurmTicket *ticket, GError **error);
void orple_slurm_ticket_clear (OrpleSlurmTicket *ticket);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleSlurmJob, orple_slurm_job_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleSlurmTicket, orple_slurm_ticket_clear)
