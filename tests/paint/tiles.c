/* What a stroke computes, and that no order of asking changes a pixel. */
#include "engine/region.h"
#include "graph/strokes.h"
#include "support/harness.h"

enum { SIDE = 256, TILE = 32, N_TILES = (SIDE / TILE) * (SIDE / TILE) };

/* All strokes pass near this place, so that there is something to see at any level. */
#define CENTRE_X 100.3
#define CENTRE_Y 77.8

static OrpleEngine *
new_engine (void)
{
  return orple_engine_new ((OrpleEngineOptions){ .threads = 3, .tile = { TILE, TILE } });
}

/* `strokes` are items of a list. The painting is called "paint" if there are nodes after it. */
static OrplePlan *
plan_of (const char *strokes, const char *after)
{
  g_autofree char *nodes = g_strdup_printf (
    "  ground: {type: stripes, set: {width: %d, period: 21}}\n"
    "  grain: {type: rock, set: {width: 37, height: 22, period: 8}}\n"
    "  ink: {type: colour-ramp, in: {image: grain}, set: {colours: ['#40a0ff40', red]}}\n"
    "  %s: {type: paint, in: {image: ground, ink: ink}, set: {strokes: [%s]}}\n%s",
    SIDE, after != NULL ? "paint" : "out", strokes, after != NULL ? after : "");
  OrplePlan *plan = harness_plan (nodes);
  g_assert_cmpuint (orple_plan_program (plan)->faults->len, ==, 0);
  return plan;
}

static const int levels[] = { 3, 1, 0, -1, -4, -7, -38, -40 };

static int
draw_level (void)
{
  return levels[g_test_rand_int_range (0, G_N_ELEMENTS (levels))];
}

static void
append_random_stroke (GString *strokes)
{
  static const char *const brushes[] = {
    "rock=1",      "rock=0.5 squares=0.5 base=0",  "colour=#ff000080",       "image=1",
    "tool=eraser", "image=0.5 stripes=0.5 base=0", "sawtooth=1 opacity=0.5", "tool=smooth",
  };
  const int level = draw_level ();
  g_string_append_printf (
    strokes, "'%s level=%d size=%d softness=0.%d at %" G_GINT64_FORMAT ",%" G_GINT64_FORMAT " by",
    brushes[g_test_rand_int_range (0, G_N_ELEMENTS (brushes))], level,
    g_test_rand_int_range (1, 40), g_test_rand_bit () * g_test_rand_int_range (0, 10),
    (int64_t) ldexp (CENTRE_X, -level) + g_test_rand_int_range (-30, 30),
    (int64_t) ldexp (CENTRE_Y, -level) + g_test_rand_int_range (-30, 30));
  for (int i = g_test_rand_int_range (0, 4); i > 0; i--)
    g_string_append_printf (strokes, " %d.5,%d,%s", g_test_rand_int_range (-25, 25),
                            g_test_rand_int_range (-25, 25), g_test_rand_bit () ? "1" : "0.6");
  g_string_append (strokes, "', ");
}

static Picture *
look (OrpleEngine *engine, OrplePlan *plan, int level)
{
  const OrpleRaster *raster = harness_raster (plan, level, 0);
  const OrpleRect rect
    = { (int64_t) ldexp (CENTRE_X, -level) - 40, (int64_t) ldexp (CENTRE_Y, -level) - 30, 80, 60 };
  return harness_window (engine, raster,
                         orple_rect_intersect (rect, orple_rect_of_size (raster->size)));
}

static void
assert_same_as_fresh (OrpleEngine *engine, OrplePlan *plan, int level, OrpleEngineOptions options)
{
  g_autoptr (OrpleEngine) fresh = orple_engine_new (options);
  g_autoptr (Picture) expected = look (fresh, plan, level);
  g_autoptr (Picture) seen = look (engine, plan, level);
  g_assert_true (picture_has_same_bits (seen, expected));
}

/* One engine follows a painter who zooms about and undoes. A new one knows nothing of that. */
static void
test_any_route (gconstpointer after)
{
  enum { N_STEPS = 40 };
  g_autoptr (OrpleEngine) engine = new_engine ();
  g_autoptr (GString) strokes = g_string_new (NULL);
  for (int step = 1; step <= N_STEPS; step++) {
    const gsize before = strokes->len;
    append_random_stroke (strokes);
    g_autoptr (OrplePlan) plan = plan_of (strokes->str, after);
    picture_free (look (engine, plan, draw_level ()));
    if (step % 5 == 0)
      assert_same_as_fresh (engine, plan, draw_level (),
                            (OrpleEngineOptions){ .threads = 1, .tile = { 48, 20 } });
    if (g_test_rand_int_range (0, 5) == 0)
      g_string_truncate (strokes, before);
  }
}

static void
test_no_cache (void)
{
  g_autoptr (OrpleEngine) engine = new_engine ();
  g_autoptr (GString) strokes = g_string_new (NULL);
  for (int i = 0; i < 12; i++)
    append_random_stroke (strokes);
  g_autoptr (OrplePlan) plan = plan_of (strokes->str, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (levels); i++)
    assert_same_as_fresh (engine, plan, levels[i],
                          (OrpleEngineOptions){ .threads = 2, .tile = { 23, 17 }, .memory = 1 });
}

