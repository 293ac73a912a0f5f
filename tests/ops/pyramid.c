/* The pyramid nodes against the slow reference, at awkward sizes and with every kind of edge. */
#include <math.h>

#include "support/harness.h"
#include "support/reference.h"

#define TOLERANCE 1e-5

enum { EVERY_SIZE_TO = 9, N_EDGES = 3 };

static const char *const edge_names[N_EDGES] = { "mirror", "wrap-x", "wrap" };
static const Wraps edge_wraps[N_EDGES] = { { FALSE, FALSE }, { TRUE, FALSE }, { TRUE, TRUE } };

typedef double Check (int width, int height, int edge);

static void
check_all_sizes (Check *check)
{
  static const int larger[][2]
    = { { 257, 129 }, { 1, 300 }, { 1100, 3 }, { 1031, 262 }, { 64, 33 } };
  double worst = 0;
  harness_enter_folder ();

  for (int i = 0; i < EVERY_SIZE_TO * EVERY_SIZE_TO + (int) G_N_ELEMENTS (larger); i++) {
    const int past = i - EVERY_SIZE_TO * EVERY_SIZE_TO;
    const int width = past < 0 ? 1 + i % EVERY_SIZE_TO : larger[past][0];
    const int height = past < 0 ? 1 + i / EVERY_SIZE_TO : larger[past][1];
    for (int edge = 0; edge < N_EDGES; edge++) {
      const double error = check (width, height, edge);
      if (error > TOLERANCE)
        g_error ("%dx%d, %s: off by %g", width, height, edge_names[edge], error);
      worst = fmax (worst, error);
    }
  }
  g_test_message ("largest error %g", worst);
}

static Picture *
noise_in (const char *path, int width, int height, int channels)
{
  Picture *picture = picture_noise (width, height, channels);
  picture_write (picture, path, ORPLE_DEPTH_FLOAT, NULL);
  return picture;
}

static Picture *
render_with_edge (const char *nodes, int edge)
{
  g_autoptr (GString) text = g_string_new (nodes);
  g_string_replace (text, "EDGE", edge_names[edge], 0);
  return harness_render (text->str);
}

static double
check_reduce (int width, int height, int edge)
{
  g_autoptr (Picture) in = noise_in ("in.tif", width, height, 1);
  g_autoptr (Picture) expected = reference_reduce (in, edge_wraps[edge]);
  g_autoptr (Picture) out
    = render_with_edge ("  in: {type: load, set: {path: in.tif}}\n"
                        "  out: {type: reduce, in: {image: in}, set: {edge: EDGE}}\n",
                        edge);
  return picture_largest_error (out, expected);
}

static double
check_expand (int width, int height, int edge)
{
  g_autoptr (Picture) in = noise_in ("in.tif", (width + 1) / 2, (height + 1) / 2, 1);
  g_autoptr (Picture) expected = reference_expand (in, width, height, edge_wraps[edge]);
  g_autofree char *nodes
    = g_strdup_printf ("  in: {type: load, set: {path: in.tif}}\n"
                       "  like: {type: constant, set: {width: %d, height: %d}}\n"
                       "  out: {type: expand, in: {image: in, like: like}, set: {edge: EDGE}}\n",
                       width, height);
  g_autoptr (Picture) out = render_with_edge (nodes, edge);
  return picture_largest_error (out, expected);
}

static double
check_blend (int width, int height, int edge)
{
  const int levels = g_test_rand_int_range (0, 10);
  const int channels = width * height < 1000 ? 3 : 1;
  g_autoptr (Picture) a = noise_in ("a.tif", width, height, channels);
  g_autoptr (Picture) b = noise_in ("b.tif", width, height, channels);
  g_autoptr (Picture) mask = noise_in ("mask.tif", width, height, 1);
  g_autoptr (Picture) expected = reference_blend (a, b, mask, levels, edge_wraps[edge]);
  g_autofree char *nodes = g_strdup_printf (
    "  a: {type: load, set: {path: a.tif}}\n"
    "  b: {type: load, set: {path: b.tif}}\n"
    "  mask: {type: load, set: {path: mask.tif}}\n"
    "  out: {type: blend, in: {a: a, b: b, mask: mask}, set: {levels: %d, edge: EDGE}}\n",
    levels);
  g_autoptr (Picture) out = render_with_edge (nodes, edge);
  return picture_largest_error (out, expected);
}

static double
check_collapse (int width, int height, int edge)
{
  g_autoptr (Picture) in = noise_in ("in.tif", width, height, 1);
  g_autoptr (Picture) out = render_with_edge (
    "  in: {type: load, set: {path: in.tif}}\n"
    "  bands: {type: laplacian, in: {image: in}, set: {levels: 12, edge: EDGE}}\n"
    "  out: {type: collapse, in: {pyramid: bands}}\n",
    edge);
  return picture_largest_error (out, in);
}

