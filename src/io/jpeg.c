/* JPEG, through libjpeg-turbo, which reports errors by longjmp. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* These need stdio.h, and each other, in this order. */
#include <jpeglib.h>

#include <jerror.h>

#include "base/error.h"
#include "base/i18n.h"
#include "io/exif.h"
#include "io/inks.h"
#include "io/profile.h"
#include "io/reader.h"
#include "io/writer.h"

enum {
  FULL_CHROMA_QUALITY = 90,
  MOST_SCANS = 500,
  LONGEST_MARKER = 0xffff,
  BUFFER_BYTES = 1 << 16,
  EXIF_MARKER = JPEG_APP0 + 1,
  ICC_MARKER = JPEG_APP0 + 2
};

static const OrplePacking cmyk_packing = { ORPLE_DEPTH_8, 4 };

typedef struct {
  struct jpeg_error_mgr manager;
  jmp_buf jump;
  char message[JMSG_LENGTH_MAX];
} Trap;

typedef struct {
  OrpleReader reader;
  FILE *stream; /* NULL while the file is closed */
  struct jpeg_decompress_struct decoder;
  struct jpeg_progress_mgr progress;
  Trap trap;
  OrpleInks *inks; /* for CMYK, or NULL */
} JpegReader;

typedef struct {
  OrpleWriter writer;
  struct jpeg_compress_struct encoder;
  struct jpeg_destination_mgr destination;
  Trap trap;
  GError *cause;
  guint8 buffer[BUFFER_BYTES];
} JpegWriter;

static void
on_error (j_common_ptr codec)
{
  Trap *trap = (Trap *) codec->err;
  codec->err->format_message (codec, trap->message);
  longjmp (trap->jump, 1);
}

/* libjpeg only warns when it makes up pixels for damaged data. Here that is an error. */
static void
on_message (j_common_ptr codec, int level)
{
  const int code = codec->err->msg_code;
  const gboolean is_harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR
                               || code == JWRN_ADOBE_XFORM || code == JWRN_BOGUS_ICC
                               || code == JWRN_NOT_SEQUENTIAL;
  if (level < 0 && !is_harmless)
    on_error (codec);
}

/* A small file with endless scans would take hours. */
static void
on_progress (j_common_ptr codec)
{
  if (((j_decompress_ptr) codec)->input_scan_number <= MOST_SCANS)
    return;
  Trap *trap = (Trap *) codec->err;
  g_strlcpy (trap->message, _ ("it has too many scans"), sizeof trap->message);
  longjmp (trap->jump, 1);
}

static struct jpeg_error_mgr *
set_trap (Trap *trap)
{
  jpeg_std_error (&trap->manager);
  trap->manager.error_exit = on_error;
  trap->manager.emit_message = on_message;
  return &trap->manager;
}

static gboolean
recognise (const guint8 *start)
{
  return memcmp (start, "\xff\xd8\xff", 3) == 0;
}

static gboolean
fail_decoding (const JpegReader *self, GError **error)
{
  const int code = self->trap.manager.msg_code;
  if (code == JWRN_JPEG_EOF)
    return orple_reader_fail_truncated (&self->reader, error);
  if (code == JERR_BAD_PRECISION)
    return orple_reader_fail_unsupported (&self->reader, _ ("more than 8 bits"), error);
  if (code == JERR_IMAGE_TOO_BIG || code == JERR_OUT_OF_MEMORY)
    return orple_fail (error, ORPLE_ERROR_LIMIT, "%s: %s", self->reader.file.path,
                       self->trap.message);
  return orple_reader_fail_damaged (&self->reader, self->trap.message, error);
}

static void
close_decoder (JpegReader *self)
{
  if (self->stream == NULL)
    return;
  jpeg_destroy_decompress (&self->decoder);
  (void) fclose (g_steal_pointer (&self->stream));
}

static void
clear_reader (OrpleReader *reader)
{
  JpegReader *self = (JpegReader *) reader;
  close_decoder (self);
  g_clear_pointer (&self->inks, orple_inks_free);
}

