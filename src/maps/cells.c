#include "maps/cells.h"

#include <string.h>

#define BIT(separator) (1U << ORPLE_SEPARATOR_##separator)

/* For each byte, the separators under which it ends a cell. */
static const guint8 ends[256] = {
  ['\0'] = G_MAXUINT8,
  ['\t'] = BIT (TAB) | BIT (BLANKS) | BIT (ANY),
  [' '] = BIT (BLANKS) | BIT (ANY),
  [';'] = BIT (SEMICOLON) | BIT (ANY),
  [','] = BIT (COMMA) | BIT (ANY),
  ['|'] = BIT (BAR),
};

static const char *
find_end (const char *p, unsigned bit)
{
  while ((ends[(guint8) *p] & bit) == 0)
    p++;
  return p;
}

/* Passes over blanks, and over separators if a run of them counts as one. */
static const char *
find_start (const char *p, OrpleSeparator separator)
{
  const unsigned bit = 1U << separator;
  if (separator >= ORPLE_SEPARATOR_BLANKS) {
    while (*p != '\0' && (ends[(guint8) *p] & bit) != 0)
      p++;
    return p;
  }
  while (*p == ' ' || (*p == '\t' && separator != ORPLE_SEPARATOR_TAB))
    p++;
  return p;
}

/* The closing quote, or the end of the line. Two in a row stand for one. */
static const char *
find_quote (const char *p, char quote)
{
  p = strchrnul (p, quote);
  while (*p != '\0' && p[1] == quote)
    p = strchrnul (p + 2, quote);
  return p;
}

void
orple_row_split (OrpleRow *row, const char *line, OrpleSeparator separator)
{
  row->n = 0;
  row->n_with_empty = 0;
  row->is_open = FALSE;

  for (const char *p = line; row->n_with_empty < ORPLE_MAX_COLUMNS; p++) {
    const char *start = find_start (p, separator);
    const char *quote = *start == '"' ? find_quote (start + 1, '"') : NULL;
    p = find_end (quote != NULL ? quote : start, 1U << separator);
    const char *end = p;
    if (quote != NULL && (*quote == '\0' || orple_skip_blanks (quote + 1) >= p)) {
      row->is_open = *quote == '\0';
      start = orple_skip_blanks (start + 1);
      end = quote;
    }
    while (end > start && (end[-1] == ' ' || end[-1] == '\t'))
      end--;

    row->cells[row->n_with_empty++] = (OrpleCell){ start, end - start };
    row->n = end > start ? row->n_with_empty : row->n;
    if (*p == '\0')
      break;
  }
}

/* A spreadsheet's errors start as comments do. */
gboolean
orple_line_is_comment (const char *line)
{
  static const char *const errors[] = { "#DIV/0!", "#N/A",    "#NAME?", "#NULL!", "#NUM!", "#REF!",
                                        "#VALUE!", "#BEZUG!", "#NV",    "#WERT!", "#ZAHL!" };
  for (gsize i = 0; *line == '#' && i < G_N_ELEMENTS (errors); i++) {
    if (g_str_has_prefix (line, errors[i]))
      return FALSE;
  }
  return *line == '#' || *line == '%' || *line == '!' || (*line == '/' && line[1] == '/');
}

gboolean
orple_row_is_summary (const OrpleRow *row)
{
  static const char *const words[] = { "total",  "totals",  "grand total", "sum",       "summe",
                                       "gesamt", "average", "mean",        "mittelwert" };
  int first = 0;
  while (first < row->n && row->cells[first].length == 0)
    first++;
  OrpleCell cell = orple_row_cell (row, first);
  if (cell.length == 0 || !g_ascii_isalpha (*cell.start))
    return FALSE;
  cell.length -= cell.start[cell.length - 1] == ':';
  for (gsize i = 0; i < G_N_ELEMENTS (words); i++) {
    if (cell.length == strlen (words[i])
        && g_ascii_strncasecmp (cell.start, words[i], cell.length) == 0)
      return TRUE;
  }
  return FALSE;
}
