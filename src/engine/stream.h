/* Sources that can only be decoded from the top down. Internal to the engine.
 *
 * A stream decodes one row of tiles a turn, for as long as a task waits for it. Its tiles go into
 * the cache like any others, but are written to a temporary file before they are dropped, so a
 * file is decoded once however small the budget.
 *
 * Every function is called with the engine's lock held; those that do I/O drop it meanwhile. */
#pragma once

#include "engine/scheduler.h"

GHashTable *orple_stream_table_new (void);
/* Closes the streams of rasters that no longer exist. */
void orple_stream_table_prune (OrpleEngine *engine);

/* Makes a wanted tile ready to be restored, or leaves it waiting for the decoder. */
void orple_stream_request (OrpleEngine *engine, OrpleTile *task);
void orple_stream_withdraw (OrpleEngine *engine, OrpleTile *task);
/* Takes a turn of a stream from the engine's queue. */
void orple_stream_advance (OrpleEngine *engine, OrpleStream *stream);

gboolean orple_stream_spill (OrpleEngine *engine, const OrpleTile *tile, GError **error);
gboolean orple_stream_restore (OrpleEngine *engine, const OrpleTile *task, GError **error);

/* Drops the stream of a source unless it is in use, so that its tiles go without being spilled. */
void orple_stream_close (OrpleEngine *engine, const OrpleRaster *raster);
/* For any task that ends or is dropped. */
void orple_stream_release (OrpleEngine *engine, OrpleTile *task);
