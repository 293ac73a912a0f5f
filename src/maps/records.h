/* Reads points or lines from CSV, XYZ and GMT text. */
#pragma once

#include "io/file.h"
#include "maps/harvest.h"

/* GDAL is loaded only if the file names a CRS and the query does not. */
gboolean orple_read_records (const OrpleFile *file, OrpleHarvest *harvest, GError **error);
