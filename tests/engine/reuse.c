/* What is computed, and what is not, by counting tiles. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/fd.h"
#include "ops/arithmetic.h"
#include "ops/warp.h"
#include "support/harness.h"

enum { SIDE = 1024, TILE = 32, N_TILES = (SIDE / TILE) * (SIDE / TILE) };

static OrpleEngine *
new_engine (gsize memory)
{
  return orple_engine_new (
    (OrpleEngineOptions){ .threads = 3, .tile = { TILE, TILE }, .memory = memory });
}

/* The tests share them. */
static void
write_sources (void)
{
  harness_enter_folder ();
  g_autoptr (Picture) picture = picture_waves (SIDE, SIDE, 1, 0);
  picture_write (picture, "in.tif", ORPLE_DEPTH_16, NULL);
  picture_write (picture, "in.png", ORPLE_DEPTH_16, NULL);
}

static OrplePlan *
equaliser (const char *path, const char *gains, int levels)
{
  g_autofree char *nodes
    = g_strdup_printf ("  in: {type: load, set: {path: %s}}\n"
                       "  bands: {type: laplacian, in: {image: in}, set: {levels: %d}}\n"
                       "  scaled: {type: band-gain, in: {pyramid: bands}, set: {gains: %s}}\n"
                       "  out: {type: collapse, in: {pyramid: scaled}}\n",
                       path, levels, gains);
  return harness_plan (nodes);
}

static void
render (OrpleEngine *engine, OrplePlan *plan, int level)
{
  picture_free (harness_pixels (engine, harness_raster (plan, level, 0)));
}

static void
test_small_window (void)
{
  g_autoptr (OrpleEngine) engine = new_engine (0);
  g_autoptr (OrplePlan) plan = equaliser ("in.tif", "[2]", 1);

  /* One tile of the result, which lies inside one tile of the reduced image with its margin. That
   * needs 67x67 pixels of the file: 2 by 10 of its tiles, which are 256x8. */
  const OrpleRaster *raster = harness_raster (plan, 0, 0);
  picture_free (harness_window (engine, orple_cut (raster, (OrpleRect){ 530, 530, 8, 8 }),
                                (OrpleRect){ 0, 0, 8, 8 }));
  g_assert_cmpint (harness_count_tiles (plan, "add"), ==, 1);
  g_assert_cmpint (harness_count_tiles (plan, "reduce"), ==, 1);
  g_assert_cmpint (harness_count_tiles (plan, "read"), ==, 20);
}

static void
test_one_band_is_lazy (void)
{
  g_autoptr (OrpleEngine) engine = new_engine (0);
  g_autoptr (OrplePlan) plan
    = harness_plan ("  in: {type: load, set: {path: in.tif}}\n"
                    "  bands: {type: laplacian, in: {image: in}, set: {levels: 8}}\n"
                    "  out: {type: band, in: {pyramid: bands}, set: {index: 1}}\n");
  render (engine, plan, 0);
  g_assert_cmpint (harness_count_tiles (plan, "subtract"), ==, N_TILES / 4);
  g_assert_cmpint (harness_count_tiles (plan, "reduce"), ==, N_TILES / 4 + N_TILES / 16);
}

static void
test_changing_a_gain (void)
{
  g_autoptr (OrpleEngine) engine = new_engine (0);
  g_autoptr (OrplePlan) first = equaliser ("in.png", "[1.5, 2, 1]", 5);
  render (engine, first, 0);
  g_assert_cmpint (harness_count_tiles (first, "read"), >, 0);
  g_assert_cmpint (harness_count_tiles (first, "reduce"), ==, 256 + 64 + 16 + 4 + 1);

  /* Only the sums at levels 1 and 0 have changed. */
  g_autoptr (OrplePlan) changed = equaliser ("in.png", "[1.5, 3, 1]", 5);
  render (engine, changed, 0);
  g_assert_cmpint (harness_count_tiles (changed, "read"), ==, 0);
  g_assert_cmpint (harness_count_tiles (changed, "reduce"), ==, 0);
  g_assert_cmpint (harness_count_tiles (changed, "add"), ==, N_TILES + N_TILES / 4);

  g_autoptr (OrplePlan) back = equaliser ("in.png", "[1.5, 2, 1]", 5);
  render (engine, back, 0);
  g_assert_cmpint (harness_count_tiles (back, NULL), ==, 0);
}

