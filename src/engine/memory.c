/* What the engine keeps, and lets go of, beyond single tiles. */
#include "engine/scheduler.h"
#include "engine/stream.h"

enum { MOST_MEMOS = 4096 };

typedef struct {
  GBytes *identity;
  OrpleStore *store;
} Memo;

static void
free_memo (Memo *memo)
{
  g_bytes_unref (memo->identity);
  orple_store_unref (memo->store);
  g_free (memo);
}

void
orple_engine_clear_memos (OrpleEngine *engine)
{
  g_queue_clear_full (&engine->memos, (GDestroyNotify) free_memo);
}

OrpleStore *
orple_engine_recall (OrpleEngine *engine, GBytes *identity)
{
  OrpleStore *store = NULL;
  pthread_mutex_lock (&engine->lock);
  GList *link = engine->memos.head;
  while (link != NULL && !g_bytes_equal (((const Memo *) link->data)->identity, identity))
    link = link->next;
  if (link != NULL) {
    store = orple_store_ref (((const Memo *) link->data)->store);
    g_queue_unlink (&engine->memos, link);
    g_queue_push_head_link (&engine->memos, link);
  }
  pthread_mutex_unlock (&engine->lock);
  return store;
}

/* The newest is always kept. Of the others, those go that do not fit, so small ones last longest.
 */
void
orple_engine_remember (OrpleEngine *engine, GBytes *identity, OrpleStore *store)
{
  const Memo memo = { g_bytes_ref (identity), orple_store_ref (store) };
  pthread_mutex_lock (&engine->lock);
  g_queue_push_head (&engine->memos, g_memdup2 (&memo, sizeof memo));

  gsize kept = 0;
  guint count = 0;
  for (GList *link = engine->memos.head->next, *next = NULL; link != NULL; link = next) {
    const gsize size = orple_store_size (((const Memo *) link->data)->store);
    next = link->next;
    if (++count < MOST_MEMOS && kept + size <= engine->options.store_memory / 2) {
      kept += size;
    } else {
      free_memo (link->data);
      g_queue_delete_link (&engine->memos, link);
    }
  }
  pthread_mutex_unlock (&engine->lock);
}

void
orple_engine_move_on (OrpleEngine *engine, const OrpleRaster *const *rasters, int n)
{
  g_autoptr (GPtrArray) all = orple_rasters_upstream (rasters, n, FALSE);
  pthread_mutex_lock (&engine->lock);
  for (guint i = 0; i < all->len; i++) {
    if (orple_raster_is_streamed (g_ptr_array_index (all, i)))
      orple_stream_close (engine, g_ptr_array_index (all, i));
  }
  for (OrpleTile *tile = NULL; engine->options.is_for_one_render
                               && (tile = orple_cache_choose_victim (&engine->cache)) != NULL;) {
    orple_cache_wake (&engine->cache, tile);
    orple_cache_drop (&engine->cache, tile);
  }
  pthread_mutex_unlock (&engine->lock);
}

/* The idle tiles whose keys are not among `keys`; or, for NULL, those that are animated. A stream
 * counts on its tiles, so those are left to the budget. */
static void
drop_idle (OrpleEngine *engine, GHashTable *keys)
{
  pthread_mutex_lock (&engine->lock);
  g_autoptr (GList) tiles = g_hash_table_get_values (engine->cache.tiles);
  for (const GList *link = tiles; link != NULL; link = link->next) {
    OrpleTile *tile = link->data;
    if (tile->state == ORPLE_TILE_DONE && tile->pins == 0 && !tile->is_streamed
        && (keys != NULL ? !g_hash_table_contains (keys, &tile->origin) : tile->is_animated)) {
      orple_cache_wake (&engine->cache, tile);
      orple_cache_drop (&engine->cache, tile);
    }
  }
  pthread_mutex_unlock (&engine->lock);
}

void
orple_engine_drop_animated (OrpleEngine *engine)
{
  drop_idle (engine, NULL);
}

void
orple_engine_keep_only (OrpleEngine *engine, const OrpleRaster *const *rasters, int n)
{
  g_autoptr (GPtrArray) all = orple_rasters_upstream (rasters, n, FALSE);
  g_autoptr (GHashTable) keys
    = g_hash_table_new ((GHashFunc) orple_key_hash, (GEqualFunc) orple_key_equal);
  for (guint i = 0; i < all->len; i++)
    g_hash_table_add (keys, &((OrpleRaster *) g_ptr_array_index (all, i))->key);
  drop_idle (engine, keys);
}
