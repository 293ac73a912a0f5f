/* What the module "gdal" exports as `orple_gdal_cartographer`. It alone links GDAL.
 *
 * It opens local files only, with a fixed list of drivers, and never uses the network. Any thread
 * may call it; calls take turns. */
#pragma once

#include "io/file.h"
#include "kernels/affine.h"
#include "maps/harvest.h"

typedef enum {
  ORPLE_VECTORS_GEOJSON,
  ORPLE_VECTORS_GEOPACKAGE,
  ORPLE_VECTORS_SHAPEFILE,
  ORPLE_VECTORS_TEXT, /* not for this module */
} OrpleVectorFormat;

typedef struct OrpleDataset OrpleDataset;

/* The first band of a raster file. */
typedef struct {
  OrpleSize size, block;
  OrpleGeo geo;
  gboolean is_turned; /* its rows do not run east, so `geo` is left unknown */
  gboolean has_nodata;
  double nodata, scale, offset;
  double white; /* the largest code of 8 or 16 unsigned bits, or 0 */
  int n_bands;
} OrpleBandFacts;

/* One file of those that make up a data set. */
typedef struct {
  char suffix[8];
  GBytes *content;
} OrplePart;

typedef struct {
  gboolean (*parse_crs) (const char *text, OrpleCrs *crs);
  gboolean (*agree) (OrpleCrs a, OrpleCrs b);
  /* In place. A spot that has no place in `to` becomes NaN. */
  gboolean (*transform) (OrpleCrs from, OrpleCrs to, OrpleSpot *spots, gsize n);
  /* What a .prj file holds, and a GeoTIFF of one pixel in that system. NULL if they cannot. */
  char *(*print_prj) (OrpleCrs crs);
  GBytes *(*make_geotiff) (OrpleCrs crs);

  gboolean (*read_vectors) (const OrpleFile *file, OrpleVectorFormat format, OrpleHarvest *harvest,
                            GError **error);
  /* Of OrplePart, with the main file first, and without a .prj. Nothing goes to disk. */
  GArray *(*write_vectors) (const OrpleFeatures *features, gboolean is_lines, const char *layer,
                            OrpleVectorFormat format, GError **error);

  /* GeoTIFF, SRTM or USGS DEM. `facts` may be NULL. Errors do not name the file. */
  OrpleDataset *(*open_grid) (const char *path, OrpleBandFacts *facts, GError **error);
  /* Values as they are stored, and NaN for nodata. `stride` is in floats. */
  gboolean (*read_grid) (OrpleDataset *dataset, OrpleRect rect, float *values, ptrdiff_t stride,
                         GError **error);
  void (*close_grid) (OrpleDataset *dataset);
} OrpleCartographer;
