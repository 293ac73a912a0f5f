/* The tags that place a TIFF on a map, and GDAL's for nodata and scale. GDAL itself is loaded only
 * for a coordinate system, or for samples that no picture has. */
#pragma once

#include <tiffio.h>

#include "io/format.h"

/* Whether to leave the file to orple_geotiff_grid_format. */
gboolean orple_geotiff_is_for_gdal (const OrpleFile *file, int fd);
/* Completes the header of any other TIFF. */
void orple_geotiff_read (OrpleHeader *header, const OrpleFile *file, int fd);

/* Writes nothing for a plain picture. */
gboolean orple_geotiff_write (TIFF *tiff, const OrpleHeader *header, GError **error);
