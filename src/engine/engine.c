/* The workers, and the jobs that callers give them. */
#include "engine/engine.h"

#include <errno.h>

#include "engine/flat.h"
#include "engine/recipe.h"
#include "engine/source.h"
#include "engine/stream.h"

/* What each thread may pin beyond the necessary, in planes of a tile, to find work of its own. */
enum { LOOK_AHEAD = 48 };

struct OrpleJob {
  OrpleEngine *engine;
  OrpleTile *task;
};

/* Planes of zeros and ones are about to be swapped for the cache's own, so need no pixels. */
static void
compute (OrpleRecipe *recipe, OrpleTile *task)
{
  const OrpleFlat known = orple_recipe_begin (recipe, task->raster, task->needs, task->view.rect);
  if (orple_flat_zeros_and_ones (known) != orple_all_planes (task->view.layout.planes))
    orple_recipe_run (recipe, task->raster, task->needs, &task->view);
  orple_tile_survey (task, known);
}

static void
run_task (OrpleEngine *engine, OrpleRecipe *recipe, OrpleTile *task)
{
  g_autoptr (GError) error = NULL;
  task->state = ORPLE_TILE_RUNNING;
  if (task->raster->op == &orple_read_op && !task->is_streamed) {
    orple_source_run (engine, task);
    return;
  }

  const gboolean has_memory = orple_task_allocate (engine, task, &error);
  if (has_memory && task->is_streamed) {
    orple_stream_restore (engine, task, &error);
  } else if (has_memory) {
    pthread_mutex_unlock (&engine->lock);
    compute (recipe, task);
    pthread_mutex_lock (&engine->lock);
  }
  orple_task_end (engine, task, error);
}

static void
look_at_needs (OrpleEngine *engine, OrpleRecipe *recipe)
{
  OrpleTile *task = orple_agenda_first (&engine->agenda);
  orple_agenda_remove (&engine->agenda, task);
  if (task->raster->op->localise != NULL)
    orple_task_localise (engine, task);
  if (task->is_streamed)
    orple_stream_request (engine, task);
  else
    orple_task_await (
      engine, task,
      orple_recipe_list_needs (recipe, task->raster, task->view.rect, engine->options.tile));

  if (engine->n_running == 0)
    engine->necessary_bytes = engine->pinned_bytes;
}

/* A thread that waits for a slow task would otherwise go on to pin the whole image. */
static gboolean
may_look_further (const OrpleEngine *engine)
{
  const OrpleSize tile = engine->options.tile;
  const gsize allowance
    = (gsize) engine->options.threads * LOOK_AHEAD * tile.width * tile.height * sizeof (float);
  return orple_agenda_first (&engine->agenda) != NULL
         && (engine->n_running == 0
             || engine->pinned_bytes
                  < engine->necessary_bytes + MAX (engine->necessary_bytes / 2, allowance));
}

static gboolean
has_work (const OrpleEngine *engine)
{
  return engine->due_streams.length > 0 || engine->ready.length > 0 || may_look_further (engine);
}

/* Streams come first, since no second thread can hurry one that falls behind. */
static void
work_once (OrpleEngine *engine, OrpleRecipe *recipe)
{
  OrpleStream *stream = g_queue_pop_head (&engine->due_streams);
  const GList *ready = stream == NULL ? g_queue_pop_head_link (&engine->ready) : NULL;
  if (stream == NULL && ready == NULL) {
    look_at_needs (engine, recipe);
    return;
  }

  engine->n_running++;
  if (has_work (engine))
    pthread_cond_signal (&engine->has_work);
  if (stream != NULL)
    orple_stream_advance (engine, stream);
  else
    run_task (engine, recipe, ready->data);
  engine->n_running--;
}

/* A small graph gets a small reserve, and a full cache recycles its own tiles. */
static gboolean
lacks_reserve (const OrpleEngine *engine)
{
  const OrpleCache *cache = &engine->cache;
  const gsize spare = cache->pool.spare->len * cache->pool.plane_bytes;
  return spare < MIN (engine->options.reserve, cache->used)
         && cache->used + spare + engine->options.reserve < cache->budget;
}

static void *
work (void *data)
{
  OrpleEngine *engine = data;
  OrpleRecipe *recipe = orple_recipe_new (engine->options.measures_time);
  gboolean may_warm = TRUE;

  pthread_mutex_lock (&engine->lock);
  while (!engine->is_stopping) {
    if (has_work (engine))
      work_once (engine, recipe);
    else if (may_warm && lacks_reserve (engine))
      may_warm = orple_pool_warm (&engine->cache.pool, &engine->lock);
    else
      pthread_cond_wait (&engine->has_work, &engine->lock);
  }
  pthread_mutex_unlock (&engine->lock);

  orple_recipe_free (recipe);
  return NULL;
}

