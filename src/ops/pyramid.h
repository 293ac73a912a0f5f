/* Reduce and Expand as operations on rasters. */
#pragma once

#include "engine/raster.h"

/* The first three are in the order of ORPLE_EDGE_PORT's choices. */
typedef enum {
  ORPLE_EDGE_MIRROR,
  ORPLE_EDGE_WRAP_X,
  ORPLE_EDGE_WRAP,
  /* Wraps too, but spreads the samples of each level evenly over the image, by resampling where a
   * length is odd. So the edge is a place like any other, and a band can slide across it. */
  ORPLE_EDGE_TILE,
} OrpleEdge;

OrpleBorders orple_edge_borders (OrpleEdge edge);

const OrpleRaster *orple_reduce (const OrpleRaster *image, OrpleEdge edge);
const OrpleRaster *orple_reduce_times (const OrpleRaster *image, int times, OrpleEdge edge);
/* `size` reduces to that of the image, unless that is one pixel. */
const OrpleRaster *orple_expand (const OrpleRaster *image, OrpleSize size, OrpleEdge edge);

/* Expands `times` over, to `size`. */
const OrpleRaster *orple_expand_to (const OrpleRaster *image, int times, OrpleSize size,
                                    OrpleEdge edge);
/* A cheap blur: `times` Reduce steps, and back. */
const OrpleRaster *orple_soften (const OrpleRaster *image, int times, OrpleEdge edge);

/* An opaque image: the straight colour of `image` where its alpha is at least `enough`, giving
 * way to the opaque `behind` where it is less. */
const OrpleRaster *orple_fill_in (const OrpleRaster *image, const OrpleRaster *behind,
                                  double enough);

/* One step of extending colours into transparency: fills in a lowpass band from `smooth`, the
 * Expand of the filled band above it, which is NULL at the top. */
const OrpleRaster *orple_extend (const OrpleRaster *band, const OrpleRaster *smooth,
                                 gboolean is_image);

/* All the steps: an opaque image. */
const OrpleRaster *orple_extend_all (const OrpleRaster *image);

/* A Gaussian blur of any width, in constant time a pixel. */
const OrpleRaster *orple_blur (const OrpleRaster *image, double sigma, OrpleEdge edge);