static int64_t
tiles_after (OrpleEngine *engine, const char *strokes, const char *after, const char *step)
{
  g_autoptr (OrplePlan) plan = plan_of (strokes, after);
  picture_free (harness_pixels (engine, harness_raster (plan, 0, 0)));
  return harness_count_tiles (plan, step);
}

#define WIDE "'size=150 rock=1 opacity=0.9 at 0,0 255,255 0,255 255,0', "
#define DOT "'size=10 at 48,48', "

static void
test_touched_tiles (void)
{
  g_autoptr (OrpleEngine) engine = new_engine ();
  g_assert_cmpint (tiles_after (engine, "", NULL, "paint"), ==, N_TILES);
  g_assert_cmpint (tiles_after (engine, DOT, NULL, "paint"), ==, 1);
  tiles_after (engine, WIDE, NULL, NULL);
  g_assert_cmpint (tiles_after (engine, WIDE DOT, NULL, NULL), ==, 1);
  g_assert_cmpint (tiles_after (engine, WIDE, NULL, NULL), ==, 0);

  /* A thin diagonal spares most of its bounds, and as it grows, what it has drawn. */
  g_assert_cmpint (tiles_after (engine, WIDE "'size=8 at 16,16 112,112'", NULL, NULL), ==, 4 + 6);
  g_assert_cmpint (tiles_after (engine, WIDE "'size=8 at 16,16 112,112 144,112'", NULL, NULL), ==,
                   2);

  /* A stroke at level -6 is drawn there, and carried up through a few tiles of each level. */
  g_assert_cmpint (tiles_after (engine, WIDE "'level=-6 size=8 at 2730,2730'", NULL, "paint"), <=,
                   3 * 7);
}

static void
test_downstream (void)
{
  static const char nodes[] = "  dark: {type: invert, in: {image: paint}}\n"
                              "  half: {type: reduce, in: {image: dark}}\n"
                              "  out: {type: paint, in: {image: half}}\n";
  g_autoptr (OrpleEngine) engine = new_engine ();
  g_assert_cmpint (tiles_after (engine, WIDE, nodes, "reduce"), ==, N_TILES / 4);
  g_assert_cmpint (tiles_after (engine, WIDE DOT, nodes, "reduce"), ==, 1);
  g_assert_cmpint (tiles_after (engine, WIDE "'level=-6 at 2730,2730'", nodes, "reduce"), ==, 1);
  g_assert_cmpint (tiles_after (engine, WIDE "'size=10 at 64,48'", nodes, "reduce"), ==, 2);
  g_assert_cmpint (tiles_after (engine, WIDE "'size=10 at 176,48'", nodes, "paint"), ==, 1 + 1);
}

/* Only the new stroke is drawn, over the tile from before it. */
static void
test_many_strokes (void)
{
  enum { N_STROKES = 500 };
  g_autoptr (OrpleEngine) engine = new_engine ();
  g_autoptr (GString) strokes = g_string_new (NULL);
  for (int i = 0; i < N_STROKES; i++)
    g_string_append_printf (strokes, "'size=8 opacity=0.1 at %d,%d', ", 40 + i % 16, 40 + i % 13);
  g_assert_cmpint (tiles_after (engine, strokes->str, NULL, "paint"), >, N_TILES + 5);
  g_assert_cmpint (tiles_after (engine, g_string_append (strokes, DOT)->str, NULL, NULL), ==, 1);
}

/* Two paintings that swap roles share all else. */
static void
test_keys_tell_roles (void)
{
  static const char *const wirings[]
    = { "a: paint, b: other, mask: paint", "a: paint, b: other, mask: other",
        "a: other, b: paint, mask: paint" };
  OrpleKey keys[G_N_ELEMENTS (wirings)];
  for (gsize i = 0; i < G_N_ELEMENTS (wirings); i++) {
    g_autofree char *after = g_strdup_printf (
      "  other: {type: paint, in: {image: ground, ink: ink}, set: {strokes: 'at 40,40'}}\n"
      "  out: {type: mix, in: {%s}}\n",
      wirings[i]);
    g_autoptr (OrplePlan) plan = plan_of (DOT, after);
    keys[i] = orple_raster_key_within (harness_raster (plan, 0, 0), (OrpleRect){ 32, 32, 32, 32 });
    for (gsize j = 0; j < i; j++)
      g_assert_false (orple_key_equal (&keys[i], &keys[j]));
  }
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_data_func ("/paint/any-route/alone", NULL, test_any_route);
  g_test_add_data_func ("/paint/any-route/downstream",
                        "  moved: {type: flip, in: {image: paint}}\n"
                        "  both: {type: mix, in: {a: paint, b: moved}, set: {mask: 0.7}}\n"
                        "  out: {type: paint, in: {image: both}, set: {strokes: "
                        "['level=-1 opacity=0.5 at 190,150 230,160', 'opacity=0.3 at 100,70']}}\n",
                        test_any_route);
  g_test_add_func ("/paint/no-cache", test_no_cache);
  g_test_add_func ("/paint/touched-tiles", test_touched_tiles);
  g_test_add_func ("/paint/downstream", test_downstream);
  g_test_add_func ("/paint/many-strokes", test_many_strokes);
  g_test_add_func ("/paint/keys-tell-roles", test_keys_tell_roles);
  return g_test_run ();
}
