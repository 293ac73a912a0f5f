#include "preview/painter.h"
#include "nodes/registry.h"
#include "preview/covers.h"
#include "support/harness.h"

typedef struct {
  OrpleEngine *engine;
  OrplePainter *painter;
  GPtrArray *patches; /* that came before the view was refined */
  GArray *panels;
  GHashTable *facts, *thumbnails;
  GPtrArray *landscapes;
  OrpleOverlay *overlay;
  char *message;
  gboolean is_refined, has_progressed;
} Watcher;

static void
on_news (Watcher *watcher, const OrpleNews *news)
{
  if (news->kind == ORPLE_NEWS_PANELS) {
    g_clear_pointer (&watcher->panels, g_array_unref);
    watcher->panels = g_array_ref (news->panels);
    g_ptr_array_set_size (watcher->patches, 0);
    g_free (watcher->message);
    watcher->message = g_strdup (news->message);
  } else if (news->kind == ORPLE_NEWS_FACTS) {
    g_clear_pointer (&watcher->facts, g_hash_table_unref);
    watcher->facts = g_hash_table_ref (news->facts);
  } else if (news->kind == ORPLE_NEWS_PATCH && !watcher->is_refined) {
    g_ptr_array_add (watcher->patches, orple_patch_ref (news->patch));
  } else if (news->kind == ORPLE_NEWS_LANDSCAPE) {
    g_ptr_array_add (watcher->landscapes, orple_landscape_ref (news->landscape));
  } else if (news->kind == ORPLE_NEWS_OVERLAY && news->overlay != NULL) {
    g_clear_pointer (&watcher->overlay, orple_overlay_unref);
    watcher->overlay = orple_overlay_ref (news->overlay);
  } else if (news->kind == ORPLE_NEWS_THUMBNAIL && news->patch != NULL) {
    g_hash_table_add (watcher->thumbnails, g_strdup (news->name));
  }
  watcher->has_progressed |= news->kind == ORPLE_NEWS_PROGRESS;
  watcher->is_refined |= news->kind == ORPLE_NEWS_REFINED;
}

static Watcher *
watcher_new (const char *text, gboolean makes_thumbnails)
{
  Watcher *watcher = g_new0 (Watcher, 1);
  watcher->engine = orple_painter_engine_new ();
  watcher->painter = orple_painter_new (watcher->engine, makes_thumbnails);
  watcher->patches = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_patch_unref);
  watcher->landscapes = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_landscape_unref);
  watcher->thumbnails = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_signal_connect_swapped (watcher->painter, "news", G_CALLBACK (on_news), watcher);
  orple_painter_set_scene (watcher->painter, &(OrpleSceneOrder){ text, "g.orple", ".", "" });
  return watcher;
}

static void
watcher_free (Watcher *watcher)
{
  g_object_unref (watcher->painter);
  orple_engine_free (watcher->engine);
  g_ptr_array_unref (watcher->patches);
  g_clear_pointer (&watcher->panels, g_array_unref);
  g_clear_pointer (&watcher->facts, g_hash_table_unref);
  g_hash_table_unref (watcher->thumbnails);
  g_ptr_array_unref (watcher->landscapes);
  g_clear_pointer (&watcher->overlay, orple_overlay_unref);
  g_free (watcher->message);
  g_free (watcher);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Watcher, watcher_free)

static void
look (Watcher *watcher, OrpleViewOrder order)
{
  watcher->is_refined = FALSE;
  orple_painter_set_view (watcher->painter, &order);
  while (!watcher->is_refined)
    g_main_context_iteration (NULL, TRUE);
}

static OrpleViewOrder
fitted (const char *source)
{
  return (
    OrpleViewOrder){ { source }, ORPLE_ALL_BANDS, { .width = 400, .height = 300 }, .fits = TRUE };
}

static const OrplePatch *
last_patch (const Watcher *watcher)
{
  g_assert_cmpuint (watcher->patches->len, >, 0);
  return g_ptr_array_index (watcher->patches, watcher->patches->len - 1);
}

