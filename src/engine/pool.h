/* Memory for tiles. The caller locks.
 *
 * The first touch of a small page costs more than filtering it, so planes are recycled, and cut
 * from huge pages. All are one size, which leaves no holes; odd sizes go to malloc. */
#pragma once

#include <glib.h>
#include <pthread.h>

typedef struct {
  gsize plane_bytes;
  GPtrArray *arenas;
  GPtrArray *spare;    /* planes that hold memory */
  GPtrArray *released; /* planes that hold none: untouched, or given back to the system */
} OrplePool;

void orple_pool_init (OrplePool *pool, gsize plane_bytes);
void orple_pool_clear (OrplePool *pool);

/* What a request for `bytes` really takes. */
gsize orple_pool_charge (const OrplePool *pool, gsize bytes);
/* Whether `n` such requests would need a new arena. */
gboolean orple_pool_lacks (const OrplePool *pool, gsize bytes, int n);
/* NULL if memory has run out. */
guint8 *orple_pool_take (OrplePool *pool, gsize bytes);
/* Touches a new arena ahead of need, letting go of `lock` meanwhile. FALSE if there is none. */
gboolean orple_pool_warm (OrplePool *pool, pthread_mutex_t *lock);
/* Up to `room` bytes are kept for the next request, and the rest goes back to the system. */
void orple_pool_give (OrplePool *pool, guint8 *plane, gsize bytes, gsize room);
