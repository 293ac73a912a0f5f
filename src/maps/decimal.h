/* Numbers as tables have them, read and written quickly and whatever the locale. */
#pragma once

#include <glib.h>

typedef struct {
  const char *start;
  gsize length;
} OrpleCell;

typedef enum {
  ORPLE_CELL_NUMBER,
  ORPLE_CELL_MISSING,  /* empty, NaN, n/a and the like; the number is NaN */
  ORPLE_CELL_DOUBTFUL, /* such as 1,234, with a mark that may or may not group thousands */
  ORPLE_CELL_WORDS,
} OrpleCellKind;

/* How a file writes its numbers. */
typedef struct {
  char mark;       /* before the decimals: a point or a comma */
  gboolean groups; /* the other of the two is known to stand between thousands */
} OrpleNotation;

/* Correctly rounded. A number that can be read in one way only is read so in any notation. */
OrpleCellKind orple_cell_read (OrpleCell cell, OrpleNotation notation, double *number);
/* The decimal mark that a number proves, or 0. */
char orple_cell_mark (OrpleCell cell);

/* In few digits that read back as the same double, or the same float. */
void orple_append_double (GString *text, double number);
void orple_append_float (GString *text, float number);
