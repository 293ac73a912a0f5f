/* Computes a raster the obvious way: each operation over all of its raster, on this thread, with
 * no tiles, cache, fusing or skipping. */
#pragma once

#include "engine/raster.h"
#include "support/picture.h"

/* Its procedures have to be prepared, and no engine may be reading its files. */
Picture *plain_pixels (const OrpleRaster *raster);
