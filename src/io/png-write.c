/* libpng writes what comes before the pixels. Those are one zlib stream, put together from pieces
 * that are filtered and deflated on their own, each in a chunk. */
#include <libdeflate.h>
#include <string.h>
#include <zlib.h>

#include "io/png-format.h"
#include "io/png-notes.h"
#include "kernels/predict.h"

enum { PIECE_BYTES = 1 << 20, TRIED_BYTES = 1 << 16 };

/* A line is the number of a filter, and then a filtered row. */
static int64_t
line_bytes (const OrpleHeader *header)
{
  return 1 + header->size.width * orple_pixel_bytes (header->packing);
}

/* Fills the piece's scratch with `n` lines from `first` on, and returns their length. */
static gsize
filter_rows (const OrpleHeader *header, const OrplePiece *piece, int filter, int64_t first,
             int64_t n)
{
  const int64_t length = line_bytes (header) - 1;
  guint8 *out = piece->scratch;
  for (int64_t y = first; y < first + n; y++, out += length) {
    const guint8 *row = orple_rows_at (&piece->rows, y);
    *out++ = (guint8) filter;
    if (filter == PNG_FILTER_VALUE_PAETH)
      orple_predict_paeth (row, orple_rows_at (&piece->rows, y - 1), out, length,
                           (int) orple_pixel_bytes (header->packing));
    else
      memcpy (out, row, length);
    if (header->packing.depth == ORPLE_DEPTH_16 && G_BYTE_ORDER == G_LITTLE_ENDIAN)
      orple_swap_pairs (out, length / 2);
  }
  return out - piece->scratch;
}

/* The fractions of their size that rows shrink to the quick way, without a filter and with one. */
typedef struct {
  double plain, predicted;
} Trial;

static double
try_filter (const OrpleHeader *header, const OrplePiece *piece, int filter, int64_t n)
{
  const gsize length = filter_rows (header, piece, filter, (piece->rows.rect.height - n) / 2, n);
  const OrpleDeflated deflated
    = orple_deflate_part (piece->deflater, ORPLE_EFFORT_QUICK, piece->scratch, length);
  return (double) deflated.length / (double) length;
}

/* On `n` rows from the middle. */
static Trial
try_rows (const OrpleHeader *header, const OrplePiece *piece, int64_t n)
{
  return (Trial){ try_filter (header, piece, PNG_FILTER_VALUE_NONE, n),
                  try_filter (header, piece, PNG_FILTER_VALUE_PAETH, n) };
}

typedef struct {
  int filter;
  OrpleEffort effort;
} Method;

/* Photographs and gradients shrink by prediction, and noise by nothing. Graphics shrink by their
 * repeats, which a filter spoils. A thorough search then gains up to a third over the quick one, so
 * the filter has to gain as much. */
static Method
choose_method (const OrpleHeader *header, const OrplePiece *piece)
{
  const int64_t height = piece->rows.rect.height;
  const int64_t n_tried = CLAMP (TRIED_BYTES / line_bytes (header), 1, height);
  Trial trial = try_rows (header, piece, n_tried);

  /* A few rows say little about a piece that is nearly blank, and all take little time. */
  const gboolean is_sparse = trial.predicted < 0.06;
  if (is_sparse)
    trial = try_rows (header, piece, height);
  if (trial.plain < 0.95 && trial.predicted > trial.plain * (trial.plain > 0.4 ? 0.9 : 0.67))
    return (Method){ PNG_FILTER_VALUE_NONE, ORPLE_EFFORT_THOROUGH };
  return (Method){ PNG_FILTER_VALUE_PAETH,
                   is_sparse || n_tried == height ? ORPLE_EFFORT_THOROUGH : ORPLE_EFFORT_QUICK };
}

static void
encode (const OrpleWriter *writer, OrplePiece *piece)
{
  const Method method = choose_method (&writer->header, piece);
  const gsize length
    = filter_rows (&writer->header, piece, method.filter, 0, piece->rows.rect.height);
  piece->checksum = libdeflate_adler32 (1, piece->scratch, length);
  piece->deflated = orple_deflate_part (piece->deflater, method.effort, piece->scratch, length);
}

