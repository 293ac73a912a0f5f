#include "engine/cache.h"

#include <math.h>

#include "engine/flat.h"
#include "kernels/rows.h"

/* Leaves room below for tiles that cost less than one addition a byte. */
enum { RANK_OF_UNIT_COST = 4 };
/* How often a tile may be made and still be fleeting. A pyramid passes over its source two or three
 * times, and a rotation dozens of times. The cost of what is computed is only a guess. */
enum { MOST_READINGS = 3, MOST_COMPUTINGS = 1, SHARE_FOR_FLEETING = 12 };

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
    .shared_bytes = tile.width * tile.height * sizeof (float),
    .makings = g_hash_table_new (NULL, NULL),
  };
  orple_pool_init (&cache->pool, cache->shared_bytes);
}

void
orple_cache_drop_idle (OrpleCache *cache)
{
  for (OrpleTile *tile = NULL; (tile = orple_cache_choose_victim (cache)) != NULL;) {
    orple_cache_wake (cache, tile);
    orple_cache_drop (cache, tile);
  }
}

void
orple_cache_clear (OrpleCache *cache)
{
  /* With no limit, planes stay in their arenas, which go all at once. */
  cache->budget = G_MAXSIZE / 2;
  orple_cache_drop_idle (cache);
  g_warn_if_fail (g_hash_table_size (cache->tiles) == 0);
  g_hash_table_unref (cache->tiles);
  orple_pool_clear (&cache->pool);
  g_hash_table_unref (cache->makings);
  g_free (cache->shared[0]);
  g_free (cache->shared[1]);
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

static gboolean
is_own (const OrpleCache *cache, const guint8 *plane)
{
  return plane != NULL && plane != cache->shared[0] && plane != cache->shared[1];
}

static void
give_plane (OrpleCache *cache, OrpleTile *tile, int plane)
{
  const gsize room = limit (cache) - MIN (cache->used, limit (cache))
                     + MAX (SPARE_BYTES, limit (cache) / SHARE_TO_SPARE);
  guint8 *memory = g_steal_pointer (&tile->view.data[plane]);
  if (is_own (cache, memory))
    orple_pool_give (&cache->pool, memory, plane_bytes (tile), room);
}

static void
give_planes (OrpleCache *cache, OrpleTile *tile)
{
  for (int c = 0; c < tile->view.layout.planes; c++)
    give_plane (cache, tile, c);
}

static gsize
pinned_bytes (const OrpleCache *cache)
{
  return cache->used - cache->young_bytes - cache->old_bytes - cache->fleeting_bytes;
}

static gboolean
has_too_many_fleeting (const OrpleCache *cache)
{
  return cache->fleeting_bytes > limit (cache) / SHARE_FOR_FLEETING;
}

gboolean
orple_cache_is_full (const OrpleCache *cache, gsize bytes)
{
  return cache->used + bytes > limit (cache) || has_too_many_fleeting (cache);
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

static guint8 *
shared_plane (OrpleCache *cache, int value)
{
  if (cache->shared[value] == NULL) {
    cache->shared[value] = g_malloc0 (cache->shared_bytes);
    if (value != 0)
      orple_row_fill ((float *) cache->shared[value], (float) value,
                      (int) (cache->shared_bytes / sizeof (float)));
  }
  return cache->shared[value];
}

gsize
orple_cache_flatten (OrpleCache *cache, OrpleTile *tile)
{
  const OrpleFlat flat = orple_tile_flat (tile);
  const gsize before = tile->bytes;
  for (int c = 0; c < tile->view.layout.planes && plane_bytes (tile) <= cache->shared_bytes; c++) {
    if ((orple_flat_zeros_and_ones (flat) >> c & 1) == 0)
      continue;
    give_plane (cache, tile, c);
    tile->view.data[c] = shared_plane (cache, (int) flat.values[c]);
    tile->bytes -= orple_pool_charge (&cache->pool, plane_bytes (tile));
  }

  tile->rank = MIN (tile->rank + ilogb ((double) before / (double) tile->bytes), ORPLE_N_RANKS - 1);
  cache->used -= before - tile->bytes;
  return before - tile->bytes;
}

void
orple_cache_count_making (OrpleCache *cache, OrpleTile *tile)
{
  gpointer key = GUINT_TO_POINTER (hash_id (&tile->id));
  const int count = GPOINTER_TO_INT (g_hash_table_lookup (cache->makings, key)) + 1;
  g_hash_table_insert (cache->makings, key, GINT_TO_POINTER (count));
  const int most = tile->raster->op == &orple_read_op ? MOST_READINGS : MOST_COMPUTINGS;
  tile->is_fleeting = count <= most && is_own (cache, tile->view.data[0]);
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

typedef struct {
  GQueue *queue;
  gsize *bytes;
} Shelf;

static Shelf
shelf_of (OrpleCache *cache, const OrpleTile *tile)
{
  if (tile->is_fleeting)
    return (Shelf){ &cache->fleeting, &cache->fleeting_bytes };
  return tile->is_old ? (Shelf){ &cache->old[tile->rank], &cache->old_bytes }
                      : (Shelf){ &cache->young, &cache->young_bytes };
}

static void
shelve (OrpleCache *cache, OrpleTile *tile, gboolean is_old)
{
  tile->is_old = is_old;
  const Shelf shelf = shelf_of (cache, tile);
  g_queue_push_tail_link (shelf.queue, &tile->link);
  *shelf.bytes += tile->bytes;
}

void
orple_cache_rest (OrpleCache *cache, OrpleTile *tile)
{
  shelve (cache, tile, FALSE);
}

void
orple_cache_wake (OrpleCache *cache, OrpleTile *tile)
{
  const Shelf shelf = shelf_of (cache, tile);
  g_queue_unlink (shelf.queue, &tile->link);
  *shelf.bytes -= tile->bytes;
}

static void
age (OrpleCache *cache)
{
  while (cache->young_bytes > cache->old_bytes) {
    OrpleTile *tile = g_queue_peek_head (&cache->young);
    orple_cache_wake (cache, tile);
    tile->credit = cache->clock + ldexp (1, tile->rank);
    shelve (cache, tile, TRUE);
  }
}

OrpleTile *
orple_cache_choose_victim (OrpleCache *cache)
{
  age (cache);
  if (has_too_many_fleeting (cache) || cache->old_bytes == 0)
    return g_queue_peek_head (&cache->fleeting);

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
