#include "engine/scheduler.h"

#include "base/error.h"
#include "base/i18n.h"
#include "engine/region.h"
#include "engine/stream.h"

OrpleTile *
orple_task_new (OrpleEngine *engine, const OrpleRaster *raster, OrpleGrid grid, OrpleTileId id)
{
  OrpleTile *task
    = orple_cache_add (&engine->cache, &id, raster, orple_grid_tile (grid, id.column, id.row));
  task->raster = raster;
  task->is_streamed = orple_raster_is_streamed (raster);
  task->waiters = g_ptr_array_new ();
  orple_raster_set_ref (raster->set);
  return task;
}

void
orple_task_localise (OrpleEngine *engine, OrpleTile *task)
{
  const OrpleRaster *regional = task->raster;
  const OrpleSite site = { orple_raster_set_new_for (regional), task->view.rect, &engine->cache,
                           task->id.column, task->id.row };
  task->raster = regional->op->localise (regional, &site);
  g_assert (task->raster->set == site.set && task->raster->op->kind == ORPLE_OP_WIDE);
  orple_raster_set_unref (regional->set);
}

static void
pin (OrpleEngine *engine, OrpleTile *tile)
{
  if (tile->pins++ > 0)
    return;
  engine->pinned_bytes += tile->bytes;
  if (tile->state == ORPLE_TILE_DONE)
    orple_cache_wake (&engine->cache, tile);
}

static OrpleTile *
acquire (OrpleEngine *engine, OrpleTile *task, const OrpleNeed *need, int64_t index)
{
  const int64_t column = need->range.x + index % need->range.width;
  const int64_t row = need->range.y + index / need->range.width;
  const OrpleTileId id
    = { orple_raster_key_within (need->raster, orple_grid_tile (need->grid, column, row)), column,
        row };
  OrpleTile *tile = orple_cache_find (&engine->cache, &id);

  if (tile == NULL) {
    tile = orple_task_new (engine, need->raster, need->grid, id);
    tile->is_transient = task->is_job && task->is_transient;
    orple_agenda_add (&engine->agenda, tile, task, need);
  } else if (tile->state == ORPLE_TILE_DONE) {
    need->raster->counters->hits++;
  } else if (tile->state == ORPLE_TILE_WANTED) {
    orple_agenda_hasten (&engine->agenda, tile, task, need);
  }

  pin (engine, tile);
  if (tile->state != ORPLE_TILE_DONE) {
    g_ptr_array_add (tile->waiters, task);
    task->n_missing++;
  }
  return tile;
}

void
orple_task_make_ready (OrpleEngine *engine, OrpleTile *task)
{
  if (task->is_job) {
    task->state = ORPLE_TILE_DONE;
    pthread_cond_broadcast (&engine->job_ended);
  } else {
    task->state = ORPLE_TILE_READY;
    g_queue_push_head_link (&engine->ready, &task->link);
  }
}

void
orple_task_await (OrpleEngine *engine, OrpleTile *task, GArray *needs)
{
  task->needs = needs;
  task->state = ORPLE_TILE_WAITING;

  /* Backwards, since of two tiles at one moment the later goes first. */
  for (guint i = 0; i < needs->len; i++) {
    OrpleNeed *need = &g_array_index (needs, OrpleNeed, i);
    const int64_t count = orple_need_count (need);
    need->tiles = g_new (OrpleTile *, count);
    for (int64_t j = count - 1; j >= 0; j--)
      need->tiles[j] = acquire (engine, task, need, j);
  }
  if (task->n_missing == 0)
    orple_task_make_ready (engine, task);
}

/* Lets go of what a task needed. Tiles whose pin has to go are added to `unpinned`. */
static void
drop_needs (OrpleTile *task, GPtrArray *unpinned)
{
  for (guint i = 0; task->needs != NULL && i < task->needs->len; i++) {
    const OrpleNeed *need = &g_array_index (task->needs, OrpleNeed, i);
    for (int64_t j = 0; j < orple_need_count (need); j++) {
      if (need->tiles[j]->waiters != NULL)
        g_ptr_array_remove_fast (need->tiles[j]->waiters, task);
      g_ptr_array_add (unpinned, need->tiles[j]);
    }
    g_free (need->tiles);
  }
  g_clear_pointer (&task->needs, g_array_unref);
}

static void
drop_task_state (OrpleEngine *engine, OrpleTile *task)
{
  orple_stream_release (engine, task);
  if (task->raster != NULL)
    orple_raster_set_unref (task->raster->set);
  task->raster = NULL;
  g_clear_pointer (&task->waiters, g_ptr_array_unref);
}

