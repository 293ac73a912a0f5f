#include "maps/sample.h"

#include <string.h>

enum { MOST_LINES = 300, MOST_COMMENTS = 1000, MOST_BYTES = 1 << 20, ENOUGH_NUMBERS = 3 };

OrpleCellKind
orple_cell_kind (OrpleCell cell, double *number)
{
  return orple_cell_read (cell, (OrpleNotation){ '.', TRUE }, number);
}

const OrpleRow *
orple_sample_split (const OrpleSample *sample, guint index)
{
  orple_row_split (sample->row, orple_sample_line (sample, index)->text, sample->separator);
  return sample->row;
}

/* Splitting "1,5 2,5" at its commas leaves "5 2" in the middle. */
static gboolean
is_torn (const OrpleSample *sample, const char *line, OrpleCell cell)
{
  if (sample->separator != ORPLE_SEPARATOR_COMMA || cell.start == line || cell.start[-1] != ',')
    return FALSE;
  const char *gap = cell.start + strspn (cell.start, G_CSET_DIGITS);
  const char *next = orple_skip_blanks (gap);
  return gap > cell.start && next > gap && next < cell.start + cell.length
         && next + strspn (next, "-" G_CSET_DIGITS) == cell.start + cell.length;
}

static int
count_numbers (const OrpleSample *sample, const char *line, const OrpleRow *row)
{
  int n = 0;
  for (int column = 0; column < row->n; column++) {
    double number = 0;
    if (is_torn (sample, line, row->cells[column]))
      n--;
    else
      n += orple_cell_kind (row->cells[column], &number) == ORPLE_CELL_NUMBER;
  }
  return MAX (n, 0);
}

/* Splits every line, and says how well that went: by the numbers that came of it, and then by how
 * many records are equally wide. */
static int
try_separator (OrpleSample *sample, OrpleSeparator separator)
{
  int widths[ORPLE_MAX_COLUMNS + 1] = { 0 };
  int full_widths[ORPLE_MAX_COLUMNS + 1] = { 0 };
  int n_numbers = 0;
  int n_alike = 0;
  sample->separator = separator;
  sample->width = 0;

  for (guint i = 0; i < sample->lines->len; i++) {
    OrpleSampleLine *line = &g_array_index (sample->lines, OrpleSampleLine, i);
    const OrpleRow *row = orple_sample_split (sample, i);
    line->n_cells = row->n;
    line->n_numbers = count_numbers (sample, line->text, row);
    if (!orple_sample_is_record (sample, i))
      continue;
    n_numbers += MIN (line->n_numbers, ENOUGH_NUMBERS);
    full_widths[row->n_with_empty]++;
    n_alike = MAX (n_alike, full_widths[row->n_with_empty]);
    widths[row->n]++;
    if (widths[row->n] + (row->n > sample->width) > widths[sample->width])
      sample->width = row->n;
  }
  return n_numbers * (MOST_LINES + 1) + n_alike;
}

/* A title or a remark may hold a few numbers between blanks, so a later kind has to win clearly. */
static void
choose_separator (OrpleSample *sample)
{
  OrpleSeparator best = ORPLE_SEPARATOR_TAB;
  int best_score = try_separator (sample, best);
  for (OrpleSeparator other = best + 1; other < ORPLE_N_SEPARATORS; other++) {
    const int score = try_separator (sample, other);
    const gboolean are_kin = best == ORPLE_SEPARATOR_TAB && other == ORPLE_SEPARATOR_BLANKS;
    if (score > best_score + (are_kin ? 0 : best_score / 4)
        && (other != ORPLE_SEPARATOR_ANY || best_score == 0 || sample->width == ENOUGH_NUMBERS)) {
      best = other;
      best_score = score;
    }
  }
  try_separator (sample, best);
}

static void
clear_line (OrpleSampleLine *line)
{
  g_free (line->text);
}

gboolean
orple_sample_read (OrpleSample *sample, OrpleText *text, GError **error)
{
  *sample = (OrpleSample){ g_array_new (FALSE, FALSE, sizeof (OrpleSampleLine)),
                           .row = g_new (OrpleRow, 1) };
  g_array_set_clear_func (sample->lines, (GDestroyNotify) clear_line);

  GError *why = NULL;
  const char *line = NULL;
  gsize n_bytes = 0;
  for (int n = 0;
       n < MOST_LINES && n_bytes < MOST_BYTES && (line = orple_text_line (text, &why)) != NULL;) {
    const char *start = orple_skip_blanks (line);
    const gboolean is_comment = orple_line_is_comment (start);
    sample->has_segments |= *start == '>';
    if (*start == '\0' || *start == '>' || (is_comment && sample->lines->len >= MOST_COMMENTS))
      continue;
    const OrpleSampleLine kept = { g_strdup (is_comment ? start + strspn (start, "#%!/") : line),
                                   orple_text_line_number (text), is_comment };
    g_array_append_val (sample->lines, kept);
    n += !is_comment;
    n_bytes += is_comment ? 0 : strlen (line);
  }

  if (why != NULL)
    g_propagate_error (error, why);
  else
    choose_separator (sample);
  return why == NULL;
}

void
orple_sample_clear (OrpleSample *sample)
{
  g_clear_pointer (&sample->lines, g_array_unref);
  g_clear_pointer (&sample->row, g_free);
}
