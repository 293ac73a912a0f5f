#include <string.h>

#include "io/exr.h"
#include "io/linear.h"

enum { TILE_SIDE = 256, ZIP_ROWS = 16, ZIP_LEVEL = 3 };

static int64_t
push (exr_const_context_t context, void *data, const void *bytes, uint64_t length, uint64_t offset,
      exr_stream_error_func_ptr_t report)
{
  OrpleExrWriter *self = data;
  const gboolean is_written
    = self->writer.draft != NULL && self->cause == NULL
      && orple_draft_write (self->writer.draft, bytes, length, (int64_t) offset, &self->cause);
  return is_written ? (int64_t) length : -1;
}

/* Otherwise the library prints it. The result says enough. */
static void
on_error (exr_const_context_t context, exr_result_t code, const char *message)
{
}

static gboolean
check (const OrpleExrWriter *self, exr_result_t result, GError **error)
{
  return (result == EXR_ERR_SUCCESS && self->cause == NULL)
         || orple_writer_fail (&self->writer, self->cause, exr_get_default_error_message (result),
                               error);
}

/* A letter for each channel, in the order of a pixel. */
static const char *
channel_names (const OrpleHeader *header)
{
  return header->packing.channels >= 3 ? "RGBA" : "YA";
}

static exr_result_t
describe_colour (exr_context_t context, const OrpleHeader *header)
{
  if (header->is_data)
    return exr_attr_set_string (context, 0, ORPLE_EXR_SPACE, ORPLE_EXR_DATA);

  OrplePrimaries primaries = orple_srgb_primaries;
  orple_profile_is_linear (header->profile, &primaries);
  double (*xy)[2] = primaries.xy;
  const exr_attr_chromaticities_t chromaticities
    = { (float) xy[1][0], (float) xy[1][1], (float) xy[2][0], (float) xy[2][1],
        (float) xy[3][0], (float) xy[3][1], (float) xy[0][0], (float) xy[0][1] };
  return exr_attr_set_chromaticities (context, 0, "chromaticities", &chromaticities);
}

static exr_result_t
describe (const OrpleExrWriter *self)
{
  exr_context_t context = self->context;
  const OrpleHeader *header = &self->writer.header;
  const OrpleWriteOptions options = self->writer.options;
  int part = 0;

  exr_result_t result = exr_add_part (
    context, NULL, options.is_tiled ? EXR_STORAGE_TILED : EXR_STORAGE_SCANLINE, &part);
  if (result == EXR_ERR_SUCCESS)
    result
      = exr_initialize_required_attr_simple (context, part, (int32_t) header->size.width,
                                             (int32_t) header->size.height, EXR_COMPRESSION_ZIP);
  if (result == EXR_ERR_SUCCESS && options.is_tiled)
    result = exr_set_tile_descriptor (context, part, TILE_SIDE, TILE_SIDE, EXR_TILE_ONE_LEVEL,
                                      EXR_TILE_ROUND_DOWN);
  for (int c = 0; result == EXR_ERR_SUCCESS && c < header->packing.channels; c++)
    result = exr_add_channel (context, part, (const char[]){ channel_names (header)[c], '\0' },
                              options.is_half ? EXR_PIXEL_HALF : EXR_PIXEL_FLOAT,
                              EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1);
  return result == EXR_ERR_SUCCESS ? describe_colour (context, header) : result;
}

static int64_t
row_bytes (const OrpleWriter *writer)
{
  return writer->header.size.width * orple_pixel_bytes (writer->header.packing);
}

gboolean
orple_exr_start (OrpleWriter *writer, GError **error)
{
  OrpleExrWriter *self = (OrpleExrWriter *) writer;
  const OrpleSize size = writer->header.size;
  self->chunk = writer->options.is_tiled ? (OrpleSize){ TILE_SIDE, TILE_SIDE }
                                         : (OrpleSize){ size.width, ZIP_ROWS };
  self->rows = g_malloc_n (MIN (self->chunk.height, size.height), row_bytes (writer));

  exr_context_initializer_t options = EXR_DEFAULT_CONTEXT_INITIALIZER;
  options.user_data = self;
  options.write_fn = push;
  options.error_handler_fn = on_error;
  options.zip_level = ZIP_LEVEL;
  return check (self,
                exr_start_write (&self->context, "OpenEXR", EXR_WRITE_FILE_DIRECTLY, &options),
                error)
         && check (self, describe (self), error)
         && check (self, exr_write_header (self->context), error);
}