static void
test_preview_cost (void)
{
  g_autoptr (OrpleEngine) engine = new_engine (0);
  int64_t counts[2];
  for (int i = 0; i < 2; i++) {
    g_autoptr (OrplePlan) plan
      = harness_plan ("  out: {type: apple-orange, set: {size: 512, levels: 4}}\n");
    render (engine, plan, 2 * i);
    counts[i] = harness_count_tiles (plan, NULL);
  }
  g_assert_cmpint (counts[1], >, 0);
  g_assert_cmpint (counts[1] * 14, <, counts[0]);
}

/* With far less memory than the pyramid takes, the work still grows by only a small factor, and
 * a file that cannot be read twice cheaply is decoded once. */
static void
test_small_budget (void)
{
  enum { BUDGET = 1 << 20 };
  g_autoptr (OrpleEngine) roomy = new_engine (0);
  g_autoptr (OrpleEngine) tight = new_engine (BUDGET);
  g_autoptr (OrplePlan) once = equaliser ("in.png", "[2]", 10);
  g_autoptr (OrplePlan) squeezed = equaliser ("in.png", "[2]", 10);
  g_autoptr (Picture) expected = harness_pixels (roomy, harness_raster (once, 0, 0));
  g_autoptr (Picture) out = harness_pixels (tight, harness_raster (squeezed, 0, 0));

  g_assert_true (picture_has_same_bits (out, expected));
  g_assert_cmpint (harness_count_tiles (squeezed, "read"), ==, harness_count_tiles (once, "read"));
  g_assert_cmpint (harness_count_tiles (squeezed, "reduce"), <=,
                   4 * harness_count_tiles (once, "reduce"));
  g_assert_cmpuint (orple_engine_usage (tight).spilled_bytes, >, 0);
  g_assert_cmpuint (orple_engine_usage (tight).peak_bytes, <,
                    orple_engine_usage (roomy).peak_bytes / 2);
}

static OrpleEngine *
new_engine_for_one_render (gsize memory)
{
  return orple_engine_new ((OrpleEngineOptions){
    .threads = 1, .tile = { TILE, TILE }, .memory = memory, .is_for_one_render = TRUE });
}

/* Without the rule, it would all stay: the budget has room for the file twice over. */
static void
test_plain_file_is_not_kept (void)
{
  enum { FILE_BYTES = 2 * SIDE * SIDE };
  g_autoptr (OrpleEngine) engine = new_engine_for_one_render ((gsize) 2 * FILE_BYTES);
  g_autoptr (OrplePlan) plan = harness_plan ("  out: {type: load, set: {path: in.tif}}\n");
  const OrpleRaster *image = harness_raster (plan, 0, 0);
  const int64_t n_tiles = FILE_BYTES / (TILE * TILE * sizeof (float));

  for (int pass = 1; pass <= 6; pass++) {
    g_autoptr (OrpleJob) job = orple_job_new (engine, orple_mean (orple_scale (image, pass)),
                                              (OrpleRect){ 0, 0, 1, 1 }, ORPLE_JOB_READ_ONCE);
    while (!orple_job_wait (job, G_USEC_PER_SEC)) {
    }
    if (pass == 1)
      g_assert_cmpuint (orple_engine_usage (engine).peak_bytes, <, FILE_BYTES * 3 / 4);
  }
  /* What is read again and again is kept after all. */
  g_assert_cmpint (harness_count_tiles (plan, "read"), <=, 4 * n_tiles);
}

