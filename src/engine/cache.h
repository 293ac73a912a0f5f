/* Every tile by its identity, and the order in which idle ones are given up. The caller locks.
 *
 * A coarse tile is tiny but depends on a huge area, so dropping by age alone would make a large
 * pyramid quadratic. Dropping by cost alone would throw out a cheap tile between two neighbours
 * that both read it. So the younger half of the idle tiles is safe, and in the older half a tile
 * lasts in proportion to its cost (the GreedyDual rule).
 *
 * In an engine for one render, a tile that is cheap to make again is fleeting at first. Those share
 * a twelfth of the budget, oldest out first, since fresh memory to keep them in would cost more. */
#pragma once

#include "engine/pool.h"
#include "engine/tile.h"

enum { ORPLE_N_RANKS = 40 };

typedef struct {
  GHashTable *tiles;
  OrplePool pool;
  guint8 *shared[2]; /* a plane of zeros and one of ones, made when a tile first has the like */
  gsize shared_bytes;
  GHashTable *makings; /* how often each cheap tile was made, by the hash of its id */
  gsize budget;
  gsize used, peak;  /* by tiles that have pixels */
  gsize working_set; /* the most that was pinned at once, since everything was last idle */

  GQueue fleeting, young;
  GQueue old[ORPLE_N_RANKS];
  gsize fleeting_bytes, young_bytes, old_bytes;
  double clock; /* the credit of the last tile dropped */
} OrpleCache;

void orple_cache_init (OrpleCache *cache, gsize budget, OrpleSize tile);
/* No tile may be pinned. */
void orple_cache_clear (OrpleCache *cache);

OrpleTile *orple_cache_find (const OrpleCache *cache, const OrpleTileId *id);
/* A new tile, with no pixels yet. */
OrpleTile *orple_cache_add (OrpleCache *cache, const OrpleTileId *id, const OrpleRaster *raster,
                            OrpleRect rect);
/* Swaps the planes of a pinned tile that are all 0 or all 1 for shared ones. Returns the saving. */
gsize orple_cache_flatten (OrpleCache *cache, OrpleTile *tile);
/* For a cheap tile that has just been made. It is fleeting, unless it has often been made before.
 */
void orple_cache_count_making (OrpleCache *cache, OrpleTile *tile);
/* FALSE if memory has run out. */
gboolean orple_cache_allocate (OrpleCache *cache, OrpleTile *tile);
/* Hides a tile from orple_cache_find(). */
void orple_cache_forget (OrpleCache *cache, OrpleTile *tile);
/* Frees a tile that is not idle. */
void orple_cache_drop (OrpleCache *cache, OrpleTile *tile);

/* A tile is idle while it is done and unpinned. */
void orple_cache_rest (OrpleCache *cache, OrpleTile *tile);
void orple_cache_wake (OrpleCache *cache, OrpleTile *tile);
/* Frees them all, without spilling any. */
void orple_cache_drop_idle (OrpleCache *cache);
/* Whether `bytes` more would be too many, or the fleeting tiles have outgrown their share. A budget
 * below what the work pins is stretched to leave some room beside that: dropping every idle tile
 * would save little, and repeat whole pyramids. */
gboolean orple_cache_is_full (const OrpleCache *cache, gsize bytes);
/* The idle tile that is least worth its room, or NULL. */
OrpleTile *orple_cache_choose_victim (OrpleCache *cache);
