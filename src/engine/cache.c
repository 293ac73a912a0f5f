#include "engine/cache.h"

#include <math.h>

#include "kernels/rows.h"

/* Leaves room below for tiles that cost less than one addition a byte. */
enum { RANK_OF_UNIT_COST = 4 };
/* A flat tile takes next to no room, so it lasts longer. */
enum { RANKS_FOR_FLAT = 4 };

/* Free planes that may be held beyond the budget. Handing one back breaks up its huge page, and
 * makes its neighbours slow. */
enum { SPARE_BYTES = 8 << 20, SHARE_TO_SPARE = 16 };

static guint
hash_id (const OrpleTileId *id)
{
  const uint64_t mixed = id->key.words[0] + (uint64_t) id->column * UINT64_C (0x9e3779b97f4a7c15)
                         + (uint64_t) id->row * UINT64_C (0xc2b2ae3d27d4eb4f);
  return (guint) (mixed >> 32);
}

static gboolean
equal_ids (const OrpleTileId *a, const OrpleTileId *b)
{
  return orple_key_equal (&a->key, &b->key) && a->column == b->column && a->row == b->row;
}

void
orple_cache_init (OrpleCache *cache, gsize budget, OrpleSize tile)
{
  *cache = (OrpleCache){
    .tiles = g_hash_table_new ((GHashFunc) hash_id, (GEqualFunc) equal_ids),
    .budget = budget,
    .zeros = g_new0 (float, tile.width),
    .ones = g_new (float, tile.width),
  };
  orple_row_fill (cache->ones, 1, (int) tile.width);
  orple_pool_init (&cache->pool, tile.width * tile.height * sizeof (float));
}

void
orple_cache_clear (OrpleCache *cache)
{
  /* With no limit, planes stay in their arenas, which go all at once. */
  cache->budget = G_MAXSIZE / 2;
  for (OrpleTile *tile = NULL; (tile = orple_cache_choose_victim (cache)) != NULL;) {
    orple_cache_wake (cache, tile);
    orple_cache_drop (cache, tile);
  }
  g_warn_if_fail (g_hash_table_size (cache->tiles) == 0);
  g_hash_table_unref (cache->tiles);
  orple_pool_clear (&cache->pool);
  g_free (cache->zeros);
  g_free (cache->ones);
}

OrpleTile *
orple_cache_find (const OrpleCache *cache, const OrpleTileId *id)
{
  return g_hash_table_lookup (cache->tiles, id);
}

static gsize
plane_bytes (const OrpleTile *tile)
{
  return (gsize) (tile->view.stride * tile->view.rect.height);
}

OrpleTile *
orple_cache_add (OrpleCache *cache, const OrpleTileId *id, const OrpleRaster *raster,
                 OrpleRect rect)
{
  const OrpleLayout layout = raster->layout;
  const int rank
    = ilogb (raster->effort / (layout.planes * layout.pixel_bytes)) + RANK_OF_UNIT_COST;

  OrpleTile *tile = g_new (OrpleTile, 1);
  *tile = (OrpleTile){
    .id = *id,
    .origin = orple_raster_origin (raster)->key,
    .link.data = tile,
    .view = { .rect = rect, .layout = layout, .stride = rect.width * layout.pixel_bytes },
    .is_animated = raster->is_animated,
    .rank = CLAMP (rank, 0, ORPLE_N_RANKS - 1),
  };
  tile->bytes = sizeof *tile + layout.planes * orple_pool_charge (&cache->pool, plane_bytes (tile));
  g_hash_table_insert (cache->tiles, &tile->id, tile);
  return tile;
}

static gsize
limit (const OrpleCache *cache)
{
  return MAX (cache->budget, cache->working_set + cache->working_set / 2);
}

static void
give_planes (OrpleCache *cache, OrpleTile *tile)
{
  const gsize room = limit (cache) - MIN (cache->used, limit (cache))
                     + MAX (SPARE_BYTES, limit (cache) / SHARE_TO_SPARE);
  for (int c = 0; c < ORPLE_MAX_PLANES && tile->view.data[c] != NULL && tile->view.stride > 0; c++)
    orple_pool_give (&cache->pool, g_steal_pointer (&tile->view.data[c]), plane_bytes (tile), room);
}

