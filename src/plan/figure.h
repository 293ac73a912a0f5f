/* Lays out the plot of a table, as outlines to be filled. */
#pragma once

#include <glib.h>

#include "kernels/outline.h"

enum { ORPLE_FIGURE_WIDTH = 960, ORPLE_FIGURE_HEIGHT = 600 };

typedef struct {
  float colour[3];
  GArray *segments; /* of OrpleSegment, in pixels */
} OrpleFigureInk;

/* Of OrpleFigureInk, to be laid on white in turn. `records` is as orple_table_read() gives it. A
 * value that is not above 0 leaves a gap in its curve. A single record is listed. Without the text
 * module there are no letters. */
GArray *orple_figure_new (const char *const *columns, const GArray *records);
