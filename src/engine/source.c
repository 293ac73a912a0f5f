#include "engine/source.h"

#include "base/clock.h"

enum { MOST_TILES_AT_ONCE = 16 };

guint8 *
orple_source_read (OrpleEngine *engine, const OrpleRaster *raster, OrpleResource *resource,
                   OrpleRect rect, OrpleView *out, GError **error)
{
  pthread_mutex_unlock (&engine->lock);
  const int64_t start = orple_nanoseconds (CLOCK_MONOTONIC);
  guint8 *memory = g_malloc (orple_view_size (raster->layout, rect));
  *out = orple_view_over (memory, raster->layout, rect);
  resource->read (resource, out, error);
  raster->counters->nanoseconds += orple_nanoseconds (CLOCK_MONOTONIC) - start;
  pthread_mutex_lock (&engine->lock);
  return memory;
}

void
orple_source_deliver (OrpleEngine *engine, OrpleTile *task, const OrpleView *strip, GError **error)
{
  if (*error == NULL && orple_task_allocate (engine, task, error)) {
    pthread_mutex_unlock (&engine->lock);
    orple_view_copy (strip, &task->view);
    orple_tile_survey (task);
    pthread_mutex_lock (&engine->lock);
    task->raster->counters->tiles++;
  }
  orple_task_end (engine, task, *error);
}

/* Sets running the wanted tiles that follow `task` in one direction. */
static void
claim_neighbours (OrpleEngine *engine, const OrpleTile *task, int step, GPtrArray *tasks)
{
  OrpleTileId id = task->id;
  while (tasks->len < MOST_TILES_AT_ONCE) {
    id.column += step;
    OrpleTile *neighbour = orple_cache_find (&engine->cache, &id);
    if (neighbour == NULL || neighbour->state != ORPLE_TILE_WANTED)
      return;
    orple_agenda_remove (&engine->agenda, neighbour);
    neighbour->state = ORPLE_TILE_RUNNING;
    g_ptr_array_add (tasks, neighbour);
  }
}

void
orple_source_run (OrpleEngine *engine, OrpleTile *task)
{
  g_autoptr (GPtrArray) tasks = g_ptr_array_new ();
  g_ptr_array_add (tasks, task);

  /* Blocks have to be decoded, which threads had better share. */
  if (task->raster->resource->block.width == 0 && !task->raster->resource->is_computed) {
    claim_neighbours (engine, task, 1, tasks);
    claim_neighbours (engine, task, -1, tasks);
  }

  OrpleRect rect = { 0 };
  for (guint i = 0; i < tasks->len; i++)
    rect = orple_rect_union (rect, ((const OrpleTile *) g_ptr_array_index (tasks, i))->view.rect);

  OrpleView strip;
  g_autoptr (GError) error = NULL;
  g_autofree guint8 *memory
    = orple_source_read (engine, task->raster, task->raster->resource, rect, &strip, &error);
  for (guint i = 0; i < tasks->len; i++)
    orple_source_deliver (engine, g_ptr_array_index (tasks, i), &strip, &error);
}
