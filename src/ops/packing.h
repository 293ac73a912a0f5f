/* Between files and rasters. */
#pragma once

#include "engine/raster.h"
#include "io/reader.h"

/* Takes `reader`. */
OrpleResource *orple_source_new (OrpleReader *reader);
const OrpleHeader *orple_source_header (const OrpleResource *source);
const char *orple_source_path (const OrpleResource *source);

/* The image as it is stored. The cache keeps it packed, and floats are made as they are needed. */
const OrpleRaster *orple_unpack (OrpleRasterSet *set, OrpleResource *source);
const OrpleRaster *orple_pack (const OrpleRaster *image, OrpleDepth depth, bool premultiplied);