static gsize
pinned_bytes (const OrpleCache *cache)
{
  return cache->used - cache->young_bytes - cache->old_bytes;
}

gboolean
orple_cache_is_full (const OrpleCache *cache, gsize bytes)
{
  return cache->used + bytes > limit (cache);
}

gboolean
orple_cache_allocate (OrpleCache *cache, OrpleTile *tile)
{
  for (int c = 0; c < tile->view.layout.planes; c++) {
    tile->view.data[c] = orple_pool_take (&cache->pool, plane_bytes (tile));
    if (tile->view.data[c] == NULL) {
      give_planes (cache, tile);
      return FALSE;
    }
  }
  cache->used += tile->bytes;
  cache->peak = MAX (cache->peak, cache->used);
  cache->working_set = MAX (cache->working_set, pinned_bytes (cache));
  return TRUE;
}

gsize
orple_cache_flatten (OrpleCache *cache, OrpleTile *tile)
{
  const float *values = tile->flats->values;
  for (int c = 0; c < tile->view.layout.planes; c++) {
    if (values[c] != 0 && values[c] != 1)
      return 0;
  }

  const gsize saved = tile->bytes - sizeof *tile;
  cache->used -= saved;
  tile->bytes -= saved;
  give_planes (cache, tile);
  tile->rank = MIN (tile->rank + RANKS_FOR_FLAT, ORPLE_N_RANKS - 1);
  tile->view.stride = 0;
  for (int c = 0; c < tile->view.layout.planes; c++)
    tile->view.data[c] = (guint8 *) (values[c] == 0 ? cache->zeros : cache->ones);
  return saved;
}

void
orple_cache_forget (OrpleCache *cache, OrpleTile *tile)
{
  if (orple_cache_find (cache, &tile->id) == tile)
    g_hash_table_remove (cache->tiles, &tile->id);
}

void
orple_cache_drop (OrpleCache *cache, OrpleTile *tile)
{
  orple_cache_forget (cache, tile);
  if (tile->view.data[0] != NULL)
    cache->used -= tile->bytes;
  give_planes (cache, tile);
  g_free (tile->flats);
  g_free (tile);
}

void
orple_cache_rest (OrpleCache *cache, OrpleTile *tile)
{
  tile->is_old = FALSE;
  g_queue_push_tail_link (&cache->young, &tile->link);
  cache->young_bytes += tile->bytes;
}

void
orple_cache_wake (OrpleCache *cache, OrpleTile *tile)
{
  g_queue_unlink (tile->is_old ? &cache->old[tile->rank] : &cache->young, &tile->link);
  *(tile->is_old ? &cache->old_bytes : &cache->young_bytes) -= tile->bytes;
}

static void
age (OrpleCache *cache)
{
  while (cache->young_bytes > cache->old_bytes) {
    OrpleTile *tile = g_queue_peek_head (&cache->young);
    orple_cache_wake (cache, tile);
    tile->is_old = TRUE;
    tile->credit = cache->clock + ldexp (1, tile->rank);
    g_queue_push_tail_link (&cache->old[tile->rank], &tile->link);
    cache->old_bytes += tile->bytes;
  }
}

OrpleTile *
orple_cache_choose_victim (OrpleCache *cache)
{
  age (cache);

  /* Within a rank, credit rises along the queue, so only the heads compete. */
  OrpleTile *victim = NULL;
  for (int rank = 0; rank < ORPLE_N_RANKS; rank++) {
    const GList *head = cache->old[rank].head;
    OrpleTile *tile = head != NULL ? head->data : NULL;
    if (tile != NULL && (victim == NULL || tile->credit < victim->credit))
      victim = tile;
  }
  if (victim != NULL)
    cache->clock = victim->credit;
  return victim;
}
