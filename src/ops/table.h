/* Columns of numbers that a procedure gives, such as the history of a solver. */
#pragma once

#include "engine/workshop.h"

typedef struct {
  const char *const *columns; /* static names, NULL-terminated; NULL if this is no table */
  /* Grey, with a column for each name. Its first pixel says how many records there are, and each
   * row after that one is a record, as far as they go. */
  const OrpleRaster *values;
} OrpleTable;

/* Of float: the records, one after another. */
GArray *orple_table_read (OrpleTable table, OrpleWorkshop shop, GError **error);
