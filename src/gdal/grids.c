/* Reads the first band of a raster file. */
#include "gdal/private.h"

struct OrpleDataset {
  GDALDatasetH handle;
  GDALRasterBandH band, mask;
};

static void
describe (GDALDatasetH handle, GDALRasterBandH band, OrpleBandFacts *facts)
{
  const GDALDataType type = GDALGetRasterDataType (band);
  int width = 0;
  int height = 0;
  GDALGetBlockSize (band, &width, &height);
  *facts = (OrpleBandFacts){ { GDALGetRasterXSize (handle), GDALGetRasterYSize (handle) },
                             { width, height },
                             .scale = GDALGetRasterScale (band, NULL),
                             .offset = GDALGetRasterOffset (band, NULL),
                             .white = type == GDT_Byte     ? UINT8_MAX
                                      : type == GDT_UInt16 ? UINT16_MAX
                                                           : 0 };
  if (!isnormal (facts->scale) || !isfinite (facts->offset)) {
    facts->scale = 1;
    facts->offset = 0;
  }
  for (int i = 1; i <= GDALGetRasterCount (handle); i++)
    facts->n_bands
      += GDALGetRasterColorInterpretation (GDALGetRasterBand (handle, i)) != GCI_AlphaBand;
  facts->nodata = GDALGetRasterNoDataValue (band, &facts->has_nodata);
  double t[6];
  if (GDALGetGeoTransform (handle, t) == CE_None) {
    const OrpleGeo geo = orple_geo_of_corner ((OrpleAffine){ t[1], t[2], t[0], t[4], t[5], t[3] });
    facts->is_turned = !orple_geo_is_known (&geo);
    facts->geo = geo;
  }
  if (orple_geo_is_known (&facts->geo))
    facts->geo.crs = orple_gdal_crs_of (GDALGetSpatialRef (handle));
}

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

  if (facts != NULL)
    describe (handle, band, facts);

  /* GDAL takes an alpha band for the mask only if it has 8 or 16 bits. */
  GDALRasterBandH last = GDALGetRasterBand (handle, GDALGetRasterCount (handle));
  GDALRasterBandH mask = last != band && GDALGetRasterColorInterpretation (last) == GCI_AlphaBand
                           ? last
                           : GDALGetMaskBand (band);
  return g_memdup2 (&(OrpleDataset){ g_steal_pointer (&handle), band, mask },
                    sizeof (OrpleDataset));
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
      || !read_band (dataset->mask, rect, mask, GDT_Byte))
    return orple_gdal_fail (error, _ ("the file is damaged or incomplete"));

  for (int64_t y = 0; y < rect.height; y++) {
    for (int64_t x = 0, i = y * rect.width; x < rect.width; x++, i++) {
      values[y * stride + x]
        = mask[i] != 0 && fabs (stored[i]) < ORPLE_LEAST_BLANK ? (float) stored[i] : NAN;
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