/* What happens to a tile that nobody needs any more. */
static void
let_go (OrpleEngine *engine, OrpleTile *tile, GPtrArray *unpinned)
{
  tile->was_abandoned = tile->state == ORPLE_TILE_RUNNING;
  if (tile->was_abandoned)
    return;
  if (tile->state == ORPLE_TILE_DONE && !tile->is_transient && !tile->is_job) {
    orple_cache_rest (&engine->cache, tile);
    return;
  }

  if (tile->state == ORPLE_TILE_WANTED)
    orple_agenda_remove (&engine->agenda, tile);
  else if (tile->state == ORPLE_TILE_READY)
    g_queue_unlink (&engine->ready, &tile->link);
  else if (tile->state == ORPLE_TILE_WAITING && tile->is_streamed)
    orple_stream_withdraw (engine, tile);

  drop_needs (tile, unpinned);
  drop_task_state (engine, tile);
  g_clear_error (&tile->error);
  orple_cache_drop (&engine->cache, tile);
}

/* A list, not recursion: abandoning one task can abandon a chain of thousands. */
static void
unpin_all (OrpleEngine *engine, GPtrArray *tiles)
{
  for (guint i = 0; i < tiles->len; i++) {
    OrpleTile *tile = g_ptr_array_index (tiles, i);
    if (--tile->pins == 0) {
      engine->pinned_bytes -= tile->bytes;
      let_go (engine, tile, tiles);
    }
  }
}

void
orple_tile_unpin (OrpleEngine *engine, OrpleTile *tile)
{
  g_autoptr (GPtrArray) tiles = g_ptr_array_new ();
  g_ptr_array_add (tiles, tile);
  unpin_all (engine, tiles);
}

static void
succeed (OrpleEngine *engine, OrpleTile *task, GPtrArray *unpinned)
{
  engine->pinned_bytes -= orple_cache_flatten (&engine->cache, task);
  if (engine->options.is_for_one_render && orple_raster_is_cheap (task->raster))
    orple_cache_count_making (&engine->cache, task);
  task->state = ORPLE_TILE_DONE;
  task->raster->counters->tasks++;
  for (guint i = 0; i < task->waiters->len; i++) {
    OrpleTile *waiter = g_ptr_array_index (task->waiters, i);
    if (--waiter->n_missing == 0)
      orple_task_make_ready (engine, waiter);
  }
  drop_needs (task, unpinned);
  drop_task_state (engine, task);
}

static void
fail (OrpleEngine *engine, OrpleTile *first, const GError *error, GPtrArray *unpinned)
{
  g_autoptr (GPtrArray) failing = g_ptr_array_new ();
  g_ptr_array_add (failing, first);

  for (guint i = 0; i < failing->len; i++) {
    OrpleTile *task = g_ptr_array_index (failing, i);
    if (task->state == ORPLE_TILE_FAILED)
      continue;
    task->state = ORPLE_TILE_FAILED;
    task->error = g_error_copy (error);
    orple_cache_forget (&engine->cache, task);
    if (task->waiters != NULL)
      g_ptr_array_extend (failing, task->waiters, NULL, NULL);
    drop_needs (task, unpinned);
  }
  pthread_cond_broadcast (&engine->job_ended);
}

void
orple_task_end (OrpleEngine *engine, OrpleTile *task, const GError *error)
{
  /* Whoever has asked since then gets an attempt of their own: the cause may be gone. */
  if (error != NULL && task->was_abandoned && task->pins > 0 && !task->is_streamed) {
    task->was_abandoned = FALSE;
    orple_task_make_ready (engine, task);
    return;
  }

  /* A pin of our own settles the tile's fate even if it was abandoned while it ran. */
  g_autoptr (GPtrArray) unpinned = g_ptr_array_new ();
  pin (engine, task);
  if (error == NULL)
    succeed (engine, task, unpinned);
  else
    fail (engine, task, error, unpinned);
  g_ptr_array_add (unpinned, task);
  unpin_all (engine, unpinned);
}

gboolean
orple_task_allocate (OrpleEngine *engine, OrpleTile *task, GError **error)
{
  OrpleCache *cache = &engine->cache;
  const gboolean is_second_attempt = task->view.data[0] != NULL;
  if (is_second_attempt)
    return TRUE;

  while (orple_cache_is_full (cache, task->bytes)) {
    OrpleTile *victim = orple_cache_choose_victim (cache);
    if (victim == NULL)
      break;

    pin (engine, victim);
    const gboolean is_safe = !victim->is_streamed || orple_stream_spill (engine, victim, error);
    victim->is_transient = is_safe && victim->pins == 1;
    orple_tile_unpin (engine, victim);
    if (!is_safe)
      return FALSE;
  }

  /* Two threads that touched a fresh huge page together would each have the system clear one. */
  if (orple_pool_lacks (&cache->pool, task->view.stride * task->view.rect.height,
                        task->view.layout.planes))
    (void) orple_pool_warm (&cache->pool, &engine->lock);

  return orple_cache_allocate (cache, task)
         || orple_fail (error, ORPLE_ERROR_LIMIT, _ ("out of memory; try a smaller --memory"));
}
