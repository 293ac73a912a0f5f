#include "engine/procedure.h"

#include <pthread.h>
#include <string.h>

#include "base/clock.h"

/* Of a render's progress: a procedure has mostly left little to do. */
#define SHARE_OF_PROCEDURES 0.85

typedef struct {
  OrpleResource resource;
  OrpleProcedure procedure;
  pthread_mutex_t lock;      /* held while it runs */
  OrpleStore *_Atomic store; /* once it has */
  OrpleCounters *counters;   /* of its first result */
} Run;

typedef struct {
  OrpleResource resource;
  Run *run;
  int index;
} Result;

static void
finish_run (OrpleResource *resource)
{
  Run *run = (Run *) resource;
  if (run->store != NULL)
    orple_store_unref (run->store);
  pthread_mutex_destroy (&run->lock);
  for (int i = 0; i < run->procedure.n_resources; i++)
    orple_resource_unref (run->procedure.resources[i]);
  g_free ((gpointer) run->procedure.resources);
  g_free ((gpointer) run->procedure.inputs);
  g_free ((gpointer) run->procedure.numbers);
  g_free ((gpointer) run->procedure.shapes);
}

static void
finish_result (OrpleResource *resource)
{
  orple_resource_unref (&((Result *) resource)->run->resource);
}

static gboolean
read_result (OrpleResource *resource, const OrpleView *out, GError **error)
{
  const Result *result = (const Result *) resource;
  return orple_store_read (result->run->store, result->index, out, error);
}

static GBytes *
identity_of (const OrpleProcedure *procedure, int index)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  const int counts[] = { index, procedure->n_inputs, procedure->n_numbers, procedure->n_shapes };
  g_checksum_update (checksum, (const guchar *) procedure->name,
                     (gssize) strlen (procedure->name) + 1);
  g_checksum_update (checksum, (const guchar *) counts, sizeof counts);
  for (int i = 0; i < procedure->n_inputs; i++)
    g_checksum_update (checksum, (const guchar *) &procedure->inputs[i]->key, sizeof (OrpleKey));
  for (int i = 0; i < procedure->n_numbers; i++)
    g_checksum_update (checksum, (const guchar *) &procedure->numbers[i], sizeof (double));
  for (int i = 0; i < procedure->n_shapes; i++)
    g_checksum_update (checksum, (const guchar *) &procedure->shapes[i].size, sizeof (OrpleSize));
  for (int i = 0; i < procedure->n_resources; i++) {
    gsize length = 0;
    const guchar *bytes = g_bytes_get_data (procedure->resources[i]->identity, &length);
    g_checksum_update (checksum, (const guchar *) &length, sizeof length);
    g_checksum_update (checksum, bytes, (gssize) length);
  }
  const char *digest = g_checksum_get_string (checksum);
  return g_bytes_new (digest, strlen (digest));
}

void
orple_procedure_add (OrpleProcedure procedure, const OrpleRaster **results)
{
  Run *run = g_new0 (Run, 1);
  orple_resource_init (&run->resource, identity_of (&procedure, -1), finish_run);
  pthread_mutex_init (&run->lock, NULL);
  run->procedure = procedure;
  run->procedure.inputs
    = g_memdup2 (procedure.inputs, procedure.n_inputs * sizeof *procedure.inputs);
  run->procedure.numbers
    = g_memdup2 (procedure.numbers, procedure.n_numbers * sizeof *procedure.numbers);
  run->procedure.shapes
    = g_memdup2 (procedure.shapes, procedure.n_shapes * sizeof *procedure.shapes);
  run->procedure.resources
    = g_memdup2 (procedure.resources, procedure.n_resources * sizeof *procedure.resources);
  for (int i = 0; i < procedure.n_resources; i++)
    orple_resource_ref (procedure.resources[i]);

  for (int i = 0; i < procedure.n_shapes; i++) {
    Result *result = g_new (Result, 1);
    orple_resource_init (&result->resource, identity_of (&procedure, i), finish_result);
    result->resource.read = read_result;
    result->resource.is_computed = TRUE;
    result->run = (Run *) orple_resource_ref (&run->resource);
    result->index = i;
    results[i]
      = orple_raster_in (procedure.n_inputs > 0 ? procedure.inputs[0]->set : procedure.set,
                         (OrpleRasterSpec){ &orple_read_op, procedure.shapes[i].size,
                                            orple_layout_of_floats (procedure.shapes[i].channels),
                                            .resource = &result->resource });
    orple_resource_unref (&result->resource);
  }
  run->counters = results[0]->counters;
  orple_resource_unref (&run->resource);
}