/* Takes `fd`, and reads up to the pixels. */
static gboolean
open_decoder (JpegReader *self, int fd, GError **error)
{
  self->stream = fd >= 0 ? fdopen (fd, "rb") : NULL;
  if (self->stream == NULL)
    return orple_fail_errno (error, self->reader.file.path, _ ("cannot read"));
  self->decoder.err = set_trap (&self->trap);
  if (setjmp (self->trap.jump) != 0)
    return fail_decoding (self, error);

  jpeg_create_decompress (&self->decoder);
  self->progress.progress_monitor = on_progress;
  self->decoder.progress = &self->progress;
  jpeg_stdio_src (&self->decoder, self->stream);
  jpeg_save_markers (&self->decoder, EXIF_MARKER, LONGEST_MARKER);
  jpeg_save_markers (&self->decoder, ICC_MARKER, LONGEST_MARKER);
  jpeg_read_header (&self->decoder, TRUE);
  return TRUE;
}

static gboolean
describe (JpegReader *self, GError **error)
{
  OrpleHeader *header = &self->reader.header;
  const J_COLOR_SPACE space = self->decoder.out_color_space;
  if (space != JCS_GRAYSCALE && space != JCS_RGB && space != JCS_CMYK)
    return orple_reader_fail_unsupported (&self->reader, _ ("this colour model"), error);
  if (setjmp (self->trap.jump) != 0)
    return fail_decoding (self, error);

  header->packing
    = (OrplePacking){ .depth = ORPLE_DEPTH_8, .channels = space == JCS_GRAYSCALE ? 1 : 3 };
  self->reader.is_sequential = TRUE;

  for (jpeg_saved_marker_ptr marker = self->decoder.marker_list; marker != NULL;
       marker = marker->next) {
    if (marker->marker == EXIF_MARKER && marker->data_length > ORPLE_EXIF_MARK_BYTES
        && memcmp (marker->data, ORPLE_EXIF_MARK, ORPLE_EXIF_MARK_BYTES) == 0) {
      orple_exif_read_block (header, marker->data, marker->data_length);
      break;
    }
  }

  JOCTET *profile = NULL;
  unsigned int length = 0;
  jpeg_read_icc_profile (&self->decoder, &profile, &length);
  /* Adobe's programs store CMYK inverted, and libjpeg leaves it so, also when it comes as YCCK. */
  if (space == JCS_CMYK)
    self->inks = orple_inks_new (profile, length, self->decoder.saw_Adobe_marker);
  else if (profile != NULL)
    header->profile = orple_profile_accept (profile, length, header->packing.channels);
  free (profile);
  return orple_reader_set_size (&self->reader, self->decoder.image_width,
                                self->decoder.image_height, error);
}

static gboolean
read_header (OrpleReader *reader, int fd, GError **error)
{
  JpegReader *self = (JpegReader *) reader;
  const gboolean is_read = open_decoder (self, dup (fd), error) && describe (self, error);
  close_decoder (self);
  return is_read;
}

static gboolean
decode (JpegReader *self, const OrpleRows *rows, guint8 *cmyk_row, GError **error)
{
  struct jpeg_decompress_struct *decoder = &self->decoder;
  if (setjmp (self->trap.jump) != 0)
    return fail_decoding (self, error);

  if (rows->rect.y == 0)
    jpeg_start_decompress (decoder);
  if (decoder->output_width != rows->rect.width
      || decoder->output_components
           != (self->inks != NULL ? cmyk_packing : self->reader.header.packing).channels)
    return orple_reader_fail_damaged (&self->reader, _ ("its header changed"), error);

  for (int64_t y = 0; y < rows->rect.height; y++) {
    JSAMPROW row = self->inks != NULL ? cmyk_row : orple_rows_at (rows, y);
    jpeg_read_scanlines (decoder, &row, 1);
    if (self->inks != NULL)
      orple_inks_convert (self->inks, cmyk_packing, row, orple_rows_at (rows, y), rows->rect.width);
  }
  return orple_file_verify (&self->reader.file, fileno (self->stream), error);
}

static gboolean
read_rows (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  JpegReader *self = (JpegReader *) reader;
  if (rows->rect.y == 0) {
    close_decoder (self);
    const int fd = orple_file_reopen (&reader->file, error);
    if (fd < 0 || !open_decoder (self, fd, error))
      return FALSE;
  }

  g_autofree guint8 *cmyk_row
    = self->inks != NULL ? g_malloc_n (rows->rect.width, cmyk_packing.channels) : NULL;
  const gboolean is_read = decode (self, rows, cmyk_row, error);
  if (rows->rect.y + rows->rect.height == reader->header.size.height)
    close_decoder (self);
  return is_read;
}

static void
reset_buffer (j_compress_ptr encoder)
{
  JpegWriter *self = encoder->client_data;
  self->destination.next_output_byte = self->buffer;
  self->destination.free_in_buffer = sizeof self->buffer;
}

