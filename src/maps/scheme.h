/* Works out where a table's records start, and which of its columns are which. */
#pragma once

#include "maps/harvest.h"
#include "maps/sample.h"

typedef struct {
  OrpleSeparator separator;
  OrpleNotation notation;
  int64_t first_line; /* of the records */
  int width;          /* a number past so many cells is a fault */
  int columns[ORPLE_N_ROLES];
  GPtrArray *names;      /* empty without a header */
  char *header;          /* its line, or NULL */
  gboolean is_degrees;   /* by the names */
  gboolean has_segments; /* see OrpleSample */
  double record_bytes;   /* of one of them */
} OrpleScheme;

/* Reads the start of `text`. Guesses are noted in `harvest`. Clear `scheme` whatever the outcome.
 */
gboolean orple_scheme_find (OrpleScheme *scheme, OrpleText *text, OrpleHarvest *harvest,
                            GError **error);
void orple_scheme_clear (OrpleScheme *scheme);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleScheme, orple_scheme_clear)
