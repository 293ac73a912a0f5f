/* PNG, through libpng, which reports errors by longjmp. */
#include <errno.h>
#include <math.h>
#include <png.h>
#include <string.h>
#include <unistd.h>

#include "base/fd.h"
#include "base/limits.h"
#include "io/exif.h"
#include "io/png-notes.h"
#include "io/profile.h"
#include "io/reader.h"
#include "io/writer.h"

enum {
  N_PASSES = PNG_INTERLACE_ADAM7_PASSES,
  MESSAGE_BYTES = 200,
  SIGNATURE_BYTES = 8,
  COMPRESSION_LEVEL = 3,
  BUFFER_BYTES = 1 << 18,
  LONGEST_CHUNK = 64 << 20
};

typedef struct {
  png_structp png;
  png_infop info;
  int fd;
  int64_t offset;
  gboolean is_truncated;
  char message[MESSAGE_BYTES];
} Decoder;

/* An interlaced file is seven small images in a row. A decoder for each lets it be read from the
 * top down, in the memory of one row. */
typedef struct {
  OrpleReader reader;
  gboolean is_interlaced;
  int n_decoders; /* 0 while the file is closed */
  Decoder decoders[N_PASSES];
  guint8 *row;
} PngReader;

typedef struct {
  OrpleWriter writer;
  png_structp png;
  png_infop info;
  GError *cause;
  char message[MESSAGE_BYTES];
} PngWriter;

static void
on_error (png_structp png, png_const_charp message)
{
  g_strlcpy (png_get_error_ptr (png), message, MESSAGE_BYTES);
  png_longjmp (png, 1);
}

/* Warnings are about chunks that are skipped; the pixels are sound. */
static void
on_warning (png_structp png, png_const_charp message)
{
}

static gboolean
recognise (const guint8 *start)
{
  return png_sig_cmp (start, 0, SIGNATURE_BYTES) == 0;
}

static void
pull (png_structp png, png_bytep bytes, size_t length)
{
  Decoder *decoder = png_get_io_ptr (png);
  if (!orple_read_at (decoder->fd, bytes, length, decoder->offset)) {
    decoder->is_truncated = errno == ENODATA;
    png_error (png, g_strerror (errno));
  }
  decoder->offset += (int64_t) length;
}

static gboolean
fail_decoding (const OrpleReader *reader, const Decoder *decoder, GError **error)
{
  return decoder->is_truncated ? orple_reader_fail_truncated (reader, error)
                               : orple_reader_fail_damaged (reader, decoder->message, error);
}

