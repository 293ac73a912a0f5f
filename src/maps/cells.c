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
