/* Resamples an image from one georeferenced grid onto another, in any coordinate system. */
#pragma once

#include "engine/raster.h"
#include "maps/geo.h"

typedef struct {
  OrpleGeo geo;
  OrpleSize size;
} OrpleMapGrid;

typedef enum {
  ORPLE_REGRID_PICTURE, /* cubic, with edges as soft as the picture's own */
  ORPLE_REGRID_DATA,    /* the same, but each pixel is either known or nodata */
  ORPLE_REGRID_NEAREST,
} OrpleRegridding;

/* With alpha, which is 0 outside the image. An image that is more than twice as fine is reduced
 * first; otherwise nodes that coincide are copied exactly. NULL if the systems cannot be joined. */
const OrpleRaster *orple_regrid (const OrpleRaster *image, OrpleGeo from, OrpleMapGrid to,
                                 OrpleRegridding how, GError **error);
