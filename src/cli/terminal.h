/* Text for people. Control characters in it, which may come from a file, are shown as '?'. */
#pragma once

#include <glib.h>

/* "orple: ..." on standard error. An error that starts with its place has no such prefix. */
void orple_print_error (const GError *error);
void orple_print_warning (const char *text);
/* A message to a line. `text` may be NULL. */
void orple_print_warnings (const char *text);
/* Also on standard error, but of nothing that is wrong. */
void orple_print_note (const char *text);

/* On standard output. */
void orple_print_line (const char *text);
/* The same, wrapped to 80 columns. */
void orple_print_paragraph (const char *text);
/* An indented term, with its text from `column` on. */
void orple_print_entry (const char *term, const char *text, int column);

/* A bar on standard error, if that is a terminal. It appears only once a job is taking a while. */
typedef struct {
  const char *label;
  gboolean is_enabled, is_shown;
  gint64 start, last_drawn;
} OrpleProgressBar;

OrpleProgressBar orple_progress_bar_start (const char *label, gboolean is_wanted);
void orple_progress_bar_draw (OrpleProgressBar *bar, double fraction);
void orple_progress_bar_erase (OrpleProgressBar *bar);
