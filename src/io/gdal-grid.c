/* The grids that GDAL reads: SRTM, USGS DEM, and GeoTIFFs of heights. */
#include <pthread.h>
#include <unistd.h>

#include "base/error.h"
#include "base/i18n.h"
#include "io/reader.h"
#include "maps/crs.h"

typedef struct {
  OrpleReader reader;
  const OrpleCartographer *gdal;
  pthread_mutex_t lock;
  OrpleDataset *dataset; /* closed after each image's worth of pixels */
  int64_t n_read;
} GridReader;

static gboolean
fail_to_open (const OrpleReader *reader, GError **error)
{
  if (reader->format == &orple_srtm_format && ((const GridReader *) reader)->gdal != NULL) {
    g_clear_error (error);
    orple_fail (error, ORPLE_ERROR_FILE,
                _ ("an SRTM tile has to be whole, and keep a name that tells its place, such as "
                   "N44W072.hgt"));
  }
  g_prefix_error (error, "%s: ", reader->file.path);
  return FALSE;
}

static gboolean
read_header (OrpleReader *reader, int fd, GError **error)
{
  GridReader *self = (GridReader *) reader;
  pthread_mutex_init (&self->lock, NULL);
  self->gdal = orple_cartographer (error);
  OrpleBandFacts facts = { 0 };
  OrpleDataset *dataset
    = self->gdal != NULL ? self->gdal->open_grid (reader->file.path, &facts, error) : NULL;
  if (dataset == NULL)
    return fail_to_open (reader, error);
  self->gdal->close_grid (dataset);

  OrpleHeader *header = &reader->header;
  header->packing = (OrplePacking){ ORPLE_DEPTH_FLOAT, 1 };
  header->is_data = TRUE;
  header->geo = facts.geo;
  header->is_turned = facts.is_turned;
  header->n_bands = facts.n_bands;
  header->coding = (OrpleCoding){ facts.scale, facts.offset, facts.has_nodata, facts.nodata,
                                  .white = facts.white };
  reader->is_sequential = facts.block.width >= facts.size.width;
  reader->block = reader->is_sequential ? (OrpleSize){ 0 } : facts.block;
  return orple_reader_set_size (reader, facts.size.width, facts.size.height, error);
}

static gboolean
read_rows (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  GridReader *self = (GridReader *) reader;
  const int fd = orple_file_reopen (&reader->file, error);
  if (fd < 0)
    return FALSE;
  close (fd);

  pthread_mutex_lock (&self->lock);
  if (self->dataset == NULL)
    self->dataset = self->gdal->open_grid (reader->file.path, NULL, error);
  const gboolean is_read
    = self->dataset != NULL
      && self->gdal->read_grid (self->dataset, rows->rect, (float *) rows->bytes,
                                rows->stride / (ptrdiff_t) sizeof (float), error);
  self->n_read += rows->rect.width * rows->rect.height;
  if (self->n_read >= reader->header.size.width * reader->header.size.height) {
    g_clear_pointer (&self->dataset, self->gdal->close_grid);
    self->n_read = 0;
  }
  pthread_mutex_unlock (&self->lock);

  if (!is_read)
    g_prefix_error (error, "%s: ", reader->file.path);
  return is_read;
}

static void
clear_reader (OrpleReader *reader)
{
  GridReader *self = (GridReader *) reader;
  if (self->dataset != NULL)
    self->gdal->close_grid (self->dataset);
  pthread_mutex_destroy (&self->lock);
}

#define GRID_FORMAT(title, suffix) \
  { \
    .name = (title), .suffixes = (const char *const[]){ (suffix), NULL }, \
    .content = ORPLE_HOLDS_HEIGHTS, .reader_size = sizeof (GridReader), \
    .read_header = read_header, .read = read_rows, .clear_reader = clear_reader, \
  }

const OrpleFormat orple_srtm_format = GRID_FORMAT ("SRTM", ".hgt");
const OrpleFormat orple_usgs_dem_format = GRID_FORMAT ("USGS DEM", ".dem");
const OrpleFormat orple_geotiff_grid_format = GRID_FORMAT ("GeoTIFF", ".tif");
