/* Cancelling, failing, progress, and many callers at once. */
#include <glib/gstdio.h>
#include <pthread.h>

#include "base/limits.h"
#include "support/harness.h"

static const char blend[] = "  a: {type: load, set: {path: a.png}}\n"
                            "  b: {type: load, set: {path: b.tif}}\n"
                            "  mask: {type: shape, in: {like: a}}\n"
                            "  out: {type: blend, in: {a: a, b: b, mask: mask}}\n";

static void
write_sources (void)
{
  harness_enter_folder ();
  g_autoptr (Picture) a = picture_waves (300, 200, 4, 0);
  g_autoptr (Picture) b = picture_waves (300, 200, 3, 1);
  picture_write (a, "a.png", ORPLE_DEPTH_8, NULL);
  picture_write (b, "b.tif", ORPLE_DEPTH_8, NULL);
}

static OrpleEngine *
new_engine (gsize memory)
{
  return orple_engine_new (
    (OrpleEngineOptions){ .threads = 4, .tile = { 32, 16 }, .memory = memory });
}

typedef struct {
  OrpleWatcher watcher;
  double stop_at, last;
} Follower;

static gboolean
drop_strip (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  return TRUE;
}

static gboolean
follow (OrpleWatcher *watcher, double fraction)
{
  Follower *follower = (Follower *) watcher;
  g_assert_cmpfloat (fraction, >=, follower->last);
  g_assert_cmpfloat (fraction, <=, 1);
  follower->last = fraction;
  return fraction <= follower->stop_at;
}

/* The whole job would take minutes. Progress shows before any row is finished. */
static void
test_cancel (void)
{
  g_autoptr (OrplePlan) plan = harness_plan ("  out: {type: apple-orange, set: {size: 40000}}\n");
  const OrpleRaster *raster = harness_raster (plan, 0, 0);
  OrpleEngine *engine = orple_engine_new ((OrpleEngineOptions){ .threads = 2 });
  Follower follower = { { follow }, .stop_at = 0 };
  g_autoptr (GError) error = NULL;

  g_assert_false (orple_render (orple_workshop (engine, &follower.watcher), raster,
                                orple_rect_of_size (raster->size), ORPLE_JOB_READ_ONCE,
                                &(OrpleSink){ drop_strip }, &error));
  g_assert_error (error, ORPLE_ERROR, ORPLE_ERROR_CANCELLED);
  g_assert_cmpfloat (follower.last, >, 0);

  /* Each worker may finish the one task that it has in hand, which has a few steps. */
  const int64_t at_cancel = harness_count_tiles (plan, NULL);
  g_usleep (G_USEC_PER_SEC / 5);
  orple_engine_free (engine);
  g_assert_cmpint (harness_count_tiles (plan, NULL), <=, at_cancel + 64);
}

static void
test_failure_is_not_cached (void)
{
  static const char *const paths[] = { "a.png", "b.tif" };
  write_sources ();
  g_autoptr (Picture) expected = harness_render (blend);

  for (gsize i = 0; i < G_N_ELEMENTS (paths); i++) {
    g_autoptr (OrpleEngine) engine = new_engine (0);
    g_autoptr (OrplePlan) plan = harness_plan (blend);
    const OrpleRaster *raster = harness_raster (plan, 0, 0);
    g_autoptr (GError) error = NULL;

    g_assert_no_errno (g_rename (paths[i], "away"));
    g_assert_false (orple_render (orple_workshop (engine, NULL), raster,
                                  orple_rect_of_size (raster->size), ORPLE_JOB_KEEP,
                                  &(OrpleSink){ drop_strip }, &error));
    g_assert_error (error, ORPLE_ERROR, ORPLE_ERROR_FILE);
    assert_contains (error->message, paths[i]);

    g_assert_no_errno (g_rename ("away", paths[i]));
    g_autoptr (Picture) out = harness_pixels (engine, raster);
    g_assert_true (picture_has_same_bits (out, expected));
  }
}

static void
test_source_changes_under_a_plan (void)
{
  write_sources ();
  g_autoptr (OrpleEngine) engine = new_engine (0);
  g_autoptr (OrplePlan) plan = harness_plan (blend);
  write_sources ();

  const OrpleRaster *raster = harness_raster (plan, 0, 0);
  g_autoptr (GError) error = NULL;
  g_assert_false (orple_render (orple_workshop (engine, NULL), raster,
                                orple_rect_of_size (raster->size), ORPLE_JOB_KEEP,
                                &(OrpleSink){ drop_strip }, &error));
  assert_contains (error->message, "changed while");
}

/* A source whose first read hangs until it is told to fail. */
typedef struct {
  OrpleResource resource;
  atomic_int n_reads;
  atomic_bool may_fail;
} Stumbler;

static gboolean
stumble (OrpleResource *resource, const OrpleView *views, int n, GError **error)
{
  Stumbler *self = (Stumbler *) resource;
  if (self->n_reads++ > 0) {
    memset (views->data[0], 1, orple_view_size (views->layout, views->rect));
    return TRUE;
  }
  while (!self->may_fail)
    g_usleep (100);
  g_set_error_literal (error, ORPLE_ERROR, ORPLE_ERROR_FILE, "not yet");
  return FALSE;
}

