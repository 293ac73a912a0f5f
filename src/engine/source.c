#include "engine/source.h"

#include "base/clock.h"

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
    orple_tile_survey (task, (OrpleFlat){ 0 });
    pthread_mutex_lock (&engine->lock);
    task->raster->counters->tiles++;
  }
  orple_task_end (engine, task, *error);
}

/* Running tasks that lie side by side, from left to right. */
typedef struct {
  OrpleTile *tasks[ORPLE_MOST_READ_APART];
  int n;
} Run;

/* Adds the wanted tiles that follow `task` in one direction. */
static void
claim_neighbours (OrpleEngine *engine, const OrpleTile *task, int step, Run *run)
{
  OrpleTileId id = task->id;
  while (run->n < ORPLE_MOST_READ_APART) {
    id.column += step;
    OrpleTile *neighbour = orple_cache_find (&engine->cache, &id);
    if (neighbour == NULL || neighbour->state != ORPLE_TILE_WANTED)
      return;
    orple_agenda_remove (&engine->agenda, neighbour);
    neighbour->state = ORPLE_TILE_RUNNING;
    for (int i = run->n; step < 0 && i > 0; i--)
      run->tasks[i] = run->tasks[i - 1];
    run->tasks[step < 0 ? 0 : run->n] = neighbour;
    run->n++;
  }
}

static void
read_into_tiles (OrpleEngine *engine, const OrpleRaster *raster, const Run *run)
{
  g_autoptr (GError) error = NULL;
  OrpleView views[ORPLE_MOST_READ_APART];
  for (int i = 0; i < run->n && orple_task_allocate (engine, run->tasks[i], &error); i++)
    views[i] = run->tasks[i]->view;

  pthread_mutex_unlock (&engine->lock);
  const int64_t start = orple_nanoseconds (CLOCK_MONOTONIC);
  if (error == NULL && raster->resource->read_apart (raster->resource, views, run->n, &error)) {
    raster->counters->nanoseconds += orple_nanoseconds (CLOCK_MONOTONIC) - start;
    raster->counters->tiles += run->n;
    for (int i = 0; i < run->n; i++)
      orple_tile_survey (run->tasks[i], (OrpleFlat){ 0 });
  }
  pthread_mutex_lock (&engine->lock);
  for (int i = 0; i < run->n; i++)
    orple_task_end (engine, run->tasks[i], error);
}

static void
read_as_strip (OrpleEngine *engine, const OrpleRaster *raster, const Run *run)
{
  const OrpleRect rect
    = orple_rect_union (run->tasks[0]->view.rect, run->tasks[run->n - 1]->view.rect);
  OrpleView strip;
  g_autoptr (GError) error = NULL;
  g_autofree guint8 *memory
    = orple_source_read (engine, raster, raster->resource, rect, &strip, &error);
  for (int i = 0; i < run->n; i++)
    orple_source_deliver (engine, run->tasks[i], &strip, &error);
}

void
orple_source_run (OrpleEngine *engine, OrpleTile *task)
{
  const OrpleResource *source = task->raster->resource;
  Run run = { { task }, 1 };

  /* Blocks have to be decoded, which threads had better share. */
  if (source->block.width == 0 && !source->is_computed) {
    claim_neighbours (engine, task, 1, &run);
    claim_neighbours (engine, task, -1, &run);
  }
  (source->read_apart != NULL ? read_into_tiles : read_as_strip) (engine, task->raster, &run);
}