static void
push (JpegWriter *self, gsize length)
{
  if (!orple_draft_append (self->writer.draft, self->buffer, length, &self->cause))
    longjmp (self->trap.jump, 1);
  reset_buffer (&self->encoder);
}

static boolean
push_full_buffer (j_compress_ptr encoder)
{
  push (encoder->client_data, BUFFER_BYTES);
  return TRUE;
}

static void
push_rest (j_compress_ptr encoder)
{
  push (encoder->client_data, BUFFER_BYTES - encoder->dest->free_in_buffer);
}

static void
write_exif (j_compress_ptr encoder, GBytes *exif)
{
  gsize length = 0;
  const guint8 *bytes = g_bytes_get_data (exif, &length);
  jpeg_write_m_header (encoder, EXIF_MARKER, (unsigned int) (ORPLE_EXIF_MARK_BYTES + length));
  for (gsize i = 0; i < ORPLE_EXIF_MARK_BYTES; i++)
    jpeg_write_m_byte (encoder, ORPLE_EXIF_MARK[i]);
  for (gsize i = 0; i < length; i++)
    jpeg_write_m_byte (encoder, bytes[i]);
}

static gboolean
start (OrpleWriter *writer, GError **error)
{
  JpegWriter *self = (JpegWriter *) writer;
  struct jpeg_compress_struct *encoder = &self->encoder;
  const OrpleHeader *header = &writer->header;

  encoder->err = set_trap (&self->trap);
  encoder->client_data = self;
  if (setjmp (self->trap.jump) != 0)
    return orple_writer_fail (writer, self->cause, self->trap.message, error);

  jpeg_create_compress (encoder);
  self->destination = (struct jpeg_destination_mgr){
    .init_destination = reset_buffer,
    .empty_output_buffer = push_full_buffer,
    .term_destination = push_rest,
  };
  encoder->dest = &self->destination;
  encoder->image_width = (JDIMENSION) header->size.width;
  encoder->image_height = (JDIMENSION) header->size.height;
  encoder->input_components = header->packing.channels;
  encoder->in_color_space = header->packing.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
  jpeg_set_defaults (encoder);

  const int quality = writer->options.quality > 0 ? writer->options.quality : ORPLE_DEFAULT_QUALITY;
  jpeg_set_quality (encoder, quality, TRUE);
  if (quality >= FULL_CHROMA_QUALITY)
    encoder->comp_info[0].h_samp_factor = encoder->comp_info[0].v_samp_factor = 1;

  /* JFIF and EXIF each have to come first. */
  encoder->write_JFIF_header = header->exif == NULL;
  jpeg_start_compress (encoder, TRUE);
  if (header->exif != NULL)
    write_exif (encoder, header->exif);
  if (header->profile != NULL)
    jpeg_write_icc_profile (encoder, g_bytes_get_data (header->profile, NULL),
                            (unsigned int) g_bytes_get_size (header->profile));
  return TRUE;
}

static gboolean
write_rows (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  JpegWriter *self = (JpegWriter *) writer;
  if (setjmp (self->trap.jump) != 0)
    return orple_writer_fail (writer, self->cause, self->trap.message, error);

  for (int64_t y = 0; y < rows->rect.height; y++) {
    JSAMPROW row = orple_rows_at (rows, y);
    jpeg_write_scanlines (&self->encoder, &row, 1);
  }
  return TRUE;
}

static gboolean
finish (OrpleWriter *writer, GError **error)
{
  JpegWriter *self = (JpegWriter *) writer;
  if (setjmp (self->trap.jump) != 0)
    return orple_writer_fail (writer, self->cause, self->trap.message, error);
  jpeg_finish_compress (&self->encoder);
  return TRUE;
}

static void
clear_writer (OrpleWriter *writer)
{
  JpegWriter *self = (JpegWriter *) writer;
  jpeg_destroy_compress (&self->encoder);
  g_clear_error (&self->cause);
}

const OrpleFormat orple_jpeg_format = {
  .name = "JPEG",
  .suffixes = (const char *const[]){ ".jpg", ".jpeg", NULL },
  .deepest = ORPLE_DEPTH_8,
  .longest_side = JPEG_MAX_DIMENSION,
  .recognise = recognise,
  .reader_size = sizeof (JpegReader),
  .read_header = read_header,
  .read = read_rows,
  .clear_reader = clear_reader,
  .writer_size = sizeof (JpegWriter),
  .start = start,
  .write = write_rows,
  .finish = finish,
  .clear_writer = clear_writer,
};