/* Of an image that could never be computed whole. */
static void
test_only_what_is_visible (void)
{
  static const double zooms[] = { 1.0 / 64, 0.3, 1, 4096 };
  static const int levels[] = { 6, 1, 0, -12 };
  for (gsize i = 0; i < G_N_ELEMENTS (zooms); i++) {
    g_autoptr (Watcher) watcher
      = watcher_new ("orple: 1\nnodes: {big: {type: shape, set: {width: 60000}}}", FALSE);
    const OrpleFlatCamera camera = { { 30000, 30000 }, zooms[i], 400, 300 };
    look (watcher, (OrpleViewOrder){ { "big" }, ORPLE_ALL_BANDS, camera, .magnifies = TRUE });

    double area = 0;
    for (guint j = 0; j < watcher->patches->len; j++) {
      const OrplePatch *patch = g_ptr_array_index (watcher->patches, j);
      const OrpleBox seen = orple_box_intersect (patch->clip, orple_camera_view (&camera));
      g_assert_cmpint (patch->id.level, ==, levels[i]);
      g_assert_true (seen.width >= 0 && seen.height >= 0);
      area += seen.width * seen.height * zooms[i] * zooms[i];
    }
    g_assert_cmpfloat_with_epsilon (area, 400 * 300, 1);
  }
}

/* The first view would take hours. */
static void
test_stale_work_is_dropped (void)
{
  g_autoptr (Watcher) watcher
    = watcher_new ("orple: 1\nnodes:\n  big: {type: shape, set: {width: 60000}}\n  bands: {type: "
                   "laplacian, in: {image: big}}\n"
                   "  slow: {type: collapse, in: {pyramid: bands}}\n  grey: {type: constant}",
                   FALSE);
  orple_painter_set_view (
    watcher->painter,
    &(OrpleViewOrder){ { "slow" }, ORPLE_ALL_BANDS, { { 900, 900 }, 1, 400, 300 } });
  while (watcher->panels == NULL)
    g_main_context_iteration (NULL, TRUE);
  g_assert_false (watcher->is_refined);
  look (watcher, fitted ("grey"));
  g_assert_cmpint (g_array_index (watcher->panels, OrplePanel, 0).size.width, <, 60000);
}

static void
test_zero_is_mid_grey (void)
{
  g_autoptr (Watcher) watcher
    = watcher_new ("orple: 1\nnodes:\n  flat: {type: constant, set: {colour: red, width: 64}}\n"
                   "  bands: {type: laplacian, in: {image: flat}, set: {levels: 3}}",
                   FALSE);
  OrpleViewOrder order = fitted ("bands");
  look (watcher, order);
  g_assert_cmpuint (watcher->panels->len, ==, 4);
  g_assert_cmphex (((const OrplePatch *) g_ptr_array_index (watcher->patches, 0))->argb[0], ==,
                   0xff808080);
  g_assert_cmphex (last_patch (watcher)->argb[0], ==, 0xffff0000);

  order.band = 1;
  look (watcher, order);
  g_assert_cmpuint (watcher->panels->len, ==, 1);
  g_assert_cmpint (last_patch (watcher)->width, ==, 32);
}

static void
test_channels_and_exposure (void)
{
  g_autoptr (Watcher) watcher = watcher_new (
    "orple: 1\nnodes:\n  flat: {type: constant, set: {colour: [0.2, 0.4, 0.1], width: 8}}\n"
    "  heights: {type: ramp, set: {colours: [100, 900], width: 8}}",
    FALSE);
  OrpleViewOrder order = fitted ("flat");
  order.channel = ORPLE_SHOW_GREEN;
  order.exposure = 1;
  look (watcher, order);
  g_assert_cmphex (last_patch (watcher)->argb[0], ==, 0xffcccccc);

  order = fitted ("heights");
  order.finds_range = TRUE;
  look (watcher, order);
  g_assert_cmphex (last_patch (watcher)->argb[0], ==, 0xff000000);
  g_assert_cmphex (last_patch (watcher)->argb[7], ==, 0xffffffff);
}

static void
test_faults_stay_with_their_node (void)
{
  g_autoptr (Watcher) watcher
    = watcher_new ("orple: 1\nnodes:\n  gone: {type: load, set: {path: gone.png}}\n"
                   "  soft: {type: blur, in: {image: gone}}\n  disc: {type: shape}",
                   FALSE);
  look (watcher, fitted ("soft"));
  assert_contains (watcher->message, "gone.png");
  assert_contains (((const OrpleCardFacts *) g_hash_table_lookup (watcher->facts, "gone"))->error,
                   "No such file");
  g_assert_null (((const OrpleCardFacts *) g_hash_table_lookup (watcher->facts, "soft"))->error);
  look (watcher, fitted ("disc"));
  g_assert_null (watcher->message);
}

