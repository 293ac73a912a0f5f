/* Relaxes the holes of a picture. */
#pragma once

#include "engine/raster.h"

/* `guess` is the picture with its holes filled roughly. The pixels where the grey `known` is above
 * 0 stay as they are. */
const OrpleRaster *orple_mended (const OrpleRaster *guess, const OrpleRaster *known, int level);
