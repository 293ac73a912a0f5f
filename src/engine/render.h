/* Hands a rectangle of any size to a caller, strip by strip, in bounded memory. */
#pragma once

#include "engine/engine.h"

/* The first member of a struct that holds the caller's own state. Both functions run on the
 * calling thread. */
typedef struct OrpleSink OrpleSink;
struct OrpleSink {
  /* Takes the next rows, while the workers compute those after them. */
  gboolean (*take) (OrpleSink *sink, const OrpleView *strip, GError **error);
  /* Optional. Called many times a second with progress from 0 to 1; FALSE cancels. */
  gboolean (*proceed) (OrpleSink *sink, double fraction);
};

gboolean orple_render (OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect,
                       OrpleJobKind kind, OrpleSink *sink, GError **error);

/* Fills `out`, and keeps its tiles in the cache. */
gboolean orple_render_into (OrpleEngine *engine, const OrpleRaster *raster, const OrpleView *out,
                            GError **error);
