/* Reads the first band of a raster file. */
#include "base/limits.h"
#include "gdal/private.h"

struct OrpleDataset {
  GDALDatasetH handle;
  GDALRasterBandH band;
};

OrpleDataset *
orple_gdal_open_grid (const char *path, OrpleBandFacts *facts, GError **error)
{
  ORPLE_GDAL_TURN;
  static const char *const drivers[] = { "GTiff", "SRTMHGT", "USGSDEM", NULL };
  g_auto (GDALDatasetH) handle = orple_gdal_open (path, GDAL_OF_RASTER, drivers, error);
  if (handle == NULL)
    return NULL;
  GDALRasterBandH band = GDALGetRasterCount (handle) > 0 ? GDALGetRasterBand (handle, 1) : NULL;
  if (band == NULL || GDALDataTypeIsComplex (GDALGetRasterDataType (band))) {
    orple_gdal_fail (error, _ ("the file has no band of real numbers"));
    return NULL;
  }

  *facts = (OrpleBandFacts){ { GDALGetRasterXSize (handle), GDALGetRasterYSize (handle) },
                             .n_bands = GDALGetRasterCount (handle) };
  facts->nodata = GDALGetRasterNoDataValue (band, &facts->has_nodata);
  double t[6];
  if (GDALGetGeoTransform (handle, t) == CE_None) {
    const OrpleGeo geo = orple_geo_of_corner ((OrpleAffine){ t[1], t[2], t[0], t[4], t[5], t[3] });
    facts->is_turned = !orple_geo_is_known (&geo);
    facts->geo = geo;
  }
  if (orple_geo_is_known (&facts->geo))
    facts->geo.crs = orple_gdal_crs_of (GDALGetSpatialRef (handle));
  return g_memdup2 (&(OrpleDataset){ g_steal_pointer (&handle), band }, sizeof (OrpleDataset));
}

static gboolean
read_band (GDALRasterBandH band, OrpleRect rect, void *values, GDALDataType type)
{
  return GDALRasterIO (band, GF_Read, (int) rect.x, (int) rect.y, (int) rect.width,
                       (int) rect.height, values, (int) rect.width, (int) rect.height, type, 0, 0)
         == CE_None;
}

gboolean
orple_gdal_read_grid (OrpleDataset *dataset, OrpleRect rect, float *values, ptrdiff_t stride,
                      GError **error)
{
  ORPLE_GDAL_TURN;
  g_autofree double *stored = g_new (double, rect.width *rect.height);
  g_autofree guint8 *mask = g_malloc (rect.width * rect.height);
  if (!read_band (dataset->band, rect, stored, GDT_Float64)
      || !read_band (GDALGetMaskBand (dataset->band), rect, mask, GDT_Byte))
    return orple_gdal_fail (error, _ ("the file is damaged or incomplete"));

  const double scale = GDALGetRasterScale (dataset->band, NULL);
  const double offset = GDALGetRasterOffset (dataset->band, NULL);
  for (int64_t y = 0; y < rect.height; y++) {
    for (int64_t x = 0, i = y * rect.width; x < rect.width; x++, i++) {
      const double value = stored[i] * scale + offset;
      values[y * stride + x]
        = mask[i] != 0 && fabs (value) < ORPLE_LEAST_BLANK ? (float) value : NAN;
    }
  }
  return TRUE;
}

void
orple_gdal_close_grid (OrpleDataset *dataset)
{
  ORPLE_GDAL_TURN;
  GDALClose (dataset->handle);
  g_free (dataset);
}
