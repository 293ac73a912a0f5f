/* ESRI ASCII grids. GDAL would read a damaged value as 0, and knows no encoding but one. */
#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "base/i18n.h"
#include "base/limits.h"
#include "graph/port.h"
#include "io/reader.h"
#include "io/writer.h"
#include "maps/cells.h"
#include "maps/crs.h"
#include "maps/text.h"

enum { NCOLS, NROWS, XLLCORNER, YLLCORNER, XLLCENTER, YLLCENTER, CELLSIZE, DX, DY, NODATA, N_KEYS };

static const char *const keys[]
  = { "ncols",    "nrows", "xllcorner", "yllcorner",    "xllcenter", "yllcenter",
      "cellsize", "dx",    "dy",        "nodata_value", NULL };

#define NODATA_WRITTEN (-9999.0F)

typedef struct {
  OrpleReader reader;
  OrpleText *text;  /* while it is being read */
  const char *rest; /* of the line at hand */
} AsciiReader;

static gboolean
recognise (const guint8 *start)
{
  char letters[ORPLE_MAGIC_BYTES + 1] = { 0 };
  for (int i = 0, n = 0; i < ORPLE_MAGIC_BYTES; i++) {
    if (g_ascii_isgraph (start[i]))
      letters[n++] = g_ascii_tolower ((char) start[i]);
  }
  return g_str_has_prefix (letters, keys[NCOLS]) || g_str_has_prefix (letters, keys[NROWS]);
}

static void
clear_reader (OrpleReader *reader)
{
  g_clear_pointer (&((AsciiReader *) reader)->text, orple_text_free);
}

/* Empty at the end of the file. */
static gboolean
peek_word (AsciiReader *self, OrpleCell *word, GError **error)
{
  for (self->rest = orple_skip_blanks (self->rest); *self->rest == '\0' || *self->rest == '#';) {
    GError *why = NULL;
    const char *line = orple_text_line (self->text, &why);
    self->rest = line != NULL ? orple_skip_blanks (line) : "";
    if (why != NULL)
      g_propagate_error (error, why);
    if (line == NULL) {
      *word = (OrpleCell){ "", 0 };
      return why == NULL;
    }
  }
  *word = (OrpleCell){ self->rest, strcspn (self->rest, " \t") };
  return TRUE;
}

static gboolean
take_number (AsciiReader *self, double *number, GError **error)
{
  OrpleCell word;
  if (!peek_word (self, &word, error))
    return FALSE;
  if (word.length == 0)
    return orple_reader_fail_truncated (&self->reader, error);
  self->rest += word.length;
  const OrpleNotation notation = { memchr (word.start, ',', word.length) != NULL ? ',' : '.' };
  if (orple_cell_read (word, notation, number) <= ORPLE_CELL_MISSING)
    return TRUE;
  g_autofree char *excerpt = orple_text_excerpt (word.start, word.length);
  return orple_text_fail (self->text, error, _ ("'%s' is not a number"), excerpt);
}

/* Opens the file, and reads up to its first value. */
static gboolean
read_keys (AsciiReader *self, double values[N_KEYS], GError **error)
{
  clear_reader (&self->reader);
  self->text = orple_text_open (&self->reader.file, error);
  self->rest = "";
  for (int key = 0; key < N_KEYS; key++)
    values[key] = NAN;

  OrpleCell word;
  while (self->text != NULL && peek_word (self, &word, error)) {
    g_autofree char *name = g_ascii_strdown (word.start, (gssize) word.length);
    const int key = g_str_equal (name, "nodata") ? NODATA : orple_names_find (keys, name);
    if (key < 0)
      return TRUE;
    self->rest += word.length;
    if (!take_number (self, &values[key], error))
      break;
  }
  return FALSE;
}

static gboolean
describe (OrpleReader *reader, const double v[N_KEYS], GError **error)
{
  const double dx = isnan (v[CELLSIZE]) ? v[DX] : v[CELLSIZE];
  const double dy = isnan (v[CELLSIZE]) ? v[DY] : v[CELLSIZE];
  const double west = isnan (v[XLLCENTER]) ? v[XLLCORNER] + dx / 2 : v[XLLCENTER];
  const double south = isnan (v[YLLCENTER]) ? v[YLLCORNER] + dy / 2 : v[YLLCENTER];
  const char *wrong = v[NCOLS] != floor (v[NCOLS])                             ? keys[NCOLS]
                      : v[NROWS] != floor (v[NROWS])                           ? keys[NROWS]
                      : !(dx > 0 && dy > 0 && dx + dy <= ORPLE_MAX_COORDINATE) ? keys[CELLSIZE]
                      : !(fabs (west) <= ORPLE_MAX_COORDINATE)                 ? keys[XLLCORNER]
                      : !(fabs (south) <= ORPLE_MAX_COORDINATE)                ? keys[YLLCORNER]
                                                                               : NULL;
  if (wrong != NULL)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s: the header of the ESRI ASCII grid has no valid '%s'"),
                       reader->file.path, wrong);
  if (!orple_reader_set_size (reader, (int64_t) CLAMP (v[NCOLS], 0, G_MAXINT),
                              (int64_t) CLAMP (v[NROWS], 0, G_MAXINT), error))
    return FALSE;
  if (2 * v[NCOLS] * v[NROWS] > (double) reader->file.stamp.size)
    return orple_reader_fail_truncated (reader, error);

  OrpleHeader *header = &reader->header;
  header->packing = (OrplePacking){ ORPLE_DEPTH_FLOAT, 1 };
  header->is_data = TRUE;
  header->coding
    = (OrpleCoding){ .scale = 1, .has_nodata = !isnan (v[NODATA]), .nodata = v[NODATA] };
  header->geo = (OrpleGeo){ west, south + dy * (v[NROWS] - 1), dx, -dy };
  reader->is_sequential = TRUE;
  return orple_crs_read_beside (reader->file.path, &header->geo.crs, error);
}

