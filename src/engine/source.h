/* Reads the tiles of sources. Internal to the engine. Called with the lock held, which these drop
 * while they work. */
#pragma once

#include "engine/scheduler.h"

/* Reads `rect` into memory for g_free(), and points `out` at it. */
guint8 *orple_source_read (OrpleEngine *engine, const OrpleRaster *raster, OrpleResource *resource,
                           OrpleRect rect, OrpleView *out, GError **error);

/* Ends a running task with its part of `strip`, or with `*error` if that is or becomes set. */
void orple_source_deliver (OrpleEngine *engine, OrpleTile *task, const OrpleView *strip,
                           GError **error);

/* Runs and ends a task of a source that can be read in any order. Wanted tiles beside it are read
 * with it, since a long read costs little more than a short one. */
void orple_source_run (OrpleEngine *engine, OrpleTile *task);
