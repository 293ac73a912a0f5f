#include "cli/terminal.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/error.h"
#include "base/i18n.h"

enum {
  COLUMNS = 80,
  BAR_CELLS = 30,
  BAR_DELAY = 250000,
  BAR_INTERVAL = 80000,
  ROOM_FOR_FIGURES = 16
};

static char *
printable (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *clean = g_string_new (NULL);
  for (const char *p = valid; *p != '\0'; p = g_utf8_next_char (p)) {
    const gunichar c = g_utf8_get_char (p);
    g_string_append_unichar (clean, g_unichar_iscntrl (c) ? '?' : c);
  }
  return g_string_free (clean, FALSE);
}

void
orple_print_error (const GError *error)
{
  g_autofree char *text = printable (error->message);
  const gboolean has_place = g_regex_match_simple ("^[^:]+:[0-9]+: ", text, 0, 0);
  (void) fprintf (stderr, "%s%s\n", has_place ? "" : "orple: ", text);
}

void
orple_print_warning (const char *text)
{
  g_autofree char *clean = printable (text);
  (void) fprintf (stderr, _ ("orple: warning: %s\n"), clean);
}

void
orple_print_warnings (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text != NULL ? text : "", "\n", -1);
  for (char **line = lines; *line != NULL; line++)
    orple_print_warning (*line);
}

void
orple_print_note (const char *text)
{
  g_autofree char *clean = printable (text);
  (void) fprintf (stderr, "orple: %s\n", clean);
}

/* The cursor is at `indent`. */
static void
print_wrapped (const char *text, int indent)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    g_autofree char *clean = printable (*line);
    g_auto (GStrv) words = g_strsplit (clean, " ", -1);
    glong column = indent;
    if (line != lines)
      printf ("\n%*s", **line != '\0' ? indent : 0, "");

    for (char **word = words; *word != NULL; word++) {
      const glong length = g_utf8_strlen (*word, -1);
      if (word != words && column + 1 + length > COLUMNS) {
        printf ("\n%*s", indent, "");
        column = indent;
      } else if (word != words) {
        column += printf (" ");
      }
      printf ("%s", *word);
      column += length;
    }
  }
  printf ("\n");
}

void
orple_print_line (const char *text)
{
  g_autofree char *clean = printable (text);
  printf ("%s\n", clean);
}

void
orple_print_paragraph (const char *text)
{
  print_wrapped (text, 0);
}

void
orple_print_entry (const char *term, const char *text, int column)
{
  g_autofree char *clean = printable (term);
  const int used = 2 + (int) g_utf8_strlen (clean, -1);
  printf ("  %s", clean);
  if (*text != '\0' && used + 2 > column)
    printf ("\n%*s", column, "");
  else if (*text != '\0')
    printf ("%*s", column - used, "");
  print_wrapped (text, column);
}

OrpleProgressBar
orple_progress_bar_start (const char *label, gboolean is_wanted)
{
  return (OrpleProgressBar){
    .label = label,
    .is_enabled = is_wanted && isatty (STDERR_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0,
    .start = g_get_monotonic_time (),
  };
}

void
orple_progress_bar_draw (OrpleProgressBar *bar, double fraction)
{
  const gint64 now = g_get_monotonic_time ();
  if (!bar->is_enabled || now - bar->start < BAR_DELAY || now - bar->last_drawn < BAR_INTERVAL)
    return;
  bar->last_drawn = now;
  bar->is_shown = TRUE;

  /* A line that wraps could not be drawn over. */
  struct winsize window = { 0 };
  const int columns = ioctl (STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0
                        ? window.ws_col
                        : COLUMNS;
  const int n_cells = MIN (BAR_CELLS, columns / 2);
  g_autofree char *name = g_path_get_basename (bar->label);
  g_autofree char *label = printable (name);
  g_autofree char *shown = g_utf8_substring (
    label, 0, CLAMP ((columns - n_cells - ROOM_FOR_FIGURES), 0, g_utf8_strlen (label, -1)));

  const gboolean is_unicode = g_get_charset (NULL);
  g_autoptr (GString) cells = g_string_new (NULL);
  for (int i = 0; i < n_cells; i++) {
    const gboolean is_done = i + 0.5 < fraction * n_cells;
    g_string_append (cells, is_unicode ? (is_done ? "█" : "░") : (is_done ? "#" : "-"));
  }
  (void) fprintf (stderr, "\r%s %s %3d%% %ds\033[K", shown, cells->str, (int) (100 * fraction),
                  (int) ((now - bar->start) / G_USEC_PER_SEC));
}

void
orple_progress_bar_erase (OrpleProgressBar *bar)
{
  if (bar->is_shown)
    (void) fprintf (stderr, "\r\033[K");
  bar->is_shown = FALSE;
}