static gboolean
read_header (OrpleReader *reader, int fd, GError **error)
{
  double values[N_KEYS];
  const gboolean is_read = read_keys ((AsciiReader *) reader, values, error);
  clear_reader (reader);
  return is_read && describe (reader, values, error);
}

static gboolean
read_rows (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  AsciiReader *self = (AsciiReader *) reader;
  double values[N_KEYS];
  if (rows->rect.y == 0 && !read_keys (self, values, error))
    return FALSE;
  for (int64_t y = 0; y < rows->rect.height; y++) {
    float *row = (float *) orple_rows_at (rows, y);
    for (int64_t x = 0; x < rows->rect.width; x++) {
      double number = 0;
      if (!take_number (self, &number, error))
        return FALSE;
      row[x] = fabs (number) < ORPLE_LEAST_BLANK ? (float) number : NAN;
    }
  }
  if (rows->rect.y + rows->rect.height < reader->header.size.height)
    return TRUE;

  OrpleCell word;
  const gboolean is_sound
    = peek_word (self, &word, error)
      && (word.length == 0
          || orple_text_fail (self->text, error,
                              _ ("there are more values than ncols times nrows")));
  clear_reader (reader);
  return is_sound;
}

static void
append_key (GString *text, int key, double value)
{
  g_string_append_printf (text, "%-13s", key == NODATA ? "NODATA_value" : keys[key]);
  orple_append_double (text, value);
  g_string_append_c (text, '\n');
}

/* North is up. */
static gboolean
start (OrpleWriter *writer, GError **error)
{
  const OrpleSize size = writer->header.size;
  const OrpleGeo geo = writer->header.geo;
  const OrpleBounds bounds = orple_geo_bounds (geo, size);
  const gboolean is_square = fabs (geo.dx + geo.dy) * (double) size.height < 1e-6 * geo.dx;
  g_autoptr (GString) text = g_string_new (NULL);
  append_key (text, NCOLS, (double) size.width);
  append_key (text, NROWS, (double) size.height);
  append_key (text, XLLCORNER, bounds.west - geo.dx / 2);
  append_key (text, YLLCORNER, bounds.south + geo.dy / 2);
  append_key (text, is_square ? CELLSIZE : DX, geo.dx);
  if (!is_square)
    append_key (text, DY, -geo.dy);
  append_key (text, NODATA, (double) NODATA_WRITTEN);
  return orple_draft_append (writer->draft, (const guint8 *) text->str, text->len, error);
}

static gboolean
write_rows (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);
  for (int64_t y = 0; y < rows->rect.height; y++) {
    const float *row = (const float *) orple_rows_at (rows, y);
    g_string_truncate (text, 0);
    for (int64_t x = 0; x < rows->rect.width; x++) {
      /* A true depth of 9999 gives way by a centimetre, as GDAL takes anything nearer for nodata.
       */
      const float value = fabsf (row[x] - NODATA_WRITTEN) < 0.01F ? NODATA_WRITTEN + 0.01F : row[x];
      orple_append_float (text, isnan (value) ? NODATA_WRITTEN : value);
      g_string_append_c (text, x + 1 < rows->rect.width ? ' ' : '\n');
    }
    if (!orple_draft_append (writer->draft, (const guint8 *) text->str, text->len, error))
      return FALSE;
  }
  return TRUE;
}

const OrpleFormat orple_ascii_grid_format = {
  .name = "ESRI ASCII",
  .suffixes = (const char *const[]){ ".asc", NULL },
  .content = ORPLE_HOLDS_HEIGHTS,
  .deepest = ORPLE_DEPTH_FLOAT,
  .longest_side = ORPLE_MAX_SIDE,
  .has_prj = TRUE,
  .recognise = recognise,
  .reader_size = sizeof (AsciiReader),
  .read_header = read_header,
  .read = read_rows,
  .clear_reader = clear_reader,
  .writer_size = sizeof (OrpleWriter),
  .start = start,
  .write = write_rows,
};
