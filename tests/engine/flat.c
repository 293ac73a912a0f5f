/* Skipping what is flat changes no bit. */
#include "ops/arithmetic.h"
#include "ops/warp.h"
#include "support/harness.h"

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

/* Runs each operation on the whole of its inputs, with nothing known to be flat. */
static const OrpleView *
evaluate (const OrpleRaster *raster, OrpleEngine *engine, GHashTable *done)
{
  OrpleView *out = g_hash_table_lookup (done, raster);
  if (out != NULL)
    return out;
  const OrpleRect rect = orple_rect_of_size (raster->size);
  out = g_malloc (sizeof *out + orple_view_size (raster->layout, rect));
  *out = orple_view_over ((guint8 *) (out + 1), raster->layout, rect);
  g_hash_table_insert (done, (gpointer) raster, out);
  if (raster->op == &orple_read_op) {
    g_assert_true (orple_render_into (orple_workshop (engine, NULL), raster, out, NULL));
    return out;
  }

  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  OrpleView in[ORPLE_MAX_INPUTS];
  for (int i = 0; i < raster->n_inputs; i++) {
    const OrpleView *whole = evaluate (raster->inputs[i], engine, done);
    const OrpleRect need = orple_raster_need (raster, i, rect);
    g_ptr_array_add (memory, g_malloc (orple_view_size (whole->layout, need)));
    in[i] = orple_view_over (memory->pdata[i], whole->layout, need);
    if (whole->layout.is_packed)
      orple_view_copy (whole, &in[i]);
    else
      orple_border_fill (raster->borders, raster->inputs[i]->size, whole, 1, &in[i]);
  }
  raster->op->run (raster, in, out);
  return out;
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

    g_autoptr (GHashTable) done = g_hash_table_new_full (NULL, NULL, NULL, g_free);
    const OrpleView *plain = evaluate (raster, engine, done);
    g_assert_cmpint (memcmp ((const guint8 *) skipping->samples, plain->data[0],
                             orple_view_size (plain->layout, plain->rect)),
                     ==, 0);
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
  return g_test_run ();
}