static void
test_computed_tiles_are_kept_the_second_time (void)
{
  enum { IMAGE_BYTES = sizeof (float[SIDE][SIDE]) };
  g_autoptr (OrpleEngine) engine = new_engine_for_one_render ((gsize) 3 * IMAGE_BYTES);
  g_autoptr (OrplePlan) plan = harness_plan ("  out: {type: load, set: {path: in.tif}}\n");
  const OrpleRaster *image = orple_clip (harness_raster (plan, 0, 0));
  for (int pass = 0; pass < 5; pass++)
    picture_free (harness_pixels (engine, image));
  g_assert_cmpint (image->counters->tiles, >, N_TILES);
  g_assert_cmpint (image->counters->tiles, <=, 2 * (int64_t) N_TILES);
}

/* Each consumer is a task of its own, and so would repeat the whole chain. */
static void
test_chain_with_many_consumers (void)
{
  enum { CHAIN = 40, N_CONSUMERS = 12 };
  g_autoptr (OrpleEngine) engine = new_engine (0);
  g_autoptr (OrplePlan) plan
    = harness_plan ("  out: {type: shape, set: {width: 32, height: 32}}\n");
  const OrpleRaster *image = orple_keep (harness_raster (plan, 0, 0));
  const OrpleRaster *chain = image;
  for (int i = 0; i < CHAIN; i++)
    chain = orple_clip (chain);

  for (int i = 0; i < N_CONSUMERS; i++)
    picture_free (harness_pixels (engine, orple_mix (chain, chain, orple_scale (image, i + 2))));
  g_assert_cmpint (chain->counters->tiles, ==, 3);
}

static void
test_budget_holds (void)
{
  enum { BUDGET = 4 << 20 };
  g_autoptr (OrpleEngine) engine = new_engine (BUDGET);
  for (int i = 0; i < 3; i++) {
    g_autofree char *gains = g_strdup_printf ("[%d]", i + 2);
    g_autoptr (OrplePlan) plan = equaliser ("in.tif", gains, 4);
    render (engine, plan, 0);
  }
  g_assert_cmpuint (orple_engine_usage (engine).peak_bytes, >, BUDGET / 2);
  g_assert_cmpuint (orple_engine_usage (engine).peak_bytes, <=, BUDGET);
}

/* In place, at the same size, and with its modification time set back. */
static void
test_overwritten_source (void)
{
  g_autoptr (OrpleEngine) engine = new_engine (0);
  const int fd = open ("over.tif", O_CREAT | O_WRONLY | O_CLOEXEC, 0600);

  for (int i = 0; i < 4; i++) {
    g_autoptr (Picture) picture = picture_noise (20, 20, 1);
    g_autofree char *bytes = NULL;
    gsize length = 0;
    picture_write (picture, "new.tif", ORPLE_DEPTH_FLOAT, NULL);
    g_assert_true (g_file_get_contents ("new.tif", &bytes, &length, NULL));
    g_assert_true (orple_write_at (fd, (const guint8 *) bytes, length, 0));
    g_assert_no_errno (futimens (fd, (const struct timespec[]){ { 1000, 5 }, { 1000, 5 } }));

    g_autoptr (OrplePlan) plan = harness_plan ("  out: {type: load, set: {path: over.tif}}\n");
    g_autoptr (Picture) out = harness_pixels (engine, harness_raster (plan, 0, 0));
    g_assert_true (picture_has_same_bits (out, picture));
  }
  close (fd);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  write_sources ();
  g_test_add_func ("/reuse/small-window", test_small_window);
  g_test_add_func ("/reuse/one-band-is-lazy", test_one_band_is_lazy);
  g_test_add_func ("/reuse/changing-a-gain", test_changing_a_gain);
  g_test_add_func ("/reuse/preview-cost", test_preview_cost);
  g_test_add_func ("/reuse/small-budget", test_small_budget);
  g_test_add_func ("/reuse/computed-tiles-are-kept-the-second-time",
                   test_computed_tiles_are_kept_the_second_time);
  g_test_add_func ("/reuse/chain-with-many-consumers", test_chain_with_many_consumers);
  g_test_add_func ("/reuse/budget-holds", test_budget_holds);
  g_test_add_func ("/reuse/overwritten-source", test_overwritten_source);
  g_test_add_func ("/reuse/plain-file-is-not-kept", test_plain_file_is_not_kept);
  return g_test_run ();
}
