/* The state of the engine, and the life of a task. Internal to the engine.
 *
 * Every function here is called with the lock held. A task is pinned by those that wait for it,
 * and is abandoned when the last pin goes, which is all that cancelling is. */
#pragma once

#include <pthread.h>

#include "engine/agenda.h"
#include "engine/cache.h"
#include "engine/engine.h"

struct OrpleEngine {
  OrpleEngineOptions options;
  pthread_t *threads;
  int n_threads;

  /* Not GMutex: ThreadSanitizer cannot see through GLib's locks. */
  pthread_mutex_t lock;
  pthread_cond_t has_work;
  pthread_cond_t job_ended;
  gboolean is_stopping;

  OrpleCache cache;
  OrpleAgenda agenda;
  uint64_t n_jobs;
  GQueue ready;
  int n_running;
  gsize pinned_bytes;    /* of pinned tiles, computed or not */
  gsize necessary_bytes; /* pinned when the engine last had no choice but to look further */

  GHashTable *streams; /* OrpleKey to OrpleStream */
  GQueue due_streams;
  gsize spilled_bytes;
  GQueue memos; /* the results of procedures, newest first */
};

void orple_engine_clear_memos (OrpleEngine *engine);

/* Adds a tile that is not in the cache, unpinned and in no queue. */
OrpleTile *orple_task_new (OrpleEngine *engine, const OrpleRaster *raster, OrpleGrid grid,
                           OrpleTileId id);

/* Swaps the regional raster of a task for one that can be run. */
void orple_task_localise (OrpleEngine *engine, OrpleTile *task);

/* Takes `needs`, pins their tiles, and queues those that do not exist. */
void orple_task_await (OrpleEngine *engine, OrpleTile *task, GArray *needs);
void orple_task_make_ready (OrpleEngine *engine, OrpleTile *task);

/* Gives a running task its memory, making room first. That may drop the lock for a while. */
gboolean orple_task_allocate (OrpleEngine *engine, OrpleTile *task, GError **error);

/* Ends a task that is in no queue. Given an error, all that waits for it fails too. */
void orple_task_end (OrpleEngine *engine, OrpleTile *task, const GError *error);

void orple_tile_unpin (OrpleEngine *engine, OrpleTile *tile);