static void
test_each_preset_has_a_cover (void)
{
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_auto (GStrv) names = orple_library_preset_names (library);
  g_autofree char *text = orple_covers_graph (library);
  g_autoptr (Watcher) watcher = watcher_new (text, TRUE);
  while (watcher->facts == NULL)
    g_main_context_iteration (NULL, TRUE);

  for (char **name = names; *name != NULL; name++) {
    const OrpleCardFacts *facts = g_hash_table_lookup (watcher->facts, *name);
    g_assert_cmpstr (facts->error, ==, NULL);
    g_assert_true (facts->has_pixels);
    while (!g_hash_table_contains (watcher->thumbnails, *name))
      g_main_context_iteration (NULL, TRUE);
  }
}

/* No frame can keep a deadline of a nanosecond, and any can keep one of an hour. */
static void
test_playing_drops_to_coarser_levels (void)
{
  static const char text[]
    = "orple: 1\nnodes: {film: {type: beach, set: {width: 376, height: 200}}}";
  static const struct {
    double deadline;
    int n_frames, level;
  } stages[] = { { 3600, 2, 0 }, { 1e-9, 3, 1 }, { 1e-9, 6, 3 }, { 0, 1, 0 }, { 3600, 9, 2 } };
  g_autoptr (Watcher) watcher = watcher_new (text, FALSE);
  look (watcher, fitted ("film"));

  int frame = 0;
  for (gsize i = 0; i < G_N_ELEMENTS (stages); i++) {
    for (int j = 0; j < stages[i].n_frames; j++) {
      const uint64_t before = last_patch (watcher)->id.content;
      watcher->is_refined = FALSE;
      orple_painter_set_scene (watcher->painter, &(OrpleSceneOrder){ text, "g.orple", ".", "",
                                                                     ++frame, stages[i].deadline });
      while (!watcher->is_refined)
        g_main_context_iteration (NULL, TRUE);
      g_assert_cmpuint (last_patch (watcher)->id.content, !=, before);
    }
    g_assert_cmpint (last_patch (watcher)->id.level, ==, stages[i].level);
  }
}

static void
test_heights_get_their_range (void)
{
  harness_enter_folder ();
  harness_write ("h.asc", "ncols 3\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n300 350 500\n");
  g_autoptr (Watcher) watcher
    = watcher_new ("orple: 1\nnodes: {h: {type: load, set: {path: h.asc}}}", FALSE);
  OrpleViewOrder order = fitted ("h");
  look (watcher, order);
  g_assert_cmpmem (last_patch (watcher)->argb, 3 * sizeof (guint32),
                   ((guint32[]){ 0xff000000, 0xff404040, 0xffffffff }), 3 * sizeof (guint32));
  order.leaves_heights = TRUE;
  look (watcher, order);
  g_assert_cmphex (last_patch (watcher)->argb[0], ==, 0xffffffff);
}

/* A ramp over 1025 pixels rises by 1/1024 of its range from each to the next. */
static void
test_land_comes_coarse_first (void)
{
  g_autoptr (Watcher) watcher = watcher_new (
    "orple: 1\nnodes: {h: {type: ramp, set: {colours: [100, 900], width: 1025, height: 40}}}",
    FALSE);
  OrpleViewOrder order = fitted ("h");
  order.landscape_side = 513;
  look (watcher, order);
  look (watcher, order);
  order.landscape_side = 2049;
  look (watcher, order);

  static const int levels[] = { 3, 1, 0 };
  g_assert_cmpuint (watcher->patches->len, ==, 0);
  g_assert_cmpuint (watcher->landscapes->len, ==, G_N_ELEMENTS (levels));
  for (guint i = 0; i < G_N_ELEMENTS (levels); i++) {
    const OrpleLandscape *landscape = g_ptr_array_index (watcher->landscapes, i);
    const float *middle = landscape->surface + landscape->width / 2 * ORPLE_SURFACE_CHANNELS;
    g_assert_cmpint (landscape->level, ==, levels[i]);
    g_assert_cmpfloat_with_epsilon (orple_landscape_height (landscape, 0.25, 1), 300, 1);
    g_assert_cmpfloat_with_epsilon ((double) middle[1], 1.0 / 1024, 2e-5);
  }
}

