/* Splits a row of a table into cells. */
#pragma once

#include "maps/decimal.h"

/* In the order in which they are tried. */
typedef enum {
  ORPLE_SEPARATOR_TAB,
  ORPLE_SEPARATOR_SEMICOLON,
  ORPLE_SEPARATOR_BAR,
  ORPLE_SEPARATOR_COMMA,
  ORPLE_SEPARATOR_BLANKS, /* any run of spaces and tabs */
  ORPLE_SEPARATOR_ANY,    /* or of those, commas and semicolons, as GMT allows */
  ORPLE_N_SEPARATORS
} OrpleSeparator;

enum { ORPLE_MAX_COLUMNS = 1024 };

/* The cells point into the line, and are without their quotes and the blanks round them. */
typedef struct {
  int n;            /* up to the last that is not empty */
  int n_with_empty; /* all of them */
  gboolean is_open; /* the line ends inside quotes */
  OrpleCell cells[ORPLE_MAX_COLUMNS];
} OrpleRow;

void orple_row_split (OrpleRow *row, const char *line, OrpleSeparator separator);

/* Empty for a column that the row does not have. */
static inline OrpleCell
orple_row_cell (const OrpleRow *row, int column)
{
  return column >= 0 && column < row->n ? row->cells[column] : (OrpleCell){ "", 0 };
}

static inline const char *
orple_skip_blanks (const char *text)
{
  while (*text == ' ' || *text == '\t')
    text++;
  return text;
}

/* Of a line without its leading blanks. */
gboolean orple_line_is_comment (const char *line);
/* Such as "Total,,1234.5", which a spreadsheet has under its records. */
gboolean orple_row_is_summary (const OrpleRow *row);
