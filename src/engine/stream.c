#include "engine/stream.h"

#include "engine/source.h"
#include "engine/spill.h"

struct OrpleStream {
  OrpleKey key;
  OrpleResource *resource; /* the one that decodes */
  GPtrArray *holders;      /* every resource that has asked: each snapshot of a graph has its own */
  OrpleSpill spill;
  int64_t next_row; /* of tiles */
  GQueue waiting;
  gboolean is_due;        /* in the engine's queue, or taking its turn */
  gboolean was_abandoned; /* by all that waited, during this turn */
  int n_restoring;        /* tasks that are to be read back from the spill */
  int n_users;            /* threads that are spilling without the lock */
};

static void
free_stream (OrpleStream *stream)
{
  orple_resource_unref (stream->resource);
  g_ptr_array_unref (stream->holders);
  orple_spill_clear (&stream->spill);
  g_free (stream);
}

GHashTable *
orple_stream_table_new (void)
{
  return g_hash_table_new_full ((GHashFunc) orple_key_hash, (GEqualFunc) orple_key_equal, NULL,
                                (GDestroyNotify) free_stream);
}

static OrpleStream *
stream_of (const OrpleEngine *engine, const OrpleTile *tile)
{
  return g_hash_table_lookup (engine->streams, &tile->id.key);
}

/* Forgets the resources that only the stream still refers to. */
static gboolean
is_held (const OrpleStream *stream)
{
  for (guint i = stream->holders->len; i > 0; i--) {
    OrpleResource *holder = g_ptr_array_index (stream->holders, i - 1);
    if (g_atomic_int_get (&holder->references) == (holder == stream->resource ? 2 : 1))
      g_ptr_array_remove_index_fast (stream->holders, i - 1);
  }
  return stream->holders->len > 0;
}

void
orple_stream_table_prune (OrpleEngine *engine)
{
  GHashTableIter iterator;
  OrpleStream *stream = NULL;
  g_hash_table_iter_init (&iterator, engine->streams);
  while (g_hash_table_iter_next (&iterator, NULL, (gpointer *) &stream)) {
    if (!is_held (stream) && !stream->is_due && stream->n_users == 0)
      g_hash_table_iter_remove (&iterator);
  }
}

void
orple_stream_close (OrpleEngine *engine, const OrpleRaster *raster)
{
  const OrpleStream *stream = g_hash_table_lookup (engine->streams, &raster->key);
  if (stream != NULL && !stream->is_due && stream->n_users == 0 && stream->n_restoring == 0)
    g_hash_table_remove (engine->streams, &raster->key);
}

static OrpleStream *
open_stream (OrpleEngine *engine, const OrpleTile *task)
{
  OrpleStream *stream = stream_of (engine, task);
  if (stream == NULL) {
    stream = g_new0 (OrpleStream, 1);
    stream->key = task->id.key;
    stream->resource = orple_resource_ref (task->raster->resource);
    stream->holders = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_resource_unref);
    orple_spill_init (&stream->spill, orple_grid_of (task->raster, engine->options.tile));
    g_hash_table_insert (engine->streams, &stream->key, stream);
  }
  if (!g_ptr_array_find (stream->holders, task->raster->resource, NULL))
    g_ptr_array_add (stream->holders, orple_resource_ref (task->raster->resource));
  return stream;
}

void
orple_stream_request (OrpleEngine *engine, OrpleTile *task)
{
  OrpleStream *stream = open_stream (engine, task);
  if (orple_spill_has (&stream->spill, task)) {
    stream->n_restoring++;
    task->is_restoring = TRUE;
    orple_task_make_ready (engine, task);
    return;
  }

  task->state = ORPLE_TILE_WAITING;
  g_queue_push_tail_link (&stream->waiting, &task->link);
  if (!stream->is_due)
    g_queue_push_tail (&engine->due_streams, stream);
  stream->is_due = TRUE;
}

void
orple_stream_release (OrpleEngine *engine, OrpleTile *task)
{
  if (task->is_restoring)
    stream_of (engine, task)->n_restoring--;
  task->is_restoring = FALSE;
}

