/* The first lines of a table, and what they tell of how it is written. */
#pragma once

#include "maps/cells.h"
#include "maps/text.h"

typedef struct {
  char *text; /* without the sign that starts a comment */
  int64_t number;
  gboolean is_comment;
  int n_cells, n_numbers;
} OrpleSampleLine;

typedef struct {
  GArray *lines; /* of OrpleSampleLine; blank ones and the headers of segments are left out */
  gboolean has_segments; /* as in GMT, where a line that starts with > begins one */
  OrpleSeparator separator;
  int width;     /* the usual number of cells in a record */
  OrpleRow *row; /* the one that was split last */
} OrpleSample;

/* Clear `sample` whatever the outcome. */
gboolean orple_sample_read (OrpleSample *sample, OrpleText *text, GError **error);
void orple_sample_clear (OrpleSample *sample);

const OrpleRow *orple_sample_split (const OrpleSample *sample, guint index);

static inline const OrpleSampleLine *
orple_sample_line (const OrpleSample *sample, guint index)
{
  return &g_array_index (sample->lines, OrpleSampleLine, index);
}

/* It might be a point. */
static inline gboolean
orple_sample_is_record (const OrpleSample *sample, guint index)
{
  const OrpleSampleLine *line = orple_sample_line (sample, index);
  return !line->is_comment && line->n_numbers >= 2;
}

/* With either decimal mark. */
OrpleCellKind orple_cell_kind (OrpleCell cell, double *number);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleSample, orple_sample_clear)