OrpleEngine *
orple_engine_new (OrpleEngineOptions options)
{
  options = orple_options_complete (options);
  OrpleEngine *engine = g_new0 (OrpleEngine, 1);
  engine->options = options;
  engine->streams = orple_stream_table_new ();
  orple_agenda_init (&engine->agenda);
  orple_cache_init (&engine->cache, options.memory, options.tile);

  /* The lock is held only for moments, so spinning beats sleeping. */
  pthread_mutexattr_t spinning;
  pthread_mutexattr_init (&spinning);
  pthread_mutexattr_settype (&spinning, PTHREAD_MUTEX_ADAPTIVE_NP);
  pthread_mutex_init (&engine->lock, &spinning);
  pthread_mutexattr_destroy (&spinning);
  pthread_cond_init (&engine->has_work, NULL);

  pthread_condattr_t monotonic;
  pthread_condattr_init (&monotonic);
  pthread_condattr_setclock (&monotonic, CLOCK_MONOTONIC);
  pthread_cond_init (&engine->job_ended, &monotonic);
  pthread_condattr_destroy (&monotonic);

  engine->threads = g_new (pthread_t, options.threads);
  while (engine->n_threads < options.threads
         && pthread_create (&engine->threads[engine->n_threads], NULL, work, engine) == 0)
    engine->n_threads++;
  if (engine->n_threads == 0)
    g_error ("cannot start a thread");
  return engine;
}

void
orple_engine_free (OrpleEngine *engine)
{
  pthread_mutex_lock (&engine->lock);
  engine->is_stopping = TRUE;
  pthread_cond_broadcast (&engine->has_work);
  pthread_mutex_unlock (&engine->lock);
  for (int i = 0; i < engine->n_threads; i++)
    pthread_join (engine->threads[i], NULL);

  orple_engine_clear_memos (engine);
  g_queue_clear (&engine->due_streams);
  g_hash_table_unref (engine->streams);
  orple_agenda_clear (&engine->agenda);
  orple_cache_clear (&engine->cache);
  pthread_cond_destroy (&engine->job_ended);
  pthread_cond_destroy (&engine->has_work);
  pthread_mutex_destroy (&engine->lock);
  g_free (engine->threads);
  g_free (engine);
}

OrpleEngineOptions
orple_engine_options (const OrpleEngine *engine)
{
  return engine->options;
}

OrpleEngineUsage
orple_engine_usage (OrpleEngine *engine)
{
  pthread_mutex_lock (&engine->lock);
  const OrpleEngineUsage usage = { engine->cache.peak, engine->spilled_bytes };
  pthread_mutex_unlock (&engine->lock);
  return usage;
}

OrpleJob *
orple_job_new (OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect, OrpleJobKind kind)
{
  g_assert (!orple_rect_is_empty (rect)
            && orple_rect_contains (orple_rect_of_size (raster->size), rect));

  const OrpleGrid grid = orple_grid_of (raster, engine->options.tile);
  const OrpleNeed need = { raster, grid, orple_grid_cover (grid, rect), rect.y, 1, NULL };
  GArray *needs = g_array_new (FALSE, FALSE, sizeof (OrpleNeed));
  g_array_append_val (needs, need);

  OrpleJob *job = g_new (OrpleJob, 1);
  *job = (OrpleJob){ engine, g_new (OrpleTile, 1) };
  *job->task = (OrpleTile){
    .pins = 1,
    .is_job = TRUE,
    .is_transient = kind == ORPLE_JOB_READ_ONCE,
    .raster = raster,
  };
  orple_raster_set_ref (raster->set);

  pthread_mutex_lock (&engine->lock);
  job->task->turn = (OrpleTurn){ .job = engine->n_jobs++, .pace = 1 };
  orple_stream_table_prune (engine);
  orple_task_await (engine, job->task, needs);
  pthread_cond_broadcast (&engine->has_work);
  pthread_mutex_unlock (&engine->lock);
  return job;
}

void
orple_job_free (OrpleJob *job)
{
  pthread_mutex_lock (&job->engine->lock);
  orple_tile_unpin (job->engine, job->task);
  if (job->engine->pinned_bytes == 0)
    job->engine->cache.working_set = 0;
  pthread_cond_signal (&job->engine->has_work);
  pthread_mutex_unlock (&job->engine->lock);
  g_free (job);
}

gboolean
orple_job_wait (OrpleJob *job, int64_t microseconds)
{
  OrpleEngine *engine = job->engine;
  const int64_t end = g_get_monotonic_time () + microseconds;
  const struct timespec deadline = { end / G_USEC_PER_SEC, end % G_USEC_PER_SEC * 1000 };

  pthread_mutex_lock (&engine->lock);
  int status = microseconds > 0 ? 0 : ETIMEDOUT;
  while (job->task->state == ORPLE_TILE_WAITING && status != ETIMEDOUT)
    status = pthread_cond_timedwait (&engine->job_ended, &engine->lock, &deadline);
  const gboolean has_ended = job->task->state != ORPLE_TILE_WAITING;
  pthread_mutex_unlock (&engine->lock);
  return has_ended;
}

gboolean
orple_job_read (OrpleJob *job, const OrpleView *out, GError **error)
{
  while (!orple_job_wait (job, G_USEC_PER_SEC)) {
  }

  if (job->task->error != NULL) {
    g_propagate_error (error, g_error_copy (job->task->error));
    return FALSE;
  }
  orple_need_gather (&g_array_index (job->task->needs, OrpleNeed, 0), out);
  return TRUE;
}
