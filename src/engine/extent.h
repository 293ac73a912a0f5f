/* How much of each raster a render needs. */
#pragma once

#include "engine/raster.h"

typedef struct {
  const OrpleRaster *raster;
  OrpleRect rect;      /* round all that is needed of it */
  gboolean is_wanted;  /* by the caller */
  gboolean is_fetched; /* from the cache, by another raster */
} OrpleExtent;

/* Of OrpleExtent: these rasters and those that they are computed from, consumers first. A `rect` or
 * `tile` may be empty. Then all of each of `rasters` is wanted, and nothing is rounded to tiles. */
GArray *orple_extents_new (const OrpleRaster *const *rasters, int n, OrpleRect rect,
                           OrpleSize tile);
/* The same for one raster, but only as far upstream as keys are regional. */
GArray *orple_extents_new_regional (const OrpleRaster *raster, OrpleRect rect);

/* The index of a raster's extent, or -1 if nothing is needed of it. */
int orple_extents_find (const GArray *extents, const OrpleRaster *raster);
