/* The operation that carries fine strokes up a level, for one tile. */
#pragma once

#include "engine/raster.h"

/* plus - minus + Reduce(finer). Any may be NULL. */
typedef struct {
  OrpleSize size;
  OrpleLayout layout;
  OrpleRect tile;
  const OrpleRaster *plus, *minus, *finer;
  OrpleRect part; /* of the tile; elsewhere `finer` reduces to 0, and is not asked for */
} OrpleGathering;

const OrpleRaster *orple_gather (OrpleRasterSet *set, OrpleGathering gathering);