/* The grid rises by 8 m in each cell of 30 m, and so does any part of it at any level. */
static void
test_land_in_view_keeps_its_proportions (void)
{
  g_autoptr (GString) grid
    = g_string_new ("ncols 40\nnrows 40\nxllcenter 1000\nyllcenter 0\ncellsize 30\n");
  for (int i = 0; i < 40 * 40; i++)
    g_string_append_printf (grid, "%d ", i % 40 * 8);
  harness_enter_folder ();
  harness_write ("h.asc", grid->str);
  g_autoptr (Watcher) watcher
    = watcher_new ("orple: 1\nnodes: {h: {type: load, set: {path: h.asc}}}", FALSE);
  look (watcher, (OrpleViewOrder){ { "h" },
                                   ORPLE_ALL_BANDS,
                                   { { 20.5, 20.5 }, 64, 256, 128 },
                                   .magnifies = TRUE,
                                   .landscape_side = 513,
                                   .keeps_patches = TRUE });

  const OrpleLandscape *part
    = g_ptr_array_index (watcher->landscapes, watcher->landscapes->len - 1);
  g_assert_cmpint (last_patch (watcher)->id.level, ==, -6);
  g_assert_cmpint (part->width, ==, 257);
  g_assert_cmpint (part->height, ==, 129);
  g_assert_cmpfloat (part->land.geo.x, ==, 1000 + 18 * 30);
  g_assert_cmpfloat (part->land.geo.dx, ==, 30.0 / 64);
  g_assert_cmpfloat_with_epsilon (part->land.low, 18 * 8, 1e-3);
  g_assert_cmpfloat_with_epsilon (part->land.high, 22 * 8, 1e-3);
}

static const char survey[]
  = "orple: 1\nnodes:\n  wells: {type: load-points, set: {path: wells.csv}}\n"
    "  fault: {type: sketch, set: {lines: [[-1e9, 30.25, 1e9, 30.25]]}}\n"
    "  land: {type: relax, in: {points: wells, tears: fault}, set: {cell: 1, solver: jacobi, "
    "iterations: 2}}\n"
    "  curves: {type: contours, in: {heights: land}}\n"
    "  map: {type: draw, in: {image: land, lines: curves}}\n"
    "  view: {type: render, in: {heights: land}, set: {width: 41, height: 41}}\n";

static void
test_marks_lie_over_their_map (void)
{
  enum { ZOOM = 4, SIDE = 41 * ZOOM };
  harness_enter_folder ();
  harness_write ("wells.csv", "x,y,z\n0,0,1\n40,40,5\n10,5,9\n30,35,2\n");
  g_autoptr (Watcher) watcher = watcher_new (survey, FALSE);
  look (watcher, fitted ("map"));
  g_assert_cmpstr (watcher->overlay->breakable, ==, "land");
  g_assert_cmpuint (orple_overlay_count (watcher->overlay, ORPLE_MARK_LINE), ==, 0);

  const OrpleFlatCamera camera = { { 20.5, 20.5 }, ZOOM, SIDE, SIDE };
  g_autofree guint32 *pixels = orple_overlay_draw (watcher->overlay, &camera, 1);
  g_assert_cmphex (pixels[(35 * ZOOM + 2) * SIDE + 10 * ZOOM + 2], ==,
                   0xff000000 | orple_mark_colour (ORPLE_MARK_POINT));
  for (int x = 0; x < SIDE; x++) {
    g_assert_cmphex (pixels[41 * SIDE + x], ==, 0xff000000 | orple_mark_colour (ORPLE_MARK_TEAR));
    g_assert_cmphex (pixels[44 * SIDE + x], ==, 0);
  }

  const OrpleCardFacts *facts = NULL;
  while ((facts = g_hash_table_lookup (watcher->facts, "land"))->warnings == NULL)
    g_main_context_iteration (NULL, TRUE);
  assert_contains (facts->warnings, "2 iterations");

  look (watcher, fitted ("view"));
  g_assert_null (watcher->overlay->breakable);
  g_assert_cmpuint (watcher->overlay->marks->len, ==, 0);
}

/* The first solve would take an hour. */
static void
test_an_edit_cancels_a_solve (void)
{
  harness_enter_folder ();
  harness_write ("wells.csv", "x,y,z\n0,0,1\n400,400,5\n100,50,9\n300,350,2\n");
  g_autoptr (GString) slow = g_string_new (survey);
  g_string_replace (slow, "iterations: 2", "iterations: 500000", 1);
  g_autoptr (Watcher) watcher = watcher_new (slow->str, FALSE);
  orple_painter_set_view (watcher->painter, (OrpleViewOrder[]){ fitted ("land") });
  while (!watcher->has_progressed)
    g_main_context_iteration (NULL, TRUE);
  g_assert_false (watcher->is_refined);
  g_assert_nonnull (watcher->overlay);

  orple_painter_set_scene (
    watcher->painter,
    &(OrpleSceneOrder){ "orple: 1\nnodes: {land: {type: constant}}", "g.orple", ".", "" });
  while (!watcher->is_refined)
    g_main_context_iteration (NULL, TRUE);
  g_assert_cmpuint (watcher->overlay->marks->len, ==, 0);
}

