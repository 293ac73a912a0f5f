/* True distances on the ground. */
#pragma once

#include "maps/geo.h"

/* In metres: how far east the next column lies, and how far north the next row. So `north` is
 * negative if north is up. */
typedef struct {
  double east, north;
} OrpleStride;

/* Of level 0. A grid that names no system is taken to be in degrees if its cells are one of the
 * usual counts of seconds of arc, as in an SRTM excerpt that has lost its .prj file. */
OrpleGeo orple_ground_geo (OrpleGeo geo);

/* At a row, which need not be whole. Degrees are measured on the WGS 84 ellipsoid. The nodes of
 * an image without a georeference are 1 apart. */
OrpleStride orple_ground_stride (OrpleGeo geo, double row);
