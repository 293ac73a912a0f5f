/* Keys that differ from place to place, so that an edit to one part spares the tiles elsewhere.
 *
 * A regional operation has no inputs, only supplies. Its `identify` gives a key for the pixels in a
 * rectangle, which the engine carries downstream. When one of its tiles is missing, its `localise`
 * puts together an ordinary raster for that tile alone, from its supplies and from other regional
 * rasters. Both are called on any thread and with the engine locked, so they have to be quick. */
#pragma once

#include "engine/cache.h"

struct OrpleSite {
  OrpleRasterSet *set; /* to add to; the result has to be in it, and be ORPLE_OP_WIDE */
  OrpleRect rect;

  /* Private. */
  const OrpleCache *cache;
  int64_t column, row;
};

/* Whether the tile at this site that has this key is there, or on its way. */
gboolean orple_site_has (const OrpleSite *site, OrpleKey key);

/* Rasters that give one key for a rectangle have the same pixels in it. */
OrpleKey orple_raster_key_within (const OrpleRaster *raster, OrpleRect rect);