static gboolean
write_chunk (const OrpleWriter *writer, const char type[4], const guint8 *bytes, gsize length,
             GError **error)
{
  guint8 head[8];
  guint8 tail[4];
  png_save_uint_32 (head, (png_uint_32) length);
  memcpy (head + 4, type, 4);
  png_save_uint_32 (tail, libdeflate_crc32 (libdeflate_crc32 (0, type, 4), bytes, length));
  return orple_draft_append (writer->draft, head, sizeof head, error)
         && orple_draft_append (writer->draft, bytes, length, error)
         && orple_draft_append (writer->draft, tail, sizeof tail, error);
}

static gboolean
store (OrpleWriter *writer, const OrplePiece *piece, GError **error)
{
  OrplePngWriter *self = (OrplePngWriter *) writer;
  self->checksum = (uint32_t) adler32_combine (
    self->checksum, piece->checksum, piece->rows.rect.height * line_bytes (&writer->header));
  return write_chunk (writer, "IDAT", piece->deflated.bytes, piece->deflated.length, error);
}

static void
push (png_structp png, png_bytep bytes, size_t length)
{
  OrplePngWriter *self = png_get_io_ptr (png);
  if (!orple_draft_append (self->writer.draft, bytes, length, &self->cause))
    png_error (png, "");
}

static void
flush (png_structp png)
{
}

gboolean
orple_png_start (OrpleWriter *writer, GError **error)
{
  static const int types[] = { PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                               PNG_COLOR_TYPE_RGB_ALPHA };
  static const guint8 zlib_header[] = { 0x78, 0x5e };
  OrplePngWriter *self = (OrplePngWriter *) writer;
  const OrpleHeader *header = &writer->header;

  self->png = png_create_write_struct (PNG_LIBPNG_VER_STRING, self->message, orple_png_on_error,
                                       orple_png_on_warning);
  self->info = png_create_info_struct (self->png);
  if (self->info == NULL || setjmp (png_jmpbuf (self->png)) != 0)
    return orple_writer_fail (writer, self->cause, self->message, error);

  png_set_write_fn (self->png, self, push, flush);
  png_set_benign_errors (self->png, 1);
  png_set_option (self->png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
  png_set_IHDR (self->png, self->info, (png_uint_32) header->size.width,
                (png_uint_32) header->size.height, (int) header->packing.depth,
                types[header->packing.channels - 1], PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE,
                PNG_FILTER_TYPE_BASE);
  if (header->profile != NULL)
    png_set_iCCP (self->png, self->info, "ICC profile", PNG_COMPRESSION_TYPE_BASE,
                  g_bytes_get_data (header->profile, NULL),
                  (png_uint_32) g_bytes_get_size (header->profile));
  if (header->exif != NULL)
    png_set_eXIf_1 (self->png, self->info, (png_uint_32) g_bytes_get_size (header->exif),
                    (png_bytep) g_bytes_get_data (header->exif, NULL));
  orple_png_write_notes (self->png, self->info, header);
  png_write_info (self->png, self->info);

  const int64_t rows = CLAMP (PIECE_BYTES / line_bytes (header), 1, header->size.height);
  self->pieces = orple_pieces_new (writer, (OrpleSize){ header->size.width, rows },
                                   (OrplePieceCoder){ encode, store });
  self->checksum = 1;
  return write_chunk (writer, "IDAT", zlib_header, sizeof zlib_header, error);
}

gboolean
orple_png_write (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  return orple_pieces_write (((OrplePngWriter *) writer)->pieces, rows, error);
}

gboolean
orple_png_finish (OrpleWriter *writer, GError **error)
{
  /* An empty block that is marked as the last, and the checksum. */
  guint8 end[6] = { 3, 0 };
  png_save_uint_32 (end + 2, ((const OrplePngWriter *) writer)->checksum);
  return write_chunk (writer, "IDAT", end, sizeof end, error)
         && write_chunk (writer, "IEND", end, 0, error);
}

void
orple_png_clear_writer (OrpleWriter *writer)
{
  OrplePngWriter *self = (OrplePngWriter *) writer;
  png_destroy_write_struct (&self->png, &self->info);
  g_clear_pointer (&self->pieces, orple_pieces_free);
  g_clear_error (&self->cause);
}
