/* Skipping what is flat changes no bit. */
#include "ops/arithmetic.h"
#include "ops/warp.h"
#include "support/harness.h"
#include "support/plain.h"

enum { WIDTH = 420, HEIGHT = 96, BLOCK_WIDTH = 140, BLOCK_HEIGHT = 48 };

static float
draw_flat (void)
{
  static const float values[] = { 0, 0, 1, 1, 1, 0.5F, -0.0F };
  return values[g_test_rand_int_range (0, G_N_ELEMENTS (values))];
}

static void
write_patchwork (const char *path, int channels, OrpleDepth depth)
{
  g_autoptr (Picture) picture = picture_noise (WIDTH, HEIGHT, channels);
  for (int block = 0; block < WIDTH / BLOCK_WIDTH * (HEIGHT / BLOCK_HEIGHT); block++) {
    const gboolean is_all_flat = g_test_rand_bit ();
    for (int c = 0; c < channels; c++) {
      const float value = draw_flat ();
      if (!is_all_flat && (c < channels - 1 || g_test_rand_int_range (0, 4) == 0))
        continue;
      for (int i = 0; i < BLOCK_WIDTH * BLOCK_HEIGHT; i++)
        *picture_at (picture, c, block / 2 * BLOCK_WIDTH + i % BLOCK_WIDTH,
                     block % 2 * BLOCK_HEIGHT + i / BLOCK_WIDTH)
          = value;
    }
  }
  picture_write (picture, path, depth, NULL);
}

static void
test_same_as_plain (gconstpointer last)
{
  harness_enter_folder ();
  g_autofree char *nodes = g_strconcat ("  a: {type: load, set: {path: a.tif}}\n"
                                        "  b: {type: load, set: {path: b.tif}}\n"
                                        "  mask: {type: load, set: {path: mask.tif}}\n"
                                        "  both: {type: load-stack, set: {files: [a.tif, b.tif]}}\n"
                                        "  out: ",
                                        last, "\n", NULL);
  for (int round = 0; round < 4; round++) {
    write_patchwork ("a.tif", 4, round % 2 == 0 ? ORPLE_DEPTH_8 : ORPLE_DEPTH_FLOAT);
    write_patchwork ("b.tif", round == 3 ? 2 : 4, ORPLE_DEPTH_16);
    write_patchwork ("mask.tif", 1, round < 2 ? ORPLE_DEPTH_8 : ORPLE_DEPTH_FLOAT);
    g_autoptr (OrplePlan) plan = harness_plan (nodes);
    g_autoptr (OrpleEngine) engine
      = orple_engine_new ((OrpleEngineOptions){ .threads = 2, .tile = { 32, 8 } });
    const OrpleRaster *raster = harness_raster (plan, 0, 0);
    g_autoptr (Picture) skipping = harness_pixels (engine, raster);

    g_autoptr (Picture) plain = plain_pixels (raster);
    g_assert_true (picture_has_same_bits (skipping, plain));
  }
}

static void
refuse_to_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  g_assert_not_reached ();
}

static void
test_unused_side_is_skipped (void)
{
  static const OrpleOp never = { "never", ORPLE_OP_POINT, .run = refuse_to_run };
  g_autoptr (OrplePlan) plan
    = harness_plan ("  out: {type: shape, set: {width: 256, radius: 5}}\n");
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ .tile = { 64, 64 } });
  const OrpleRaster *white = orple_keep (harness_raster (plan, 0, 0));
  const OrpleRaster *unused = orple_raster ((OrpleRasterSpec){ &never, .inputs = { white } });
  g_autoptr (Picture) picture = harness_pixels (engine, orple_mix (white, unused, white));
  g_assert_cmpfloat (*picture_at (picture, 0, 255, 255), ==, 1);
  g_assert_cmpuint (orple_engine_usage (engine).peak_bytes, <, sizeof (float[256][256]));
}

/* The peak, for tiles that are all kept. */
static gsize
room_for (const Picture *picture)
{
  picture_write (picture, "in.tif", ORPLE_DEPTH_FLOAT, NULL);
  g_autoptr (OrplePlan) plan = harness_plan ("  out: {type: load, set: {path: in.tif}}\n");
  g_autoptr (OrpleEngine) engine
    = orple_engine_new ((OrpleEngineOptions){ .threads = 1, .tile = { 64, 64 } });
  g_autoptr (Picture) result = harness_pixels (engine, harness_raster (plan, 0, 0));
  g_assert_true (picture_has_same_bits (result, picture));
  return orple_engine_usage (engine).peak_bytes;
}

static void
test_zeros_and_ones_take_no_room (void)
{
  enum { SIDE = 512, PLANE = sizeof (float[SIDE][SIDE]) };
  harness_enter_folder ();
  g_autoptr (Picture) picture = picture_noise (SIDE, SIDE, 2);
  for (int i = 0; i < SIDE * SIDE; i++)
    *picture_at (picture, 1, i % SIDE, i / SIDE) = 1;
  /* Both channels of the file, and the grey alone as floats. */
  g_assert_cmpfloat ((double) room_for (picture) / PLANE, <, 3.5);

  g_autoptr (Picture) blank = picture_new (SIDE, SIDE, 2);
  g_assert_cmpfloat ((double) room_for (blank) / PLANE, <, 0.5);
}

int
main (int argc, char **argv)
{
  static const char *const cases[][2] = {
    { "blend", "{type: blend, in: {a: a, b: b, mask: mask}, set: {levels: 2}}" },
    { "mosaic", "{type: mosaic, in: {images: both}, set: {levels: 2, offsets: [0, 0, 70, 9]}}" },
    { "fusion", "{type: exposure-fuse, in: {images: both}, set: {levels: 1}}" },
    { "mix", "{type: mix, in: {a: a, b: b, mask: mask}}" },
    { "over", "{type: over, in: {back: b, front: a}}" },
    { "over-masked", "{type: over, in: {back: a, front: b, opacity: mask}, set: {mode: screen}}" },
    { "levels", "{type: levels, in: {image: a}, set: {gamma: 2, black: 0.2}}" },
    { "set-alpha", "{type: set-alpha, in: {image: a, alpha: b}}" },
  };
  harness_init (&argc, &argv);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/flat/same-as-plain/", cases[i][0], NULL);
    g_test_add_data_func (path, cases[i][1], test_same_as_plain);
  }
  g_test_add_func ("/flat/unused-side-is-skipped", test_unused_side_is_skipped);
  g_test_add_func ("/flat/zeros-and-ones-take-no-room", test_zeros_and_ones_take_no_room);
  return g_test_run ();
}
