/* Between grids as files have them, with a value for nodata, and images, which have alpha. */
#pragma once

#include "engine/raster.h"
#include "io/format.h"

typedef struct {
  OrpleDepth depth;     /* integers arrive scaled to 0..1, and are taken back to their codes */
  double scale, offset; /* from a code or float to its value */
  double blanks[2];     /* the codes or floats that are nodata, beside NaN; or NaN */
  gboolean adds_alpha;
} OrpleDecoding;

/* A colour is nodata if all its channels are. */
const OrpleRaster *orple_decode (const OrpleRaster *stored, OrpleDecoding decoding);
/* One channel: the straight values of a grey image, and NaN where it is nodata. */
const OrpleRaster *orple_blank_nodata (const OrpleRaster *grey);