/* Readers take a chunk of the full size for raw, so one that deflates to just that must be. */
static exr_result_t
store_chunk (exr_encode_pipeline_t *encoder)
{
  const OrpleExrWriter *self = encoder->encoding_user_data;
  const gboolean is_raw = encoder->compressed_bytes >= encoder->packed_bytes;
  const void *bytes = is_raw ? encoder->packed_buffer : encoder->compressed_buffer;
  const uint64_t length = is_raw ? encoder->packed_bytes : encoder->compressed_bytes;
  const exr_chunk_info_t *chunk = &encoder->chunk;
  return self->writer.options.is_tiled
           ? exr_write_tile_chunk (self->context, 0, chunk->start_x, chunk->start_y, 0, 0, bytes,
                                   length)
           : exr_write_scanline_chunk (self->context, 0, chunk->start_y, bytes, length);
}

static exr_result_t
encode (OrpleExrWriter *self, const exr_chunk_info_t *chunk, const guint8 *pixels)
{
  const OrpleHeader *header = &self->writer.header;
  exr_encode_pipeline_t *encoder = &self->encoder;
  exr_result_t result = encoder->channels == NULL
                          ? exr_encoding_initialize (self->context, 0, chunk, encoder)
                          : exr_encoding_update (self->context, 0, chunk, encoder);
  if (result != EXR_ERR_SUCCESS)
    return result;

  const char *names = channel_names (header);
  for (int i = 0; i < encoder->channel_count; i++) {
    exr_coding_channel_info_t *channel = &encoder->channels[i];
    channel->encode_from_ptr
      = pixels + (strchr (names, *channel->channel_name) - names) * sizeof (float);
    channel->user_data_type = EXR_PIXEL_FLOAT;
    channel->user_bytes_per_element = sizeof (float);
    channel->user_pixel_stride = orple_pixel_bytes (header->packing);
    channel->user_line_stride = (int32_t) row_bytes (&self->writer);
  }
  result = exr_encoding_choose_default_routines (self->context, 0, encoder);
  encoder->encoding_user_data = self;
  encoder->write_fn = store_chunk;
  return result == EXR_ERR_SUCCESS ? exr_encoding_run (self->context, 0, encoder) : result;
}

static gboolean
write_chunks (OrpleExrWriter *self, int top, GError **error)
{
  const OrpleHeader *header = &self->writer.header;
  for (int left = 0; left < header->size.width; left += (int) self->chunk.width) {
    const guint8 *pixels = self->rows + left * orple_pixel_bytes (header->packing);
    exr_chunk_info_t chunk = { 0 };
    const exr_result_t result = self->writer.options.is_tiled
                                  ? exr_write_tile_chunk_info (self->context, 0, left / TILE_SIDE,
                                                               top / TILE_SIDE, 0, 0, &chunk)
                                  : exr_write_scanline_chunk_info (self->context, 0, top, &chunk);
    if (!check (self, result, error) || !check (self, encode (self, &chunk, pixels), error))
      return FALSE;
  }
  return TRUE;
}

gboolean
orple_exr_write (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  OrpleExrWriter *self = (OrpleExrWriter *) writer;
  for (int64_t i = 0; i < rows->rect.height; i++) {
    const int64_t y = rows->rect.y + i;
    const int64_t row = y % self->chunk.height;
    memcpy (self->rows + row * row_bytes (writer), orple_rows_at (rows, i), row_bytes (writer));
    const gboolean is_full = row + 1 == self->chunk.height || y + 1 == writer->header.size.height;
    if (is_full && !write_chunks (self, (int) (y - row), error))
      return FALSE;
  }
  return TRUE;
}

static exr_result_t
close_context (OrpleExrWriter *self)
{
  if (self->context == NULL)
    return EXR_ERR_SUCCESS;
  exr_encoding_destroy (self->context, &self->encoder);
  return exr_finish (&self->context);
}

gboolean
orple_exr_finish (OrpleWriter *writer, GError **error)
{
  OrpleExrWriter *self = (OrpleExrWriter *) writer;
  return check (self, close_context (self), error);
}

void
orple_exr_clear_writer (OrpleWriter *writer)
{
  OrpleExrWriter *self = (OrpleExrWriter *) writer;
  /* Without the draft, closing cannot write to a file that is thrown away. */
  writer->draft = NULL;
  close_context (self);
  g_clear_error (&self->cause);
  g_free (self->rows);
}
