/* One octave of a fractal, as an operation. */
#pragma once

#include "engine/raster.h"
#include "kernels/dots.h"

typedef struct {
  const OrpleRaster *generator;
  OrpleDotField field; /* its hash is not read */
  int64_t variation;   /* each gives other dots from the same seed */
} OrpleDotLayer;

/* The sum of up to ORPLE_MAX_INPUTS layers, each a copy of its generator on each of its dots. */
const OrpleRaster *orple_scatter (const OrpleDotLayer *layers, int n, OrpleSize size);