static void
test_second_attempt (void)
{
  enum { SIDE = 256 };
  const OrpleRect rect = { 0, 0, SIDE, SIDE };
  g_autoptr (OrpleResource) source = (OrpleResource *) g_new0 (Stumbler, 1);
  Stumbler *stumbler = (Stumbler *) source;
  orple_resource_init (source, g_bytes_new (NULL, 0), NULL);
  source->read_apart = stumble;
  g_autoptr (OrpleRasterSet) set = orple_raster_set_new ();
  const OrpleRaster *raster = orple_raster_in (
    set, (OrpleRasterSpec){
           &orple_read_op, { SIDE, SIDE }, orple_layout_of_floats (1), .resource = source });
  g_autoptr (OrpleEngine) engine
    = orple_engine_new ((OrpleEngineOptions){ .threads = 1, .tile = { SIDE, SIDE } });

  OrpleJob *cancelled = orple_job_new (engine, raster, rect, ORPLE_JOB_KEEP);
  while (stumbler->n_reads == 0)
    g_usleep (100);
  orple_job_free (cancelled);
  g_autoptr (OrpleJob) job = orple_job_new (engine, raster, rect, ORPLE_JOB_KEEP);
  stumbler->may_fail = TRUE;

  g_autoptr (Picture) out = picture_new (SIDE, SIDE, 1);
  const OrpleView view = picture_view (out, 0, 0);
  g_assert_true (orple_job_read (job, &view, NULL));
  g_assert_cmpint (stumbler->n_reads, ==, 2);
  g_assert_cmpuint (orple_engine_usage (engine).peak_bytes, <, 2 * sizeof (float[SIDE][SIDE]));
}

typedef struct {
  OrpleEngine *engine;
  const Picture *expected;
  guint32 seed;
} Caller;

/* Each round has a plan of its own, which goes before its job ends, as in an editor. */
static void *
call (void *data)
{
  enum { ROUNDS = 25, SIDE = 60 };
  const Caller *caller = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (caller->seed);

  for (int round = 0; round < ROUNDS; round++) {
    const int x = g_rand_int_range (random, 0, caller->expected->width - SIDE);
    const int y = g_rand_int_range (random, 0, caller->expected->height - SIDE);
    OrplePlan *plan = harness_plan (blend);
    g_autoptr (OrpleJob) job
      = orple_job_new (caller->engine, harness_raster (plan, 0, 0), (OrpleRect){ x, y, SIDE, SIDE },
                       g_rand_boolean (random) ? ORPLE_JOB_KEEP : ORPLE_JOB_READ_ONCE);
    orple_plan_free (plan);

    if (g_rand_boolean (random)) {
      orple_job_wait (job, g_rand_int_range (random, 0, 3000));
      continue;
    }
    g_autoptr (Picture) out = picture_new (SIDE, SIDE, caller->expected->channels);
    g_autoptr (Picture) part = picture_crop (caller->expected, x, y, SIDE, SIDE);
    const OrpleView view = picture_view (out, x, y);
    g_assert_true (orple_job_read (job, &view, NULL));
    g_assert_true (picture_has_same_bits (out, part));
  }
  return NULL;
}

static void
test_many_callers (void)
{
  enum { N_CALLERS = 3 };
  static const gsize budgets[] = { 1, 1 << 20, 0 };
  write_sources ();
  g_autoptr (Picture) expected = harness_render (blend);

  for (gsize i = 0; i < G_N_ELEMENTS (budgets); i++) {
    g_autoptr (OrpleEngine) engine = new_engine (budgets[i]);
    Caller callers[N_CALLERS];
    pthread_t threads[N_CALLERS];
    for (int j = 0; j < N_CALLERS; j++) {
      callers[j] = (Caller){ engine, expected, (guint32) g_test_rand_int () };
      g_assert_cmpint (pthread_create (&threads[j], NULL, call, &callers[j]), ==, 0);
    }
    for (int j = 0; j < N_CALLERS; j++)
      pthread_join (threads[j], NULL);
  }
}

/* ThreadSanitizer copies the whole stack at each allocation, which makes planning a chain
 * quadratic. The shorter one is still planned on a thread of its own. */
#ifdef __SANITIZE_THREAD__
enum { CHAIN = ORPLE_MAX_CHAIN / 10 };
#else
enum { CHAIN = ORPLE_MAX_CHAIN };
#endif

/* Each node reads the one before twice, so a walk of every path would never end. */
static void
test_longest_chain (void)
{
  g_autoptr (GString) nodes
    = g_string_new ("  n1: {type: constant, set: {colour: 0.25, width: 40}}\n");
  for (int i = 2; i < CHAIN; i++)
    g_string_append_printf (nodes, "  n%d: {type: mix, in: {a: n%d, b: n%d}}\n", i, i - 1, i - 1);
  g_string_append_printf (nodes, "  out: {type: invert, in: {image: n%d}}\n", CHAIN - 1);

  g_autoptr (Picture) out = harness_render (nodes->str);
  g_assert_cmpfloat (*picture_at (out, 0, 39, 39), ==, 0.75F);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/jobs/cancel", test_cancel);
  g_test_add_func ("/jobs/failure-is-not-cached", test_failure_is_not_cached);
  g_test_add_func ("/jobs/source-changes-under-a-plan", test_source_changes_under_a_plan);
  g_test_add_func ("/jobs/second-attempt", test_second_attempt);
  g_test_add_func ("/jobs/many-callers", test_many_callers);
  g_test_add_func ("/jobs/longest-chain", test_longest_chain);
  return g_test_run ();
}
