/* True distances on the ground. */
#pragma once

#include "maps/geo.h"

/* In metres: how far east the next column lies, and how far north the next row. So `north` is
 * negative if north is up. */
typedef struct {
  double east, north;
} OrpleStride;

/* At a row, which need not be whole. Degrees are measured on the WGS 84 ellipsoid. The nodes of
 * an image without a georeference are 1 apart. */
OrpleStride orple_ground_stride (OrpleGeo geo, double row);
