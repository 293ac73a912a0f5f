#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/fd.h"
#include "base/limits.h"
#include "io/exif.h"
#include "io/png-format.h"
#include "io/png-notes.h"
#include "io/profile.h"
#include "io/reader.h"

enum { LONGEST_CHUNK = 64 << 20 };

static void
pull (png_structp png, png_bytep bytes, size_t length)
{
  OrplePngDecoder *decoder = png_get_io_ptr (png);
  if (!orple_read_at (decoder->fd, bytes, length, decoder->offset)) {
    decoder->is_truncated = errno == ENODATA;
    png_error (png, g_strerror (errno));
  }
  decoder->offset += (int64_t) length;
}

static gboolean
fail_decoding (const OrpleReader *reader, const OrplePngDecoder *decoder, GError **error)
{
  return decoder->is_truncated ? orple_reader_fail_truncated (reader, error)
                               : orple_reader_fail_damaged (reader, decoder->message, error);
}

/* Reads up to the pixels. */
static gboolean
open_decoder (OrplePngDecoder *decoder, int fd)
{
  *decoder = (OrplePngDecoder){ .fd = fd };
  decoder->png = png_create_read_struct (PNG_LIBPNG_VER_STRING, decoder->message,
                                         orple_png_on_error, orple_png_on_warning);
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
close_decoder (OrplePngDecoder *decoder)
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
read_profile (const OrplePngDecoder *decoder, int channels)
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
describe (OrplePngReader *self, const OrplePngDecoder *decoder, GError **error)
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

gboolean
orple_png_read_header (OrpleReader *reader, int fd, GError **error)
{
  OrplePngDecoder decoder;
  const gboolean is_read = open_decoder (&decoder, fd)
                             ? describe ((OrplePngReader *) reader, &decoder, error)
                             : fail_decoding (reader, &decoder, error);
  close_decoder (&decoder);
  return is_read;
}

void
orple_png_clear_reader (OrpleReader *reader)
{
  OrplePngReader *self = (OrplePngReader *) reader;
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
seek_pass (const OrplePngReader *self, const OrplePngDecoder *decoder, int pass)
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
start_decoding (OrplePngReader *self, GError **error)
{
  const OrpleHeader *header = &self->reader.header;
  orple_png_clear_reader (&self->reader);
  const int fd = orple_file_reopen (&self->reader.file, error);
  if (fd < 0)
    return FALSE;

  self->row = g_malloc_n (header->size.width, orple_pixel_bytes (header->packing));
  for (int pass = 0; pass < (self->is_interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); pass++) {
    OrplePngDecoder *decoder = &self->decoders[self->n_decoders++];
    if (!open_decoder (decoder, fd) || !seek_pass (self, decoder, pass))
      return fail_decoding (&self->reader, decoder, error);
  }
  return TRUE;
}

static void
read_interlaced_row (const OrplePngReader *self, int pass, guint8 *out)
{
  const OrpleHeader *header = &self->reader.header;
  const gsize bytes = orple_pixel_bytes (header->packing);
  png_read_row (self->decoders[pass].png, self->row, NULL);
  for (png_uint_32 x = 0; x < PNG_PASS_COLS ((png_uint_32) header->size.width, pass); x++)
    memcpy (out + PNG_COL_FROM_PASS_COL (x, pass) * bytes, self->row + x * bytes, bytes);
}

/* libpng checks the last checksums as it hands over the last row. */
static gboolean
read_pass (const OrplePngReader *self, int pass, const OrpleRows *rows)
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

gboolean
orple_png_read (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  OrplePngReader *self = (OrplePngReader *) reader;
  if (rows->rect.y == 0 && !start_decoding (self, error))
    return FALSE;

  for (int pass = 0; pass < self->n_decoders; pass++) {
    if (!read_pass (self, pass, rows))
      return fail_decoding (reader, &self->decoders[pass], error);
  }
  const gboolean is_same = orple_file_verify (&reader->file, self->decoders[0].fd, error);
  if (rows->rect.y + rows->rect.height == reader->header.size.height)
    orple_png_clear_reader (reader);
  return is_same;
}