/* Any detail at all is infinitely wrong. */
static double
check_constant (int width, int height, int edge)
{
  enum { LEVELS = 5 };
  g_autofree char *nodes
    = g_strdup_printf ("  in: {type: constant, set: {colour: 0.7, width: %d, height: %d}}\n"
                       "  out: {type: laplacian, in: {image: in}, set: {levels: %d, edge: %s}}\n",
                       width, height, LEVELS, edge_names[edge]);
  g_autoptr (OrplePlan) plan = harness_plan (nodes);
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ 0 });

  for (int band = 0; band <= LEVELS; band++) {
    g_autoptr (Picture) out = harness_pixels (engine, harness_raster (plan, 0, band));
    for (gsize i = 0; i < picture_count (out); i++) {
      if (out->samples[i] != (band < LEVELS ? 0 : 0.7F))
        return HUGE_VAL;
    }
  }
  return 0;
}

static void
test_reduce (void)
{
  check_all_sizes (check_reduce);
}
static void
test_expand (void)
{
  check_all_sizes (check_expand);
}
static void
test_blend (void)
{
  check_all_sizes (check_blend);
}
static void
test_collapse (void)
{
  check_all_sizes (check_collapse);
}
static void
test_constant (void)
{
  check_all_sizes (check_constant);
}

/* An export reduces the true image, and a preview starts from its input's preview. */
static void
test_levels_of_a_pyramid (void)
{
  harness_enter_folder ();
  g_autoptr (Picture) in = noise_in ("in.tif", 45, 30, 1);
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ 0 });
  g_autoptr (OrplePlan) plan
    = harness_plan ("  in: {type: load, set: {path: in.tif}}\n"
                    "  hard: {type: threshold, in: {image: in}}\n"
                    "  out: {type: gaussian, in: {image: hard}, set: {levels: 3}}\n");

  g_autoptr (Picture) base = harness_pixels (engine, harness_raster (plan, 0, 0));
  g_autoptr (Picture) expected = reference_reduce (base, edge_wraps[0]);
  g_autoptr (Picture) exact = harness_pixels (engine, harness_raster (plan, 0, 1));
  g_autoptr (Picture) magnified = harness_pixels (engine, harness_raster (plan, -3, 1));
  g_autoptr (Picture) preview = harness_pixels (engine, harness_raster (plan, 1, 1));
  g_assert_cmpfloat (picture_largest_error (exact, expected), <, TOLERANCE);
  g_assert_true (picture_has_same_bits (exact, magnified));
  for (gsize i = 0; i < picture_count (preview); i++)
    g_assert_true (preview->samples[i] == 0 || preview->samples[i] == 1);
}

static void
test_magnified_file (void)
{
  harness_enter_folder ();
  g_autoptr (Picture) in = noise_in ("in.tif", 13, 8, 3);
  g_autoptr (Picture) twice = reference_expand (in, 26, 16, edge_wraps[0]);
  g_autoptr (Picture) expected = reference_expand (twice, 52, 32, edge_wraps[0]);
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ 0 });
  g_autoptr (OrplePlan) plan = harness_plan ("  out: {type: load, set: {path: in.tif}}\n");
  g_autoptr (Picture) out = harness_pixels (engine, harness_raster (plan, -2, 0));
  g_assert_cmpfloat (picture_largest_error (out, expected), <, TOLERANCE);
}

/* The edge of the rectangle lies at 255.5. It stays sharp through a pyramid, however far in. */
static void
test_deep_zoom (void)
{
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ 0 });
  g_autoptr (OrplePlan) plan
    = harness_plan ("  square: {type: shape, set: {kind: rectangle, radius: 0.25, width: 1024}}\n"
                    "  bands: {type: laplacian, in: {image: square}}\n"
                    "  out: {type: collapse, in: {pyramid: bands}}\n");
  const int64_t edge = INT64_C (511) << 39;
  g_autoptr (Picture) out = harness_window (engine, harness_raster (plan, -40, 0),
                                            (OrpleRect){ edge - 2, INT64_C (500) << 40, 5, 1 });
  const float expected[] = { 0, 0, 0.5F, 1, 1 };
  for (int x = 0; x < out->width; x++)
    g_assert_cmpfloat_with_epsilon (out->samples[x], expected[x], 1e-4F);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/pyramid/reduce", test_reduce);
  g_test_add_func ("/pyramid/expand", test_expand);
  g_test_add_func ("/pyramid/blend", test_blend);
  g_test_add_func ("/pyramid/collapse-returns-the-input", test_collapse);
  g_test_add_func ("/pyramid/a-constant-has-no-detail", test_constant);
  g_test_add_func ("/pyramid/levels", test_levels_of_a_pyramid);
  g_test_add_func ("/pyramid/magnified-file", test_magnified_file);
  g_test_add_func ("/pyramid/deep-zoom", test_deep_zoom);
  return g_test_run ();
}
