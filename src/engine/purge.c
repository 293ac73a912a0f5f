/* Drops tiles that a caller knows to be of no more use, before the budget would. */
#include "engine/stream.h"

void
orple_engine_move_on (OrpleEngine *engine, const OrpleRaster *const *rasters, int n)
{
  g_autoptr (GPtrArray) all = orple_rasters_upstream (rasters, n, FALSE);
  pthread_mutex_lock (&engine->lock);
  for (guint i = 0; i < all->len; i++) {
    if (orple_raster_is_streamed (g_ptr_array_index (all, i)))
      orple_stream_close (engine, g_ptr_array_index (all, i));
  }
  if (engine->options.is_for_one_render)
    orple_cache_drop_idle (&engine->cache);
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
