#include "maps/records.h"

#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "base/i18n.h"
#include "maps/crs.h"
#include "maps/gmt.h"
#include "maps/scheme.h"

enum { MOST_LINES_IN_QUOTES = 100, MOST_BYTES_IN_QUOTES = 1 << 20 };

typedef struct {
  OrpleText *text;
  OrpleHarvest *harvest;
  OrpleScheme scheme;
  OrpleGmt gmt;
  gboolean takes_segment_heights;
  OrpleRow *row;
  GString *joined;    /* a record that runs over many lines */
  GString *line_name; /* what the last record had in the column that tells lines apart */
  int64_t n_summaries, first_summary;
} Reader;

static void
clear_reader (Reader *reader)
{
  g_clear_pointer (&reader->text, orple_text_free);
  orple_scheme_clear (&reader->scheme);
  orple_gmt_clear (&reader->gmt);
  g_free (reader->row);
  g_string_free (reader->joined, TRUE);
  g_string_free (reader->line_name, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reader, clear_reader)

static gboolean
refuse_cell (const Reader *reader, OrpleRole role, OrpleCellKind kind, GError **error)
{
  const int column = reader->scheme.columns[role];
  const OrpleCell cell = orple_row_cell (reader->row, column);
  g_autofree char *excerpt = orple_text_excerpt (cell.start, cell.length);
  g_autofree char *setting = orple_query_example (reader->harvest->query, "decimal", "comma");
  if (kind == ORPLE_CELL_DOUBTFUL)
    return orple_text_fail (reader->text, error,
                            _ ("'%s' may have decimals or thousands; say which mark is the decimal "
                               "one, as in %s"),
                            excerpt, setting);
  if (kind == ORPLE_CELL_MISSING)
    return orple_text_fail (reader->text, error, _ ("%s is missing from column %d"),
                            orple_role_names[role], column + 1);
  return orple_text_fail (reader->text, error,
                          _ ("'%s' in column %d is not a number, as %s has to be; correct the "
                             "line, or start it with #"),
                          excerpt, column + 1, orple_role_names[role]);
}

/* A remark may follow a record. Another number means that its cells are not what they seem. */
static gboolean
check_width (const Reader *reader, GError **error)
{
  const OrpleScheme *scheme = &reader->scheme;
  double number = 0;
  if (reader->row->n <= scheme->width || scheme->has_segments
      || orple_cell_kind (reader->row->cells[scheme->width], &number) != ORPLE_CELL_NUMBER)
    return TRUE;
  return orple_text_fail (reader->text, error,
                          scheme->separator == ORPLE_SEPARATOR_COMMA
                            ? _ ("the line has %d values where %d are expected; with decimal "
                                 "commas, put semicolons between the values")
                            : _ ("the line has %d values where %d are expected"),
                          reader->row->n, scheme->width);
}

static void
follow_line_name (Reader *reader)
{
  const OrpleCell cell = orple_row_cell (reader->row, reader->scheme.columns[ORPLE_ROLE_LINE]);
  if (cell.length == reader->line_name->len
      && memcmp (cell.start, reader->line_name->str, cell.length) == 0)
    return;
  g_string_append_len (g_string_truncate (reader->line_name, 0), cell.start, (gssize) cell.length);
  reader->harvest->starts_line = TRUE;
}

static gboolean
read_record (Reader *reader, GError **error)
{
  const OrpleScheme *scheme = &reader->scheme;
  double values[] = { NAN, NAN, NAN, reader->gmt.sigma };
  for (OrpleRole role = 0; role < G_N_ELEMENTS (values); role++) {
    if (scheme->columns[role] == ORPLE_NO_COLUMN)
      continue;
    const OrpleCellKind kind = orple_cell_read (orple_row_cell (reader->row, scheme->columns[role]),
                                                scheme->notation, &values[role]);
    if (kind > ORPLE_CELL_MISSING)
      return refuse_cell (reader, role, kind, error);
  }
  if (isnan (values[ORPLE_ROLE_X]) != isnan (values[ORPLE_ROLE_Y]))
    return refuse_cell (reader, isnan (values[ORPLE_ROLE_X]) ? ORPLE_ROLE_X : ORPLE_ROLE_Y,
                        ORPLE_CELL_MISSING, error);
  if (!check_width (reader, error))
    return FALSE;

  if (isnan (values[ORPLE_ROLE_Z]) && reader->takes_segment_heights) {
    values[ORPLE_ROLE_Z] = reader->gmt.z;
    reader->harvest->has_heights |= !isnan (reader->gmt.z);
  }
  if (reader->harvest->is_lines)
    follow_line_name (reader);
  const int64_t line = orple_text_line_number (reader->text);
  if (orple_harvest_add (reader->harvest,
                         (OrpleVertex){ values[0], values[1], values[2], values[3] }, line, error))
    return TRUE;
  g_prefix_error (error, "%s:%" PRId64 ": ", reader->harvest->path, line);
  return FALSE;
}

static gboolean
split_record (Reader *reader, const char *line, GError **error)
{
  orple_row_split (reader->row, line, reader->scheme.separator);
  if (!reader->row->is_open)
    return TRUE;

  const int64_t start = orple_text_line_number (reader->text);
  g_string_assign (reader->joined, line);
  for (int n = 0; reader->row->is_open; n++) {
    line = n < MOST_LINES_IN_QUOTES && reader->joined->len < MOST_BYTES_IN_QUOTES
             ? orple_text_line (reader->text, NULL)
             : NULL;
    if (line == NULL)
      return orple_fail (error, ORPLE_ERROR_FILE, _ ("%s:%" PRId64 ": a quote is never closed"),
                         reader->harvest->path, start);
    g_string_append (g_string_append_c (reader->joined, ' '), line);
    orple_row_split (reader->row, reader->joined->str, reader->scheme.separator);
  }
  return TRUE;
}

static gboolean
read_line (Reader *reader, const char *line, GError **error)
{
  const OrpleScheme *scheme = &reader->scheme;
  const char *start = orple_skip_blanks (line);
  if (*start == '>') {
    reader->harvest->starts_line = TRUE;
    return orple_gmt_read_segment (&reader->gmt, reader->text, start, error);
  }
  if (orple_line_is_comment (start))
    return orple_gmt_read_comment (&reader->gmt, reader->text, start, error);
  /* Files that were joined repeat their header. */
  if (orple_text_line_number (reader->text) < scheme->first_line
      || (scheme->header != NULL && *line == *scheme->header && g_str_equal (line, scheme->header)))
    return TRUE;

  if (!split_record (reader, line, error))
    return FALSE;
  if (orple_row_is_summary (reader->row)) {
    if (reader->n_summaries++ == 0)
      reader->first_summary = orple_text_line_number (reader->text);
    return TRUE;
  }
  if (reader->row->n > 0)
    return read_record (reader, error);
  reader->harvest->starts_line
    |= !scheme->has_segments && scheme->columns[ORPLE_ROLE_LINE] == ORPLE_NO_COLUMN;
  return TRUE;
}

static gboolean
prepare (Reader *reader, GError **error)
{
  OrpleHarvest *harvest = reader->harvest;
  const OrpleQuery *asked = harvest->query;
  if (!orple_gmt_start (&reader->gmt, reader->text, error))
    return FALSE;

  OrpleQuery rest = *asked;
  orple_gmt_claim (&reader->gmt, &rest);
  orple_text_rewind (reader->text);
  harvest->query = &rest;
  const gboolean is_found = orple_scheme_find (&reader->scheme, reader->text, harvest, error);
  harvest->query = asked;
  orple_text_rewind (reader->text);

  const int *columns = reader->scheme.columns;
  reader->takes_segment_heights = !orple_query_declines (asked, ORPLE_ROLE_Z);
  harvest->has_heights
    = columns[ORPLE_ROLE_Z] != ORPLE_NO_COLUMN || reader->gmt.z_attribute != ORPLE_NO_COLUMN;
  if (asked->wish == ORPLE_WANTS_EITHER)
    harvest->is_lines
      = !reader->gmt.has_points && (reader->scheme.has_segments || columns[ORPLE_ROLE_LINE] >= 0);
  return is_found;
}

static gboolean
find_crs (const Reader *reader, GError **error)
{
  OrpleFeatures *features = reader->harvest->features;
  if (reader->harvest->query->crs != NULL)
    return TRUE;
  if (reader->gmt.crs == NULL) {
    if (!orple_crs_read_beside (reader->harvest->path, &features->crs, error))
      return FALSE;
    if (features->crs.wkt == NULL && reader->scheme.is_degrees)
      features->crs = orple_crs_wgs84 ();
    return TRUE;
  }
  if (orple_crs_parse (reader->gmt.crs, &features->crs, error))
    return TRUE;
  g_prefix_error (error, "%s: ", reader->harvest->path);
  return FALSE;
}

gboolean
orple_read_records (const OrpleFile *file, OrpleHarvest *harvest, GError **error)
{
  g_auto (Reader) reader = { orple_text_open (file, error), harvest, .row = g_new (OrpleRow, 1),
                             .joined = g_string_new (NULL), .line_name = g_string_new (NULL) };
  if (reader.text == NULL || !prepare (&reader, error))
    return FALSE;
  orple_harvest_expect (harvest,
                        1.25 * (double) file->stamp.size / (reader.scheme.record_bytes + 1));

  GError *why = NULL;
  const char *line = orple_text_line (reader.text, &why);
  while (line != NULL && read_line (&reader, line, &why))
    line = orple_text_line (reader.text, &why);
  if (reader.n_summaries > 0)
    orple_harvest_warn (harvest,
                        NGETTEXT ("skipped %" PRId64 " row of totals, on line %" PRId64,
                                  "skipped %" PRId64 " rows of totals, first on line %" PRId64,
                                  reader.n_summaries),
                        reader.n_summaries, reader.first_summary);
  if (why != NULL)
    g_propagate_error (error, why);
  return why == NULL && find_crs (&reader, error);
}
