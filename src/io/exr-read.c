/* Reads the display window of an OpenEXR file's first part, in any order and on any thread. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"
#include "io/exr.h"
#include "io/linear.h"

enum {
  MESSAGE_BYTES = 200,
  LARGEST_CHUNK_BYTES = 256 << 20,
  LARGEST_ALLOCATION = 1 << 30,
  MOST_CHANNELS = 1024,
  WIDEST_BLOCK = 16384
};

/* The library's callbacks are told the context, which threads share, and not who is calling. */
static _Thread_local struct {
  int fd;
  gboolean reads_ahead; /* as the library does in the header, so a short read means nothing */
  gboolean is_truncated;
  char message[MESSAGE_BYTES]; /* the first error */
} call;

static void
begin_call (int fd, gboolean reads_ahead)
{
  call.fd = fd;
  call.reads_ahead = reads_ahead;
  call.is_truncated = FALSE;
  *call.message = '\0';
}

static int64_t
pull (exr_const_context_t context, void *data, void *bytes, uint64_t length, uint64_t offset,
      exr_stream_error_func_ptr_t report)
{
  const uint64_t size = ((const OrpleReader *) data)->file.stamp.size;
  const uint64_t available = offset < size ? MIN (length, size - offset) : 0;
  call.is_truncated |= available < length && (available == 0 || !call.reads_ahead);
  return orple_read_at (call.fd, bytes, available, (int64_t) offset) ? (int64_t) available : -1;
}

static void
on_error (exr_const_context_t context, exr_result_t code, const char *message)
{
  if (*call.message == '\0')
    g_strlcpy (call.message, message, sizeof call.message);
}

static void *
allocate (size_t size)
{
  return size <= LARGEST_ALLOCATION ? calloc (1, size) : NULL;
}

/* The library fills what is missing from an uncompressed chunk with zeros, and reports success. */
static gboolean
check (const OrpleExrReader *self, exr_result_t result, GError **error)
{
  if (call.is_truncated)
    return orple_reader_fail_truncated (&self->reader, error);
  if (result == EXR_ERR_SUCCESS)
    return TRUE;
  if (result == EXR_ERR_FEATURE_NOT_IMPLEMENTED)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s: this version of the OpenEXR library cannot decode the file's "
                          "compression, such as DWAA or DWAB; save it again with ZIP or PIZ"),
                       self->reader.file.path);

  /* It may quote the file. */
  g_autofree char *detail = g_strescape (
    *call.message != '\0' ? call.message : exr_get_default_error_message (result), "\"");
  return orple_reader_fail_damaged (&self->reader, detail, error);
}

static OrpleRect
rect_of_box (exr_attr_box2i_t box)
{
  return (OrpleRect){ box.min.x, box.min.y, (int64_t) box.max.x - box.min.x + 1,
                      (int64_t) box.max.y - box.min.y + 1 };
}

static gboolean
describe_windows (OrpleExrReader *self, GError **error)
{
  exr_attr_box2i_t data = { 0 };
  exr_attr_box2i_t display = { 0 };
  exr_get_data_window (self->context, 0, &data);
  exr_get_display_window (self->context, 0, &display);
  self->data = rect_of_box (data);
  self->display = rect_of_box (display);
  return orple_reader_set_size (&self->reader, self->data.width, self->data.height, error)
         && orple_reader_set_size (&self->reader, self->display.width, self->display.height, error);
}

static OrplePrimaries
read_primaries (exr_const_context_t context)
{
  exr_attr_chromaticities_t c;
  if (exr_attr_get_chromaticities (context, 0, "chromaticities", &c) != EXR_ERR_SUCCESS)
    return orple_srgb_primaries;
  return (OrplePrimaries){ { { c.white_x, c.white_y },
                             { c.red_x, c.red_y },
                             { c.green_x, c.green_y },
                             { c.blue_x, c.blue_y } } };
}

