/* Times Reduce or Expand through the engine: from tiles in the cache to tiles in the cache, with
 * scheduling, margins and allocation included. bench/engine.py compares it with OpenCV.
 *
 * Usage: bench-pyramid reduce|expand FILE THREADS RUNS. It prints the seconds of each run. */
#include <stdio.h>

#include "engine/engine.h"
#include "ops/packing.h"
#include "ops/pyramid.h"
#include "ops/warp.h"

enum { N_ARGUMENTS = 5, WARM_UP_RUNS = 4 };

static OrpleJob *
compute (OrpleEngine *engine, const OrpleRaster *raster, OrpleJobKind kind)
{
  OrpleJob *job = orple_job_new (engine, raster, orple_rect_of_size (raster->size), kind);
  while (!orple_job_wait (job, G_USEC_PER_SEC)) {
  }
  return job;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  OrpleReader *reader = argc == N_ARGUMENTS ? orple_reader_new (argv[2], &error) : NULL;
  if (reader == NULL) {
    g_printerr ("%s\n", error != NULL ? error->message : "usage: reduce|expand FILE THREADS RUNS");
    return 1;
  }

  g_autoptr (OrpleResource) source = orple_source_new (reader);
  g_autoptr (OrpleRasterSet) set = orple_raster_set_new ();
  /* Floats that are kept, as the level below is when a pyramid is built. */
  const OrpleRaster *input = orple_keep (orple_unpack (set, source));
  const OrpleRaster *result
    = g_str_equal (argv[1], "reduce")
        ? orple_reduce (input, ORPLE_EDGE_MIRROR)
        : orple_expand (input, orple_size_at_level (input->size, -1), ORPLE_EDGE_MIRROR);

  const OrpleEngineOptions options = { .threads = (int) g_ascii_strtoll (argv[3], NULL, 10) };
  g_autoptr (OrpleEngine) engine = orple_engine_new (options);
  g_autoptr (OrpleJob) held = compute (engine, input, ORPLE_JOB_KEEP);

  /* The result is dropped after each run, so every run computes all of it. */
  for (gint64 run = -WARM_UP_RUNS; run < g_ascii_strtoll (argv[4], NULL, 10); run++) {
    const gint64 start = g_get_monotonic_time ();
    g_autoptr (OrpleJob) job = compute (engine, result, ORPLE_JOB_READ_ONCE);
    if (run >= 0)
      printf ("%.6f\n", (double) (g_get_monotonic_time () - start) / G_USEC_PER_SEC);
  }
  return 0;
}
