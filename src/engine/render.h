/* Hands a rectangle of any size to a caller, strip by strip, in bounded memory. */
#pragma once

#include "engine/workshop.h"

/* The first member of a struct that holds the caller's own state. */
typedef struct OrpleSink OrpleSink;
struct OrpleSink {
  /* Takes the next rows, on the calling thread, while the workers compute those after them. */
  gboolean (*take) (OrpleSink *sink, const OrpleView *strip, GError **error);
};

gboolean orple_render (OrpleWorkshop shop, const OrpleRaster *raster, OrpleRect rect,
                       OrpleJobKind kind, OrpleSink *sink, GError **error);

/* Fills `out`, and keeps its tiles in the cache. */
gboolean orple_render_into (OrpleWorkshop shop, const OrpleRaster *raster, const OrpleView *out,
                            GError **error);
/* The same for all of a raster, in planes one after another. Free `out->data[0]`, also on failure.
 */
gboolean orple_render_whole (OrpleWorkshop shop, const OrpleRaster *raster, OrpleView *out,
                             GError **error);
