/* Reads the first image of a TIFF in one of three ways: plain strips straight from the file, tiles
 * in any order on any thread, and other strips from the top down. */
#include <math.h>
#include <unistd.h>

#include "base/error.h"
#include "base/i18n.h"
#include "io/exif.h"
#include "io/geotiff.h"
#include "io/plain.h"
#include "io/profile.h"
#include "io/tiff.h"

enum { LARGEST_BLOCK_BYTES = 256 << 20 };

static gboolean
fail_decoding (const OrpleTiffReader *self, const OrpleTiff *handle, GError **error)
{
  return handle->is_truncated ? orple_reader_fail_truncated (&self->reader, error)
                              : orple_reader_fail_damaged (&self->reader, handle->message, error);
}

static gboolean
open_for_reading (const OrpleTiffReader *self, OrpleTiff *handle, int fd, GError **error)
{
  *handle = (OrpleTiff){ .fd = fd, .size = self->reader.file.stamp.size };
  if (!orple_tiff_open (handle, "rm"))
    return fail_decoding (self, handle, error);

  uint16_t compression = 0;
  TIFFGetFieldDefaulted (handle->tiff, TIFFTAG_COMPRESSION, &compression);
  if (compression == COMPRESSION_JPEG)
    TIFFSetField (handle->tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  *handle->message = '\0';
  handle->is_truncated = FALSE;
  return TRUE;
}

static gboolean
check_extent (const OrpleTiffReader *self, TIFF *tiff, GError **error)
{
  const uint64_t size = self->reader.file.stamp.size;
  const uint32_t n = TIFFIsTiled (tiff) ? TIFFNumberOfTiles (tiff) : TIFFNumberOfStrips (tiff);
  for (uint32_t i = 0; i < n; i++) {
    const uint64_t offset = TIFFGetStrileOffset (tiff, i);
    if (offset > size || TIFFGetStrileByteCount (tiff, i) > size - offset)
      return orple_reader_fail_truncated (&self->reader, error);
  }

  const uint64_t block_bytes
    = TIFFIsTiled (tiff) ? TIFFTileSize64 (tiff) : TIFFScanlineSize64 (tiff);
  const OrpleSize block = self->reader.block;
  if (block_bytes == 0 || block_bytes > LARGEST_BLOCK_BYTES
      || (double) block.width * (double) block.height > LARGEST_BLOCK_BYTES)
    return orple_fail (error, ORPLE_ERROR_LIMIT,
                       _ ("%s: a tile or row is empty or too large; the limit is %d MiB"),
                       self->reader.file.path, LARGEST_BLOCK_BYTES >> 20);
  return TRUE;
}

/* NULL if the samples have to be decoded. */
static OrplePlain *
find_plain_strips (const OrpleTiffReader *self, TIFF *tiff)
{
  uint16_t compression = 0;
  uint16_t bit_order = 0;
  uint32_t strip_rows = 0;
  TIFFGetFieldDefaulted (tiff, TIFFTAG_COMPRESSION, &compression);
  TIFFGetFieldDefaulted (tiff, TIFFTAG_FILLORDER, &bit_order);
  TIFFGetFieldDefaulted (tiff, TIFFTAG_ROWSPERSTRIP, &strip_rows);
  if (TIFFIsTiled (tiff) || compression != COMPRESSION_NONE || bit_order != FILLORDER_MSB2LSB
      || strip_rows == 0 || !orple_tiff_samples_are_plain (&self->samples))
    return NULL;

  const OrpleSize size = self->reader.header.size;
  const int64_t n_strips = (size.height - 1) / strip_rows + 1;
  g_autofree OrplePlain *plain = g_malloc (sizeof *plain + n_strips * sizeof *plain->strip_offsets);
  *plain = (OrplePlain){ self->samples.packing, TIFFIsByteSwapped (tiff), size.width, strip_rows };
  for (uint32_t i = 0; i < n_strips; i++) {
    const uint64_t rows = MIN (strip_rows, size.height - (int64_t) i * strip_rows);
    if (TIFFGetStrileByteCount (tiff, i) < rows * TIFFScanlineSize64 (tiff))
      return NULL;
    plain->strip_offsets[i] = (int64_t) TIFFGetStrileOffset (tiff, i);
  }
  return g_steal_pointer (&plain);
}

/* A position is in the unit of the resolution, whichever that is. */
static gboolean
read_coordinate (TIFF *tiff, uint32_t position_tag, uint32_t resolution_tag, int64_t *pixels)
{
  float position = 0;
  float resolution = 0;
  if (!TIFFGetField (tiff, position_tag, &position)
      || !TIFFGetField (tiff, resolution_tag, &resolution))
    return FALSE;

  const double product = (double) position * (double) resolution;
  const gboolean is_sound = resolution > 0 && fabs (product) <= INT32_MAX;
  *pixels = is_sound ? llround (product) : 0;
  return is_sound;
}

static void
read_position (OrpleHeader *header, TIFF *tiff)
{
  int64_t x = 0;
  int64_t y = 0;
  if (!read_coordinate (tiff, TIFFTAG_XPOSITION, TIFFTAG_XRESOLUTION, &x)
      || !read_coordinate (tiff, TIFFTAG_YPOSITION, TIFFTAG_YRESOLUTION, &y))
    return;
  header->has_position = TRUE;
  header->x = x;
  header->y = y;

  uint32_t width = 0;
  uint32_t height = 0;
  TIFFGetField (tiff, TIFFTAG_PIXAR_IMAGEFULLWIDTH, &width);
  TIFFGetField (tiff, TIFFTAG_PIXAR_IMAGEFULLLENGTH, &height);
  if (width > 0 && height > 0)
    header->whole = (OrpleSize){ width, height };
}

static void
describe_colour (OrpleTiffReader *self, TIFF *tiff)
{
  OrpleHeader *header = &self->reader.header;
  uint32_t length = 0;
  const guint8 *profile = NULL;
  TIFFGetField (tiff, TIFFTAG_ICCPROFILE, &length, &profile);

  header->packing = self->samples.packing;
  if (self->samples.photometric == PHOTOMETRIC_SEPARATED) {
    self->inks = orple_inks_new (profile, length, FALSE);
    header->packing = (OrplePacking){ header->packing.depth, header->packing.channels - 1 };
  } else if (profile != NULL) {
    header->profile = orple_profile_accept (profile, length, header->packing.channels);
  }
  header->is_data = header->profile == NULL && header->packing.depth == ORPLE_DEPTH_FLOAT
                    && header->packing.channels < 3;
}

static gboolean
describe (OrpleTiffReader *self, TIFF *tiff, GError **error)
{
  OrpleReader *reader = &self->reader;
  OrpleHeader *header = &reader->header;
  uint32_t width = 0;
  uint32_t height = 0;
  TIFFGetField (tiff, TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField (tiff, TIFFTAG_IMAGELENGTH, &height);
  if (!orple_reader_set_size (reader, width, height, error)
      || !orple_tiff_samples_init (&self->samples, tiff, reader, error))
    return FALSE;

  uint16_t orientation = 0;
  if (TIFFGetField (tiff, TIFFTAG_ORIENTATION, &orientation))
    header->orientation = CLAMP (orientation, 1, ORPLE_N_ORIENTATIONS);
  read_position (header, tiff);
  describe_colour (self, tiff);

  if (TIFFIsTiled (tiff)) {
    TIFFGetField (tiff, TIFFTAG_TILEWIDTH, &width);
    TIFFGetField (tiff, TIFFTAG_TILELENGTH, &height);
    reader->block = (OrpleSize){ width, height };
  }
  if (!check_extent (self, tiff, error))
    return FALSE;
  self->plain = find_plain_strips (self, tiff);
  reader->is_sequential = !TIFFIsTiled (tiff) && self->plain == NULL;
  reader->plain = self->inks == NULL ? self->plain : NULL;
  return TRUE;
}

gboolean
orple_tiff_read_header (OrpleReader *reader, int fd, GError **error)
{
  OrpleTiffReader *self = (OrpleTiffReader *) reader;
  pthread_mutex_init (&self->lock, NULL);

  OrpleTiff handle;
  const gboolean is_read
    = open_for_reading (self, &handle, fd, error) && describe (self, handle.tiff, error);
  orple_tiff_close (&handle);
  if (is_read) {
    orple_exif_read_tiff (&reader->header, fd, reader->file.stamp.size);
    orple_geotiff_read (&reader->header, &reader->file, fd);
  }
  return is_read;
}

static void
free_handle (OrpleTiff *handle)
{
  orple_tiff_close (handle);
  close (handle->fd);
  g_free (handle);
}

static OrpleTiff *
new_handle (const OrpleTiffReader *self, GError **error)
{
  const int fd = orple_file_reopen (&self->reader.file, error);
  if (fd < 0)
    return NULL;
  OrpleTiff *handle = g_new (OrpleTiff, 1);
  if (!open_for_reading (self, handle, fd, error))
    g_clear_pointer (&handle, free_handle);
  return handle;
}

static void
close_idle (OrpleTiffReader *self)
{
  g_queue_clear_full (&self->idle, (GDestroyNotify) free_handle);
}

void
orple_tiff_clear_reader (OrpleReader *reader)
{
  OrpleTiffReader *self = (OrpleTiffReader *) reader;
  close_idle (self);
  pthread_mutex_destroy (&self->lock);
  orple_tiff_samples_clear (&self->samples);
  g_clear_pointer (&self->inks, orple_inks_free);
  g_free (self->plain);
}

static gboolean
decode_tiles (const OrpleTiffReader *self, const OrpleTiff *handle, const OrpleRows *rows)
{
  const OrpleSize block = self->reader.block;
  const OrpleRect rect = rows->rect;
  const int pixel_bytes = orple_pixel_bytes (self->samples.packing);
  const tmsize_t stride = TIFFTileRowSize (handle->tiff);
  g_autofree guint8 *tile = g_malloc0 (TIFFTileSize (handle->tiff));

  for (int plane = 0; plane < orple_tiff_plane_count (&self->samples); plane++) {
    for (int64_t top = 0; top < rect.height; top += block.height) {
      for (int64_t left = 0; left < rect.width; left += block.width) {
        if (TIFFReadTile (handle->tiff, tile, (uint32_t) (rect.x + left), (uint32_t) (rect.y + top),
                          0, (uint16_t) plane)
            < 0)
          return FALSE;
        for (int64_t y = 0; y < MIN (block.height, rect.height - top); y++)
          orple_tiff_convert_row (&self->samples, plane, tile + y * stride,
                                  orple_rows_at (rows, top + y) + left * pixel_bytes,
                                  MIN (block.width, rect.width - left));
      }
    }
  }
  return TRUE;
}

static gboolean
read_tiles (OrpleTiffReader *self, const OrpleRows *rows, GError **error)
{
  pthread_mutex_lock (&self->lock);
  OrpleTiff *handle = g_queue_pop_head (&self->idle);
  pthread_mutex_unlock (&self->lock);
  if (handle == NULL)
    handle = new_handle (self, error);
  if (handle == NULL)
    return FALSE;

  const gboolean is_read
    = orple_file_verify (&self->reader.file, handle->fd, error)
      && (decode_tiles (self, handle, rows) || fail_decoding (self, handle, error));

  /* Closing after each image's worth of pixels keeps many files from using up the descriptors. */
  pthread_mutex_lock (&self->lock);
  g_queue_push_head (&self->idle, handle);
  self->n_read += rows->rect.width * rows->rect.height;
  if (!is_read
      || self->n_read >= self->reader.header.size.width * self->reader.header.size.height) {
    close_idle (self);
    self->n_read = 0;
  }
  pthread_mutex_unlock (&self->lock);
  return is_read;
}

static gboolean
decode_strips (const OrpleTiffReader *self, const OrpleTiff *handle, int plane,
               const OrpleRows *rows)
{
  g_autofree guint8 *row = g_malloc0 (TIFFScanlineSize (handle->tiff));
  for (int64_t y = 0; y < rows->rect.height; y++) {
    if (TIFFReadScanline (handle->tiff, row, (uint32_t) (rows->rect.y + y), (uint16_t) plane) < 0)
      return FALSE;
    orple_tiff_convert_row (&self->samples, plane, row, orple_rows_at (rows, y), rows->rect.width);
  }
  return TRUE;
}

/* A decoder cannot hop between planes within a strip, so each plane has its own. */
static gboolean
read_strips (OrpleTiffReader *self, const OrpleRows *rows, GError **error)
{
  if (rows->rect.y == 0)
    close_idle (self);

  for (int plane = 0; plane < orple_tiff_plane_count (&self->samples); plane++) {
    OrpleTiff *handle
      = rows->rect.y == 0 ? new_handle (self, error) : g_queue_pop_head (&self->idle);
    if (handle == NULL)
      return FALSE;
    g_queue_push_tail (&self->idle, handle);
    if (!orple_file_verify (&self->reader.file, handle->fd, error))
      return FALSE;
    if (!decode_strips (self, handle, plane, rows))
      return fail_decoding (self, handle, error);
  }

  if (rows->rect.y + rows->rect.height == self->reader.header.size.height)
    close_idle (self);
  return TRUE;
}

static gboolean
read_samples (OrpleTiffReader *self, const OrpleRows *rows, GError **error)
{
  if (self->plain != NULL)
    return orple_plain_read (self->plain, &self->reader.file, rows, 1, error);
  return self->reader.is_sequential ? read_strips (self, rows, error)
                                    : read_tiles (self, rows, error);
}

gboolean
orple_tiff_read (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  OrpleTiffReader *self = (OrpleTiffReader *) reader;
  if (self->inks == NULL)
    return read_samples (self, rows, error);

  const ptrdiff_t stride = rows->rect.width * orple_pixel_bytes (self->samples.packing);
  g_autofree guint8 *bytes = g_malloc_n (rows->rect.height, stride);
  const OrpleRows cmyk = { rows->rect, bytes, stride };
  if (!read_samples (self, &cmyk, error))
    return FALSE;
  for (int64_t y = 0; y < rows->rect.height; y++)
    orple_inks_convert (self->inks, self->samples.packing, orple_rows_at (&cmyk, y),
                        orple_rows_at (rows, y), rows->rect.width);
  return TRUE;
}
