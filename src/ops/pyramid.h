/* Reduce and Expand as operations on rasters. */
#pragma once

#include "engine/raster.h"

/* In the order of ORPLE_EDGE_PORT's choices. */
typedef enum { ORPLE_EDGE_MIRROR, ORPLE_EDGE_WRAP_X, ORPLE_EDGE_WRAP } OrpleEdge;

OrpleBorders orple_edge_borders (OrpleEdge edge);

const OrpleRaster *orple_reduce (const OrpleRaster *image, OrpleEdge edge);
const OrpleRaster *orple_reduce_times (const OrpleRaster *image, int times, OrpleEdge edge);
/* `size` reduces to that of the image, unless that is one pixel. */
const OrpleRaster *orple_expand (const OrpleRaster *image, OrpleSize size, OrpleEdge edge);

/* An opaque image: the straight colour of `image` where its alpha is at least `enough`, giving
 * way to the opaque `behind` where it is less. */
const OrpleRaster *orple_fill_in (const OrpleRaster *image, const OrpleRaster *behind,
                                  double enough);

/* A Gaussian blur of any width, in constant time a pixel. */
const OrpleRaster *orple_blur (const OrpleRaster *image, double sigma, OrpleEdge edge);