void
orple_stream_withdraw (OrpleEngine *engine, OrpleTile *task)
{
  OrpleStream *stream = stream_of (engine, task);
  g_queue_unlink (&stream->waiting, &task->link);
  stream->was_abandoned |= g_queue_is_empty (&stream->waiting);
}

/* The task for a decoded tile, set running; or NULL if the tile needs no pixels from us. */
static OrpleTile *
claim (OrpleEngine *engine, OrpleStream *stream, const OrpleRaster *raster, int64_t column)
{
  const OrpleTileId id = { stream->key, column, stream->next_row };
  OrpleTile *task = orple_cache_find (&engine->cache, &id);

  if (task == NULL)
    task = orple_task_new (engine, raster, stream->spill.grid, id);
  else if (task->state == ORPLE_TILE_WANTED)
    orple_agenda_remove (&engine->agenda, task);
  else if (task->state == ORPLE_TILE_WAITING)
    g_queue_unlink (&stream->waiting, &task->link);
  else
    return NULL;

  task->state = ORPLE_TILE_RUNNING;
  return task;
}

static gboolean
decode_row (OrpleEngine *engine, OrpleStream *stream, const OrpleRaster *raster, GError **error)
{
  OrpleRect rect = orple_grid_tile (stream->spill.grid, 0, stream->next_row);
  rect.width = raster->size.width;

  OrpleView strip;
  g_autofree guint8 *memory
    = orple_source_read (engine, raster, stream->resource, rect, &strip, error);
  const int64_t n_columns = orple_grid_cover (stream->spill.grid, rect).width;
  for (int64_t column = 0; column < n_columns && *error == NULL; column++) {
    OrpleTile *task = claim (engine, stream, raster, column);
    if (task != NULL)
      orple_source_deliver (engine, task, &strip, error);
  }
  return *error == NULL;
}

static void
take_turn (OrpleEngine *engine, OrpleStream *stream, const OrpleTile *first)
{
  const OrpleRaster *raster = first->raster;
  g_autoptr (OrpleRasterSet) set = orple_raster_set_ref (raster->set);
  g_autoptr (GError) error = NULL;

  /* Tiles that are passed are cached or spilled, unless they went while no stream was open. */
  if (first->id.row < stream->next_row)
    stream->next_row = 0;

  stream->was_abandoned = FALSE;
  if (decode_row (engine, stream, raster, &error)) {
    stream->next_row++;
    return;
  }

  stream->next_row = 0;
  while (!stream->was_abandoned && !g_queue_is_empty (&stream->waiting))
    orple_task_end (engine, g_queue_pop_head_link (&stream->waiting)->data, error);
}

void
orple_stream_advance (OrpleEngine *engine, OrpleStream *stream)
{
  if (!g_queue_is_empty (&stream->waiting))
    take_turn (engine, stream, g_queue_peek_head (&stream->waiting));

  stream->is_due = !g_queue_is_empty (&stream->waiting);
  if (stream->is_due)
    g_queue_push_tail (&engine->due_streams, stream);
}

gboolean
orple_stream_spill (OrpleEngine *engine, const OrpleTile *tile, GError **error)
{
  OrpleStream *stream = stream_of (engine, tile);
  if (stream == NULL || orple_spill_has (&stream->spill, tile))
    return TRUE;
  if (!orple_spill_open (&stream->spill, error))
    return FALSE;

  stream->n_users++;
  pthread_mutex_unlock (&engine->lock);
  const gboolean is_written = orple_spill_write (&stream->spill, tile, error);
  pthread_mutex_lock (&engine->lock);
  stream->n_users--;

  if (is_written) {
    orple_spill_mark (&stream->spill, tile);
    engine->spilled_bytes += orple_view_size (tile->view.layout, tile->view.rect);
  }
  return is_written;
}

gboolean
orple_stream_restore (OrpleEngine *engine, const OrpleTile *task, GError **error)
{
  const OrpleStream *stream = stream_of (engine, task);
  pthread_mutex_unlock (&engine->lock);
  const gboolean is_read = orple_spill_read (&stream->spill, task, error);
  pthread_mutex_lock (&engine->lock);
  return is_read;
}