static void
test_a_stroke_spares_other_patches (void)
{
  static const char before[] = "orple: 1\nnodes: {canvas: {type: paint, set: {width: 512}}, "
                               "dark: {type: invert, in: {image: canvas}}}";
  g_autoptr (Watcher) watcher = watcher_new (before, FALSE);
  look (watcher, (OrpleViewOrder){ { "dark" }, ORPLE_ALL_BANDS, { { 256, 256 }, 1, 500, 500 } });

  g_autoptr (GString) after = g_string_new (before);
  g_string_replace (after, "512", "512, strokes: 'colour=0 at 400,100'", 1);
  watcher->is_refined = FALSE;
  orple_painter_set_scene (watcher->painter, &(OrpleSceneOrder){ after->str, "g.orple", ".", "" });
  while (!watcher->is_refined)
    g_main_context_iteration (NULL, TRUE);

  int n_spared = 0;
  for (guint i = 0; i < watcher->patches->len; i++) {
    const OrplePatch *patch = g_ptr_array_index (watcher->patches, i);
    double values[ORPLE_MAX_PLANES];
    g_assert_cmpuint (patch->id.content, ==,
                      g_array_index (watcher->panels, OrplePanel, 0).content);
    n_spared += patch->owner != patch;
    if (patch->id.level == 0 && orple_patch_probe (patch, (OrplePoint){ 400, 100 }, values) > 0)
      g_assert_cmpfloat (values[0], ==, 1);
  }
  g_assert_cmpint (n_spared, ==, 3);
}

static void
test_thumbnails_wait_for_the_brush (void)
{
  static const char text[] = "orple: 1\nnodes: {canvas: {type: paint, set: {width: 512}}}";
  g_autoptr (Watcher) watcher = watcher_new ("orple: 1", TRUE);
  OrpleViewOrder order = fitted ("canvas");
  order.is_steady = TRUE;
  look (watcher, order);

  watcher->is_refined = FALSE;
  orple_painter_set_scene (watcher->painter, &(OrpleSceneOrder){ text, "g.orple", ".", "" });
  while (!watcher->is_refined)
    g_main_context_iteration (NULL, TRUE);
  /* An order would cancel the thumbnail, so it is given time instead. */
  g_usleep (G_USEC_PER_SEC / 5);
  look (watcher, order);
  g_assert_cmpuint (g_hash_table_size (watcher->thumbnails), ==, 0);

  look (watcher, fitted ("canvas"));
  while (!g_hash_table_contains (watcher->thumbnails, "canvas"))
    g_main_context_iteration (NULL, TRUE);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/painter/only-what-is-visible", test_only_what_is_visible);
  g_test_add_func ("/painter/stale-work-is-dropped", test_stale_work_is_dropped);
  g_test_add_func ("/painter/zero-is-mid-grey", test_zero_is_mid_grey);
  g_test_add_func ("/painter/channels-and-exposure", test_channels_and_exposure);
  g_test_add_func ("/painter/faults-stay-with-their-node", test_faults_stay_with_their_node);
  g_test_add_func ("/painter/each-preset-has-a-cover", test_each_preset_has_a_cover);
  g_test_add_func ("/painter/playing-drops-to-coarser-levels",
                   test_playing_drops_to_coarser_levels);
  g_test_add_func ("/painter/heights-get-their-range", test_heights_get_their_range);
  g_test_add_func ("/painter/land-comes-coarse-first", test_land_comes_coarse_first);
  g_test_add_func ("/painter/land-in-view", test_land_in_view_keeps_its_proportions);
  g_test_add_func ("/painter/marks-lie-over-their-map", test_marks_lie_over_their_map);
  g_test_add_func ("/painter/an-edit-cancels-a-solve", test_an_edit_cancels_a_solve);
  g_test_add_func ("/painter/a-stroke-spares-other-patches", test_a_stroke_spares_other_patches);
  g_test_add_func ("/painter/thumbnails-wait-for-the-brush", test_thumbnails_wait_for_the_brush);
  return g_test_run ();
}