static gboolean
describe_channels (OrpleExrReader *self, GError **error)
{
  OrpleHeader *header = &self->reader.header;
  const OrplePrimaries primaries = read_primaries (self->context);
  const exr_attr_chlist_t *list = NULL;
  if (!check (self, exr_get_channels (self->context, 0, &list), error))
    return FALSE;
  if (list->num_channels > MOST_CHANNELS)
    return orple_fail (error, ORPLE_ERROR_LIMIT, _ ("%s: too many channels; the limit is %d"),
                       self->reader.file.path, MOST_CHANNELS);
  if (!orple_exr_channels_init (&self->channels, list, &primaries))
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s: its channels make up no image; name them R, G and B, or Y, or save "
                          "one channel alone"),
                       self->reader.file.path);

  const char *space = NULL;
  exr_attr_get_string (self->context, 0, ORPLE_EXR_SPACE, NULL, &space);
  header->packing = (OrplePacking){ ORPLE_DEPTH_FLOAT, self->channels.n, true };
  header->is_data = self->channels.is_data || g_strcmp0 (space, ORPLE_EXR_DATA) == 0;
  if (!header->is_data)
    header->profile = orple_linear_profile_new (&primaries, self->channels.n);
  return TRUE;
}

static gboolean
describe_chunks (OrpleExrReader *self, GError **error)
{
  int32_t width = (int32_t) self->data.width;
  int32_t height = 0;
  const exr_result_t result = self->is_tiled
                                ? exr_get_tile_sizes (self->context, 0, 0, 0, &width, &height)
                                : exr_get_scanlines_per_chunk (self->context, 0, &height);
  if (!check (self, result, error))
    return FALSE;

  double bytes = 0;
  for (int i = 0; i < self->channels.list->num_channels; i++) {
    const gboolean is_half = self->channels.list->entries[i].pixel_type == EXR_PIXEL_HALF;
    bytes += (double) width * (double) MIN (height, self->data.height) * (is_half ? 2 : 4);
  }
  if (width < 1 || height < 1 || bytes > LARGEST_CHUNK_BYTES)
    return orple_fail (error, ORPLE_ERROR_LIMIT,
                       _ ("%s: a tile or row is empty or too large; the limit is %d MiB"),
                       self->reader.file.path, LARGEST_CHUNK_BYTES >> 20);

  /* A block is cached whole, so very long rows are better streamed and cut up. */
  OrpleReader *reader = &self->reader;
  self->chunk = (OrpleSize){ width, height };
  reader->is_sequential = !self->is_tiled && self->display.width > WIDEST_BLOCK;
  if (!reader->is_sequential)
    reader->block = (OrpleSize){ self->is_tiled ? width : self->display.width, height };
  return TRUE;
}

gboolean
orple_exr_read_header (OrpleReader *reader, int fd, GError **error)
{
  OrpleExrReader *self = (OrpleExrReader *) reader;
  exr_context_initializer_t options = EXR_DEFAULT_CONTEXT_INITIALIZER;
  options.user_data = self;
  options.read_fn = pull;
  options.error_handler_fn = on_error;
  options.alloc_fn = allocate;
  options.free_fn = free;
  options.flags = EXR_CONTEXT_FLAG_DISABLE_CHUNK_RECONSTRUCTION;

  exr_storage_t storage = EXR_STORAGE_SCANLINE;
  begin_call (fd, TRUE);
  if (!check (self, exr_start_read (&self->context, "OpenEXR", &options), error)
      || !check (self, exr_get_storage (self->context, 0, &storage), error))
    return FALSE;
  if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s: Orple does not read deep images; flatten it first"),
                       reader->file.path);

  self->is_tiled = storage == EXR_STORAGE_TILED;
  return describe_windows (self, error) && describe_channels (self, error)
         && describe_chunks (self, error);
}

void
orple_exr_clear_reader (OrpleReader *reader)
{
  OrpleExrReader *self = (OrpleExrReader *) reader;
  if (self->context != NULL)
    exr_finish (&self->context);
}

