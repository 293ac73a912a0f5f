/* Strokes are parsed, printed and parsed again, and painted in a small window. */
#include "graph/strokes.h"

#include <string.h>

#include "engine/render.h"
#include "fuzz/targets.h"
#include "graph/link.h"
#include "support/picture.h"

enum { WINDOW = 8, LARGEST_AREA = 1 << 16 };

static const char painting[] = "orple: 1\n"
                               "inputs: {strokes: {type: strokes}}\n"
                               "nodes:\n"
                               "  a: {type: load, set: {path: a.png}}\n"
                               "  out: {type: paint, in: {image: a, ink: a, strokes: strokes}}\n"
                               "outputs: {result: out}\n";

/* Printing rounds, but only once. */
static void
assert_reads_back (const OrpleStroke *stroke)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *line = orple_stroke_print (stroke);
  OrpleStroke again;
  orple_stroke_parse (&again, line, &error);
  g_assert_no_error (error);
  g_assert_cmpint (again.n_dabs, ==, stroke->n_dabs);
  for (int i = 0; i < again.n_dabs; i++) {
    const OrpleDab a = stroke->dabs[i];
    const OrpleDab b = again.dabs[i];
    g_assert_cmpfloat_with_epsilon ((double) (again.x - stroke->x) + b.x, a.x, 0.126);
    g_assert_cmpfloat_with_epsilon ((double) (again.y - stroke->y) + b.y, a.y, 0.126);
    g_assert_cmpfloat_with_epsilon (b.pressure, a.pressure, 0.0051);
  }
  g_free (again.dabs);
}

static void
paint_near (OrplePlan *plan, int level, int64_t x, int64_t y)
{
  const OrpleOutlet *outlet = orple_program_find (orple_plan_program (plan), "result", NULL);
  const OrpleRaster *raster = orple_plan_raster (plan, outlet, level, 0);
  const OrpleSize size = { MIN (WINDOW, raster->size.width), MIN (WINDOW, raster->size.height) };
  g_autoptr (Picture) window
    = picture_new ((int) size.width, (int) size.height, orple_raster_channels (raster));
  const OrpleView view
    = picture_view (window, CLAMP (x - WINDOW / 2, 0, raster->size.width - size.width),
                    CLAMP (y - WINDOW / 2, 0, raster->size.height - size.height));
  g_autoptr (OrpleEngine) engine
    = orple_engine_new ((OrpleEngineOptions){ .threads = 1, .tile = { 32, 32 } });
  g_assert_true (orple_render_into (orple_workshop (engine, NULL), raster, &view, NULL));
  for (gsize i = 0; i < picture_count (window); i++)
    g_assert_true (isfinite (window->samples[i]));
}

/* Of the box round a stroke, in pixels of its level. */
static double
area_of (const OrpleStrokes *line)
{
  const OrpleReach reach = line->reach;
  return ldexp ((reach.right - reach.left) * (reach.bottom - reach.top),
                -2 * line->stroke.brush.level);
}

/* Where the finest stroke starts, and at level 0. That takes every pixel of every finer stroke. */
static void
paint (const char *text, const OrpleStroke *finest, double area)
{
  g_autoptr (OrpleGraph) graph = orple_graph_parse (painting, strlen (painting), "", ".", NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (OrpleProgram) program
    = orple_link (graph, fuzz_library (), &(OrpleSetting){ "strokes", text }, 1, 0, &error);
  g_assert_no_error (error);
  g_autoptr (OrplePlan) plan = orple_plan_new (program, NULL);
  paint_near (plan, finest->brush.level, finest->x, finest->y);
  if (area <= LARGEST_AREA)
    paint_near (plan, 0, 0, 0);
}

gboolean
fuzz_strokes (const char *input, gsize length)
{
  const OrpleStrokes *strokes = orple_strokes_parse (input);
  g_autoptr (GError) error = NULL;
  const gboolean is_sound = orple_strokes_check (strokes, &error);
  g_assert_true (is_sound == (error == NULL));

  const OrpleStroke *finest = NULL;
  double area = 0;
  for (const OrpleStrokes *line = strokes; line != NULL; line = line->before) {
    if (line->stroke.n_dabs == 0)
      continue;
    assert_reads_back (&line->stroke);
    area += area_of (line);
    if (finest == NULL || line->stroke.brush.level < finest->brush.level)
      finest = &line->stroke;
  }
  if (is_sound && finest != NULL)
    paint (input, finest, area);
  orple_strokes_unref (strokes);
  return is_sound;
}
