#include <string.h>

#include "io/exif.h"
#include "io/geotiff.h"
#include "io/tiff.h"

enum { TILE_SIDE = 256, STRIP_BYTES = 1 << 18 };

/* Leaves room for the tags, and for data that LZW makes larger. */
static gboolean
needs_big_tiff (const OrpleWriter *writer)
{
  const OrpleHeader *header = &writer->header;
  const int padding = writer->options.is_tiled ? TILE_SIDE : 0;
  const double bytes = (double) (header->size.width + padding)
                       * (double) (header->size.height + padding)
                       * orple_pixel_bytes (header->packing);
  return bytes * (writer->options.compression == ORPLE_COMPRESSION_LZW ? 1.5 : 1.01) > UINT32_MAX;
}

static void
set_tags (const OrpleTiffWriter *self)
{
  static const int compressions[] = {
    [ORPLE_COMPRESSION_NONE] = COMPRESSION_NONE,
    [ORPLE_COMPRESSION_LZW] = COMPRESSION_LZW,
    [ORPLE_COMPRESSION_DEFLATE] = COMPRESSION_ADOBE_DEFLATE,
  };
  TIFF *tiff = self->handle.tiff;
  const OrpleHeader *header = &self->writer.header;
  const OrplePacking packing = header->packing;
  const OrpleWriteOptions options = self->writer.options;
  const gboolean is_float = packing.depth == ORPLE_DEPTH_FLOAT;

  TIFFSetField (tiff, TIFFTAG_IMAGEWIDTH, (uint32_t) header->size.width);
  TIFFSetField (tiff, TIFFTAG_IMAGELENGTH, (uint32_t) header->size.height);
  TIFFSetField (tiff, TIFFTAG_BITSPERSAMPLE, (int) packing.depth);
  TIFFSetField (tiff, TIFFTAG_SAMPLESPERPIXEL, packing.channels);
  TIFFSetField (tiff, TIFFTAG_SAMPLEFORMAT, is_float ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
  TIFFSetField (tiff, TIFFTAG_PHOTOMETRIC,
                packing.channels >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
  TIFFSetField (tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField (tiff, TIFFTAG_COMPRESSION, compressions[options.compression]);

  if (options.compression != ORPLE_COMPRESSION_NONE)
    TIFFSetField (tiff, TIFFTAG_PREDICTOR,
                  is_float ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
  if (packing.channels % 2 == 0)
    TIFFSetField (tiff, TIFFTAG_EXTRASAMPLES, 1, (const uint16_t[]){ EXTRASAMPLE_UNASSALPHA });
  if (header->profile != NULL)
    TIFFSetField (tiff, TIFFTAG_ICCPROFILE, (uint32_t) g_bytes_get_size (header->profile),
                  g_bytes_get_data (header->profile, NULL));
  if (options.is_tiled) {
    TIFFSetField (tiff, TIFFTAG_TILEWIDTH, (uint32_t) self->block.width);
    TIFFSetField (tiff, TIFFTAG_TILELENGTH, (uint32_t) self->block.height);
  } else {
    TIFFSetField (tiff, TIFFTAG_ROWSPERSTRIP, (uint32_t) self->block.height);
  }
}

static gboolean
fail (const OrpleTiffWriter *self, GError **error)
{
  return orple_writer_fail (&self->writer, self->handle.cause, self->handle.message, error);
}

/* Its directories go between the file's header and the pixels. */
static gboolean
write_exif (OrpleTiffWriter *self, GError **error)
{
  TIFF *tiff = self->handle.tiff;
  const guint start = (guint) self->handle.size;
  g_autoptr (GByteArray) bytes = g_byte_array_set_size (g_byte_array_new (), start);
  g_autoptr (GArray) fields
    = orple_exif_write_branches (self->writer.header.exif, bytes, TIFFIsBigTIFF (tiff));

  for (guint i = 0; i < fields->len; i++) {
    const OrpleField *field = &g_array_index (fields, OrpleField, i);
    if (field->type == ORPLE_FIELD_TEXT)
      TIFFSetField (tiff, field->tag, field->value);
    else if (field->tag == TIFFTAG_ORIENTATION)
      TIFFSetField (tiff, field->tag, (int) orple_ifd_number (fields, field->tag));
    else
      TIFFSetField (tiff, field->tag, orple_ifd_number (fields, field->tag));
  }
  self->handle.size = bytes->len;
  return orple_draft_append (self->writer.draft, bytes->data + start, bytes->len - start, error);
}

static int64_t
row_bytes (const OrpleWriter *writer)
{
  return writer->header.size.width * orple_pixel_bytes (writer->header.packing);
}

gboolean
orple_tiff_start (OrpleWriter *writer, GError **error)
{
  OrpleTiffWriter *self = (OrpleTiffWriter *) writer;
  const OrpleSize size = writer->header.size;
  /* A power of two, so that strips line up with the rows as they come. */
  const int64_t fitting = MAX (STRIP_BYTES / row_bytes (writer), 1);
  const int64_t strip_rows = MIN (INT64_C (1) << g_bit_nth_msf (fitting, -1), size.height);

  self->block = writer->options.is_tiled ? (OrpleSize){ TILE_SIDE, TILE_SIDE }
                                         : (OrpleSize){ size.width, strip_rows };
  if (writer->options.compression == ORPLE_COMPRESSION_DEFLATE)
    self->pieces = orple_pieces_new (writer, self->block, orple_tiff_deflate_coder);
  else
    self->rows = g_malloc_n (MIN (self->block.height, size.height), row_bytes (writer));
  self->handle = (OrpleTiff){ .fd = -1, .draft = writer->draft };
  if (!orple_tiff_open (&self->handle, needs_big_tiff (writer) ? "w8" : "w"))
    return fail (self, error);
  set_tags (self);
  return orple_geotiff_write (self->handle.tiff, &writer->header, error)
         && (writer->header.exif == NULL || write_exif (self, error));
}

static gboolean
write_tiles (const OrpleTiffWriter *self, const guint8 *rows, int64_t top, int64_t height)
{
  TIFF *tiff = self->handle.tiff;
  const OrpleHeader *header = &self->writer.header;
  const int64_t pixel_bytes = orple_pixel_bytes (header->packing);

  for (int64_t left = 0; left < header->size.width; left += TILE_SIDE) {
    g_autofree guint8 *tile = g_malloc0 (TIFFTileSize (tiff));
    for (int64_t y = 0; y < height; y++)
      memcpy (tile + y * TILE_SIDE * pixel_bytes,
              rows + y * row_bytes (&self->writer) + left * pixel_bytes,
              MIN (TILE_SIDE, header->size.width - left) * pixel_bytes);
    if (TIFFWriteTile (tiff, tile, (uint32_t) left, (uint32_t) top, 0, 0) < 0)
      return FALSE;
  }
  return TRUE;
}

static gboolean
write_blocks (const OrpleTiffWriter *self, guint8 *rows, int64_t top, int64_t height)
{
  if (self->writer.options.is_tiled)
    return write_tiles (self, rows, top, height);
  return TIFFWriteEncodedStrip (self->handle.tiff, (uint32_t) (top / self->block.height), rows,
                                height * row_bytes (&self->writer))
         >= 0;
}

gboolean
orple_tiff_write (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  const OrpleTiffWriter *self = (OrpleTiffWriter *) writer;
  const int64_t bytes = row_bytes (writer);
  if (self->pieces != NULL)
    return orple_pieces_write (self->pieces, rows, error);

  for (int64_t done = 0; done < rows->rect.height;) {
    const int64_t y = rows->rect.y + done;
    const int64_t top = y - y % self->block.height;
    const int64_t height = MIN (self->block.height, writer->header.size.height - top);
    const int64_t n = MIN (top + height - y, rows->rect.height - done);

    /* Rows that make up a whole block by themselves are not copied. */
    guint8 *block = n == height && rows->stride == bytes ? orple_rows_at (rows, done) : self->rows;
    for (int64_t i = 0; block == self->rows && i < n; i++)
      memcpy (block + (y - top + i) * bytes, orple_rows_at (rows, done + i), bytes);
    if (y + n == top + height && !write_blocks (self, block, top, height))
      return fail (self, error);
    done += n;
  }
  return TRUE;
}

gboolean
orple_tiff_finish (OrpleWriter *writer, GError **error)
{
  const OrpleTiffWriter *self = (OrpleTiffWriter *) writer;
  return TIFFFlush (self->handle.tiff) || fail (self, error);
}

void
orple_tiff_clear_writer (OrpleWriter *writer)
{
  OrpleTiffWriter *self = (OrpleTiffWriter *) writer;
  orple_tiff_close (&self->handle);
  g_clear_pointer (&self->pieces, orple_pieces_free);
  g_free (self->rows);
}