static Run *
run_of (const OrpleRaster *raster)
{
  return raster->resource != NULL && raster->resource->is_computed
           ? ((Result *) raster->resource)->run
           : NULL;
}

const OrpleProcedure *
orple_raster_procedure (const OrpleRaster *raster)
{
  return run_of (raster) != NULL ? &run_of (raster)->procedure : NULL;
}

const char *
orple_raster_findings (const OrpleRaster *raster)
{
  const Run *run = run_of (raster);
  return run != NULL && run->store != NULL && ((const Result *) raster->resource)->index == 0
           ? orple_store_notes (run->store)
           : NULL;
}

/* Adds the runs that have yet to be done, each after those that it needs. */
static void
list_pending (OrpleEngine *engine, const OrpleRaster *const *rasters, int n, GPtrArray *pending)
{
  g_autoptr (GPtrArray) all = orple_rasters_upstream (rasters, n, TRUE);
  for (guint i = 0; i < all->len; i++) {
    Run *run = run_of (g_ptr_array_index (all, i));
    if (run == NULL || g_ptr_array_find (pending, run, NULL))
      continue;

    pthread_mutex_lock (&run->lock);
    if (run->store == NULL)
      run->store = orple_engine_recall (engine, run->resource.identity);
    pthread_mutex_unlock (&run->lock);
    if (run->store == NULL) {
      list_pending (engine, run->procedure.inputs, run->procedure.n_inputs, pending);
      g_ptr_array_add (pending, run);
    }
  }
}

static gboolean
perform (Run *run, OrpleWorkshop shop, GError **error)
{
  const OrpleProcedure *procedure = &run->procedure;
  g_autoptr (OrpleStore) store = orple_store_new (
    procedure->shapes, procedure->n_shapes, orple_engine_options (shop.engine).store_memory, error);
  /* Of this thread, so that waiting for the workers is not counted twice. */
  const int64_t start = orple_nanoseconds (CLOCK_THREAD_CPUTIME_ID);
  if (store == NULL || !procedure->run (procedure, shop, store, error))
    return FALSE;
  run->counters->nanoseconds += orple_nanoseconds (CLOCK_THREAD_CPUTIME_ID) - start;
  if (!procedure->is_for_its_effect)
    orple_engine_remember (shop.engine, run->resource.identity, store);
  run->store = g_steal_pointer (&store);
  return TRUE;
}

gboolean
orple_prepare (OrpleWorkshop *shop, const OrpleRaster *raster, GError **error)
{
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();
  list_pending (shop->engine, &raster, 1, pending);

  gboolean is_done = TRUE;
  for (guint i = 0; i < pending->len && is_done; i++) {
    Run *run = g_ptr_array_index (pending, i);
    const double each = SHARE_OF_PROCEDURES / pending->len;
    pthread_mutex_lock (&run->lock);
    is_done = run->store != NULL
              || perform (run, orple_workshop_part (*shop, i * each, (i + 1) * each), error);
    pthread_mutex_unlock (&run->lock);
  }
  if (pending->len > 0)
    *shop = orple_workshop_part (*shop, SHARE_OF_PROCEDURES, 1);
  return is_done;
}