/* The library only decompresses: its own unpacking cannot clip a chunk to a rectangle. */
static exr_result_t
decompress (exr_const_context_t context, const exr_chunk_info_t *chunk,
            exr_decode_pipeline_t *decoder)
{
  const gboolean is_raw = chunk->packed_size == chunk->unpacked_size;
  if (!is_raw
      && (chunk->compression == EXR_COMPRESSION_NONE || chunk->packed_size == 0
          || chunk->packed_size > chunk->unpacked_size))
    return EXR_ERR_CORRUPT_CHUNK;

  exr_result_t result = exr_decoding_initialize (context, 0, chunk, decoder);
  if (result == EXR_ERR_SUCCESS)
    result = exr_decoding_choose_default_routines (context, 0, decoder);
  decoder->unpack_and_convert_fn = NULL;
  /* A chunk that would not shrink is stored as it is, which the library forgets for B44. */
  if (is_raw)
    decoder->decompress_fn = NULL;
  return result == EXR_ERR_SUCCESS ? exr_decoding_run (context, 0, decoder) : result;
}

static exr_result_t
add_chunk (const OrpleExrReader *self, const OrpleExrCanvas *canvas, int64_t column, int64_t row)
{
  const OrpleRect rect = orple_rect_intersect (
    (OrpleRect){ self->data.x + column * self->chunk.width, self->data.y + row * self->chunk.height,
                 self->chunk.width, self->chunk.height },
    self->data);
  exr_chunk_info_t chunk = { 0 };
  exr_result_t result
    = self->is_tiled
        ? exr_read_tile_chunk_info (self->context, 0, (int) column, (int) row, 0, 0, &chunk)
        : exr_read_scanline_chunk_info (self->context, 0, (int) rect.y, &chunk);
  /* Where every channel is subsampled, a row may have no samples. */
  if (result != EXR_ERR_SUCCESS || chunk.unpacked_size == 0)
    return result;

  exr_decode_pipeline_t decoder = EXR_DECODE_PIPELINE_INITIALIZER;
  result = decompress (self->context, &chunk, &decoder);
  if (result == EXR_ERR_SUCCESS
      && !orple_exr_canvas_add (canvas, rect, decoder.unpacked_buffer, chunk.unpacked_size))
    result = EXR_ERR_CORRUPT_CHUNK;
  exr_decoding_destroy (self->context, &decoder);
  return result;
}

static gboolean
decode (const OrpleExrReader *self, const OrpleRows *rows, GError **error)
{
  g_auto (OrpleExrCanvas) canvas;
  orple_exr_canvas_init (&canvas, &self->channels, self->data, rows);
  const OrpleSize chunk = self->chunk;
  const int64_t left = canvas.reach.x - self->data.x;
  const int64_t top = canvas.reach.y - self->data.y;

  for (int64_t y = top / chunk.height; y * chunk.height < top + canvas.reach.height; y++) {
    for (int64_t x = left / chunk.width; x * chunk.width < left + canvas.reach.width; x++) {
      if (!check (self, add_chunk (self, &canvas, x, y), error))
        return FALSE;
    }
  }
  orple_exr_canvas_finish (&canvas);
  return TRUE;
}

gboolean
orple_exr_read (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  const OrpleExrReader *self = (OrpleExrReader *) reader;
  const int pixel_bytes = orple_pixel_bytes (reader->header.packing);
  for (int64_t y = 0; y < rows->rect.height; y++)
    memset (orple_rows_at (rows, y), 0, rows->rect.width * pixel_bytes);

  const OrpleRect wanted = { self->display.x + rows->rect.x, self->display.y + rows->rect.y,
                             rows->rect.width, rows->rect.height };
  const OrpleRect stored = orple_rect_intersect (wanted, self->data);
  if (orple_rect_is_empty (stored))
    return TRUE;
  const int fd = orple_file_reopen (&reader->file, error);
  if (fd < 0)
    return FALSE;

  const OrpleRows part
    = { stored, orple_rows_at (rows, stored.y - wanted.y) + (stored.x - wanted.x) * pixel_bytes,
        rows->stride };
  begin_call (fd, FALSE);
  const gboolean is_read
    = decode (self, &part, error) && orple_file_verify (&reader->file, fd, error);
  close (fd);
  return is_read;
}
