/* Whole-image work can be stopped at any moment, and the editor's matrices agree with `render`. */
#include "base/error.h"
#include "chart/camera.h"
#include "engine/render.h"
#include "support/harness.h"

#define LAND "  land: {type: ramp, set: {kind: radial, from-x: 0.4, width: 90, height: 70}}\n"

typedef struct {
  OrpleWatcher watcher;
  int patience;
} Quitter;

static gboolean
proceed (OrpleWatcher *watcher, double fraction)
{
  g_assert_true (fraction >= 0 && fraction <= 1);
  return ((Quitter *) watcher)->patience-- > 0;
}

static const OrpleRaster *
last_raster (OrplePlan *plan)
{
  const GArray *outlets = orple_plan_program (plan)->node_outputs;
  guint i = 0;
  while (!g_str_has_prefix (g_array_index (outlets, OrpleOutlet, i).name, "out."))
    i++;
  return orple_plan_raster (plan, &g_array_index (outlets, OrpleOutlet, i), 0, 0);
}

/* Each attempt is stopped later than the last, until one gets through. */
static void
test_stopping (gconstpointer nodes)
{
  g_autoptr (OrplePlan) plan = harness_plan (nodes);
  const OrpleRaster *raster = last_raster (plan);
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ .threads = 3 });
  g_autoptr (Picture) picture = picture_new ((int) raster->size.width, (int) raster->size.height,
                                             orple_raster_channels (raster));
  const OrpleView view = picture_view (picture, 0, 0);
  int patience = 0;
  for (;; patience++) {
    g_autoptr (GError) error = NULL;
    Quitter quitter = { { proceed }, patience };
    if (orple_render_into (orple_workshop (engine, &quitter.watcher), raster, &view, &error))
      break;
    g_assert_error (error, ORPLE_ERROR, ORPLE_ERROR_CANCELLED);
  }
  g_assert_cmpint (patience, >, 5);

  g_autoptr (OrplePlan) fresh = harness_plan (nodes);
  g_autoptr (OrpleEngine) alone = orple_engine_new ((OrpleEngineOptions){ .threads = 1 });
  g_autoptr (Picture) expected = harness_pixels (alone, last_raster (fresh));
  g_assert_true (picture_has_same_bits (picture, expected));
}

/* Where OpenGL would put the middle of a small spot on level land, and where `render` does. */
static void
test_matrices (void)
{
  enum { WIDTH = 300, HEIGHT = 200 };
  g_autoptr (OrplePlan) plan
    = harness_plan ("  land: {type: ramp, set: {colours: [0, 0], width: 101, height: 61}}\n"
                    "  spot: {type: shape, in: {like: land}, set: {x: 0.8, y: 0.3, radius: 0.03}}\n"
                    "  out: {type: render, in: {heights: land, texture: spot},\n"
                    "        set: {width: 300, height: 200, shading: 0, background: black}}\n");
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ .threads = 2 });
  g_autoptr (Picture) picture = harness_pixels (engine, last_raster (plan));
  OrpleVector sum = { 0 };
  for (int y = 0; y < HEIGHT; y++) {
    for (int x = 0; x < WIDTH; x++)
      sum = orple_vector_add (sum, (double) *picture_at (picture, 0, x, y),
                              (OrpleVector){ x + 0.5, y + 0.5, 1 });
  }

  const OrpleShot shot
    = orple_camera_shot (ORPLE_DEFAULT_CAMERA, (OrpleLand){ { 101, 61 } }, (double) WIDTH / HEIGHT);
  const OrpleVector seen = orple_matrix_apply (
    &shot.view,
    orple_matrix_apply (&shot.model, (OrpleVector){ 0.8 * 101 - 0.5, 0.3 * 61 - 0.5, 0 }));
  const OrpleVector clip = orple_matrix_apply (&shot.projection, seen);
  g_assert_cmpfloat_with_epsilon (sum.x / sum.z, (1 - clip.x / seen.z) * WIDTH / 2, 0.1);
  g_assert_cmpfloat_with_epsilon (sum.y / sum.z, (1 + clip.y / seen.z) * HEIGHT / 2, 0.1);
  g_assert_cmpfloat (fabs (clip.z / seen.z), <, 1);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_data_func ("/chart/stopping/render",
                        LAND "  out: {type: render, in: {heights: land, texture: land},\n"
                             "        set: {width: 130, height: 400, base: 0.1}}\n",
                        test_stopping);
  g_test_add_data_func ("/chart/stopping/contours",
                        LAND "  lines: {type: contours, in: {heights: land}}\n"
                             "  out: {type: draw, in: {image: land, lines: lines}}\n",
                        test_stopping);
  g_test_add_func ("/chart/matrices", test_matrices);
  return g_test_run ();
}