/* Reads up to the pixels. */
static gboolean
open_decoder (Decoder *decoder, int fd)
{
  *decoder = (Decoder){ .fd = fd };
  decoder->png
    = png_create_read_struct (PNG_LIBPNG_VER_STRING, decoder->message, on_error, on_warning);
  decoder->info = png_create_info_struct (decoder->png);
  if (decoder->info == NULL || setjmp (png_jmpbuf (decoder->png)) != 0)
    return FALSE;

  png_set_read_fn (decoder->png, decoder, pull);
  png_set_user_limits (decoder->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  png_set_chunk_malloc_max (decoder->png, LONGEST_CHUNK);
  png_set_option (decoder->png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
  png_set_keep_unknown_chunks (decoder->png, PNG_HANDLE_CHUNK_NEVER, (png_const_bytep) "zTXt\0iTXt",
                               2);
  png_read_info (decoder->png, decoder->info);
  return TRUE;
}

static void
close_decoder (Decoder *decoder)
{
  png_destroy_read_struct (&decoder->png, &decoder->info, NULL);
}

static gboolean
is_near_srgb (const OrplePrimaries *primaries)
{
  for (int i = 0; i < 4; i++) {
    for (int j = 0; j < 2; j++) {
      if (fabs (primaries->xy[i][j] - orple_srgb_primaries.xy[i][j]) > 0.001)
        return FALSE;
    }
  }
  return TRUE;
}

static GBytes *
read_profile (const Decoder *decoder, int channels)
{
  png_charp name = NULL;
  png_bytep bytes = NULL;
  png_uint_32 length = 0;
  int method = 0;
  if (png_get_iCCP (decoder->png, decoder->info, &name, &method, &bytes, &length) != 0)
    return orple_profile_accept (bytes, length, channels);
  if (png_get_valid (decoder->png, decoder->info, PNG_INFO_sRGB) != 0)
    return NULL;

  OrplePrimaries primaries = orple_srgb_primaries;
  double (*xy)[2] = primaries.xy;
  if (channels >= 3)
    png_get_cHRM (decoder->png, decoder->info, &xy[0][0], &xy[0][1], &xy[1][0], &xy[1][1],
                  &xy[2][0], &xy[2][1], &xy[3][0], &xy[3][1]);

  /* Programs write a gamma of 1/2.2 when they mean sRGB. */
  double encoding = 0;
  png_get_gAMA (decoder->png, decoder->info, &encoding);
  const double gamma = encoding > 0 && fabs (1 / encoding - 2.2) > 0.03 ? 1 / encoding : 0;
  if (gamma == 0 && is_near_srgb (&primaries))
    return NULL;
  return orple_profile_new (gamma, &primaries, channels);
}

static gboolean
describe (PngReader *self, const Decoder *decoder, GError **error)
{
  png_const_structp png = decoder->png;
  png_infop info = decoder->info;
  OrpleHeader *header = &self->reader.header;
  const int type = png_get_color_type (png, info);
  const gboolean has_alpha
    = (type & PNG_COLOR_MASK_ALPHA) != 0 || png_get_valid (png, info, PNG_INFO_tRNS) != 0;

  header->packing.depth = png_get_bit_depth (png, info) == 16 ? ORPLE_DEPTH_16 : ORPLE_DEPTH_8;
  header->packing.channels = ((type & PNG_COLOR_MASK_COLOR) != 0 ? 3 : 1) + has_alpha;
  header->profile = read_profile (decoder, header->packing.channels);
  self->is_interlaced = png_get_interlace_type (png, info) != PNG_INTERLACE_NONE;
  self->reader.is_sequential = TRUE;

  png_bytep exif = NULL;
  png_uint_32 exif_length = 0;
  if (png_get_eXIf_1 (png, info, &exif_length, &exif) != 0)
    orple_exif_read_block (header, exif, exif_length);

  png_int_32 x = 0;
  png_int_32 y = 0;
  int unit = 0;
  if (png_get_oFFs (png, info, &x, &y, &unit) != 0 && unit == PNG_OFFSET_PIXEL) {
    header->has_position = TRUE;
    header->x = x;
    header->y = y;
  }

  if (!orple_reader_set_size (&self->reader, png_get_image_width (png, info),
                              png_get_image_height (png, info), error))
    return FALSE;
  orple_png_read_notes (png, info, header);
  return TRUE;
}

static gboolean
read_header (OrpleReader *reader, int fd, GError **error)
{
  Decoder decoder;
  const gboolean is_read = open_decoder (&decoder, fd)
                             ? describe ((PngReader *) reader, &decoder, error)
                             : fail_decoding (reader, &decoder, error);
  close_decoder (&decoder);
  return is_read;
}

static void
clear_reader (OrpleReader *reader)
{
  PngReader *self = (PngReader *) reader;
  if (self->n_decoders > 0)
    close (self->decoders[0].fd);
  for (; self->n_decoders > 0; self->n_decoders--)
    close_decoder (&self->decoders[self->n_decoders - 1]);
  g_clear_pointer (&self->row, g_free);
}

/* libpng skips a pass that has no pixels. */
static png_uint_32
rows_in_pass (OrpleSize size, int pass)
{
  return PNG_PASS_COLS ((png_uint_32) size.width, pass) > 0
           ? PNG_PASS_ROWS ((png_uint_32) size.height, pass)
           : 0;
}

static gboolean
seek_pass (const PngReader *self, const Decoder *decoder, int pass)
{
  if (setjmp (png_jmpbuf (decoder->png)) != 0)
    return FALSE;

  png_set_expand (decoder->png);
  if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
    png_set_swap (decoder->png);
  png_read_update_info (decoder->png, decoder->info);

  const OrpleHeader *header = &self->reader.header;
  if (png_get_rowbytes (decoder->png, decoder->info)
      != (size_t) header->size.width * orple_pixel_bytes (header->packing))
    png_error (decoder->png, "the header changed");
  for (int earlier = 0; earlier < pass; earlier++) {
    for (png_uint_32 y = rows_in_pass (header->size, earlier); y > 0; y--)
      png_read_row (decoder->png, NULL, NULL);
  }
  return TRUE;
}

static gboolean
start_decoding (PngReader *self, GError **error)
{
  const OrpleHeader *header = &self->reader.header;
  clear_reader (&self->reader);
  const int fd = orple_file_reopen (&self->reader.file, error);
  if (fd < 0)
    return FALSE;

  self->row = g_malloc_n (header->size.width, orple_pixel_bytes (header->packing));
  for (int pass = 0; pass < (self->is_interlaced ? N_PASSES : 1); pass++) {
    Decoder *decoder = &self->decoders[self->n_decoders++];
    if (!open_decoder (decoder, fd) || !seek_pass (self, decoder, pass))
      return fail_decoding (&self->reader, decoder, error);
  }
  return TRUE;
}

static void
read_interlaced_row (const PngReader *self, int pass, guint8 *out)
{
  const OrpleHeader *header = &self->reader.header;
  const gsize bytes = orple_pixel_bytes (header->packing);
  png_read_row (self->decoders[pass].png, self->row, NULL);
  for (png_uint_32 x = 0; x < PNG_PASS_COLS ((png_uint_32) header->size.width, pass); x++)
    memcpy (out + PNG_COL_FROM_PASS_COL (x, pass) * bytes, self->row + x * bytes, bytes);
}

/* libpng checks the last checksums as it hands over the last row. */
static gboolean
read_pass (const PngReader *self, int pass, const OrpleRows *rows)
{
  png_structp png = self->decoders[pass].png;
  if (setjmp (png_jmpbuf (png)) != 0)
    return FALSE;

  const gboolean has_pixels = rows_in_pass (self->reader.header.size, pass) > 0;
  for (int64_t y = 0; y < rows->rect.height; y++) {
    if (!self->is_interlaced)
      png_read_row (png, orple_rows_at (rows, y), NULL);
    else if (has_pixels && PNG_ROW_IN_INTERLACE_PASS (rows->rect.y + y, pass))
      read_interlaced_row (self, pass, orple_rows_at (rows, y));
  }
  return TRUE;
}

static gboolean
read_rows (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  PngReader *self = (PngReader *) reader;
  if (rows->rect.y == 0 && !start_decoding (self, error))
    return FALSE;

  for (int pass = 0; pass < self->n_decoders; pass++) {
    if (!read_pass (self, pass, rows))
      return fail_decoding (reader, &self->decoders[pass], error);
  }
  const gboolean is_same = orple_file_verify (&reader->file, self->decoders[0].fd, error);
  if (rows->rect.y + rows->rect.height == reader->header.size.height)
    clear_reader (reader);
  return is_same;
}

static void
push (png_structp png, png_bytep bytes, size_t length)
{
  PngWriter *self = png_get_io_ptr (png);
  if (!orple_draft_append (self->writer.draft, bytes, length, &self->cause))
    png_error (png, "");
}

static void
flush (png_structp png)
{
}

static gboolean
start (OrpleWriter *writer, GError **error)
{
  static const int types[] = { PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                               PNG_COLOR_TYPE_RGB_ALPHA };
  PngWriter *self = (PngWriter *) writer;
  const OrpleHeader *header = &writer->header;

  self->png = png_create_write_struct (PNG_LIBPNG_VER_STRING, self->message, on_error, on_warning);
  self->info = png_create_info_struct (self->png);
  if (self->info == NULL || setjmp (png_jmpbuf (self->png)) != 0)
    return orple_writer_fail (writer, self->cause, self->message, error);

  png_set_write_fn (self->png, self, push, flush);
  png_set_benign_errors (self->png, 1);
  png_set_option (self->png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
  png_set_compression_buffer_size (self->png, BUFFER_BYTES);
  png_set_compression_level (self->png, COMPRESSION_LEVEL);
  png_set_filter (self->png, PNG_FILTER_TYPE_BASE, PNG_FILTER_PAETH);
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
  if (G_BYTE_ORDER == G_LITTLE_ENDIAN)
    png_set_swap (self->png);
  return TRUE;
}

static gboolean
write_rows (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  const PngWriter *self = (PngWriter *) writer;
  if (setjmp (png_jmpbuf (self->png)) != 0)
    return orple_writer_fail (writer, self->cause, self->message, error);
  for (int64_t y = 0; y < rows->rect.height; y++)
    png_write_row (self->png, orple_rows_at (rows, y));
  return TRUE;
}

static gboolean
finish (OrpleWriter *writer, GError **error)
{
  const PngWriter *self = (PngWriter *) writer;
  if (setjmp (png_jmpbuf (self->png)) != 0)
    return orple_writer_fail (writer, self->cause, self->message, error);
  png_write_end (self->png, NULL);
  return TRUE;
}

static void
clear_writer (OrpleWriter *writer)
{
  PngWriter *self = (PngWriter *) writer;
  png_destroy_write_struct (&self->png, &self->info);
  g_clear_error (&self->cause);
}

const OrpleFormat orple_png_format = {
  .name = "PNG",
  .suffixes = (const char *const[]){ ".png", NULL },
  .deepest = ORPLE_DEPTH_16,
  .has_alpha = TRUE,
  .longest_side = ORPLE_MAX_SIDE,
  .recognise = recognise,
  .reader_size = sizeof (PngReader),
  .read_header = read_header,
  .read = read_rows,
  .clear_reader = clear_reader,
  .writer_size = sizeof (PngWriter),
  .start = start,
  .write = write_rows,
  .finish = finish,
  .clear_writer = clear_writer,
};
