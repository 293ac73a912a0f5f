/* An image that covers part of a larger one, and its pyramid, which costs only what it covers. */
#pragma once

#include "ops/pyramid.h"

typedef struct {
  const OrpleRaster *raster;
  int64_t x, y;
} OrpleLayer;

static inline OrpleRect
orple_layer_rect (OrpleLayer layer)
{
  return (OrpleRect){ layer.x, layer.y, layer.raster->size.width, layer.raster->size.height };
}

/* The same pixels over another rectangle, with zeros where it has none. */
OrpleLayer orple_layer_over (OrpleLayer layer, OrpleRect rect);

/* The pyramids of layers that lie alike have their bands alike. `levels` counts Reduce steps. */
typedef struct {
  OrpleSize canvas;
  int levels;
  OrpleEdge edge;
} OrpleLayering;

/* Each fills in `levels` + 1 bands, with a margin of zeros where the canvas has room for one. */
void orple_layer_lowpass (OrpleLayer layer, OrpleLayering layering, OrpleLayer *bands);
/* The colours are extended into the transparent parts, and the alpha is dropped. */
void orple_layer_bandpass (OrpleLayer layer, OrpleLayering layering, OrpleLayer *bands);
