/* bench-paint GRAPH: the graph has a paint node called "canvas". Prints lines of a name and
 * seconds.
 *
 *   "N open"     the first view of about N strokes, 1600 x 1000 at level 0
 *   "N stroke"   from adding one more, as the editor does, until that view is refined
 *   "N level K"  a view at that level, with nothing in the cache */
#include "edit/paint.h"

#include <stdio.h>

#include "edit/document.h"
#include "nodes/registry.h"
#include "preview/painter.h"

enum { WIDTH = 1600, HEIGHT = 1000, N_DABS = 30, N_TIMED = 41 };

typedef struct {
  OrpleLibrary *library;
  OrpleDocument *document;
  OrpleEngine *engine;
  OrplePainter *painter;
  gboolean is_refined;
} Studio;

static void
on_news (Studio *studio, const OrpleNews *news)
{
  if (news->message != NULL)
    g_error ("%s", news->message);
  studio->is_refined |= news->kind == ORPLE_NEWS_REFINED;
}

static void
set_up (Studio *studio)
{
  studio->engine = orple_painter_engine_new ();
  studio->painter = orple_painter_new (studio->engine, TRUE);
  g_signal_connect_swapped (studio->painter, "news", G_CALLBACK (on_news), studio);
}

static void
tear_down (Studio *studio)
{
  g_object_unref (studio->painter);
  orple_engine_free (studio->engine);
}

/* A view is ordered once. The painter then answers each new scene once. */
static void
show (Studio *studio, const OrpleFlatCamera *camera)
{
  const OrpleGraph *graph = orple_document_graph (studio->document);
  OrpleSceneOrder order = { NULL, graph->path, graph->folder, "" };
  order.text = orple_document_brief (studio->document, &order.strokes);
  studio->is_refined = FALSE;
  if (camera != NULL)
    orple_painter_set_view (
      studio->painter,
      &(OrpleViewOrder){ { "canvas" }, ORPLE_ALL_BANDS, *camera, .magnifies = TRUE });
  orple_painter_set_scene (studio->painter, &order);
  while (!studio->is_refined)
    g_main_context_iteration (NULL, TRUE);
}

/* A wandering line of translucent, coloured rock and squares. */
static void
add_stroke (Studio *studio, GRand *random)
{
  OrpleDab dabs[N_DABS] = { { .pressure = 1 } };
  OrpleStroke stroke = { .x = g_rand_int_range (random, 0, WIDTH),
                         .y = g_rand_int_range (random, 0, HEIGHT),
                         N_DABS,
                         dabs };
  orple_paintbrush_parse (
    &stroke.brush, "size=40 softness=0.3 opacity=0.7 colour=#e0b080 rock=0.7 squares=0.3", NULL);
  double angle = g_rand_double_range (random, 0, 2 * G_PI);
  for (int i = 1; i < N_DABS; i++) {
    angle += g_rand_double_range (random, -0.3, 0.3);
    dabs[i] = (OrpleDab){ dabs[i - 1].x + 8 * cos (angle), dabs[i - 1].y + 8 * sin (angle), 1 };
  }

  g_autoptr (OrpleDiagram) diagram
    = orple_diagram_new (orple_document_graph (studio->document), studio->library);
  g_autoptr (OrpleEdit) edit = orple_edit_new (diagram);
  if (!orple_edit_add_stroke (edit, "canvas", &stroke, FALSE, NULL)
      || !orple_document_commit (studio->document, edit, NULL, NULL))
    g_error ("a stroke was refused");
}

static double
seconds_since (gint64 start)
{
  return (double) (g_get_monotonic_time () - start) / G_USEC_PER_SEC;
}

static void
time_levels (Studio *studio, int middle)
{
  enum { N_PLACES = 7 };
  for (int place = 1; place <= N_PLACES; place++) {
    for (int level = -4; level >= -40; level -= 36) {
      set_up (studio);
      const gint64 start = g_get_monotonic_time ();
      show (studio, &(OrpleFlatCamera){
                      { place * 197.3, place * 121.7 }, ldexp (1, -level), WIDTH, HEIGHT });
      printf ("%d level %d %f\n", middle, level, seconds_since (start));
      tear_down (studio);
    }
  }
}

/* The same strokes are timed after few and after many. */
static void
time_strokes (Studio *studio, int middle)
{
  enum { REST_MICROSECONDS = 50000 };
  g_autoptr (GRand) random = g_rand_new_with_seed (0);
  set_up (studio);
  const gint64 opened = g_get_monotonic_time ();
  show (studio, &(OrpleFlatCamera){ { WIDTH / 2.0, HEIGHT / 2.0 }, 1, WIDTH, HEIGHT });
  printf ("%d open %f\n", middle, seconds_since (opened));
  for (int i = 0; i < N_TIMED; i++) {
    g_usleep (REST_MICROSECONDS);
    const gint64 start = g_get_monotonic_time ();
    add_stroke (studio, random);
    show (studio, NULL);
    printf ("%d stroke %f\n", middle, seconds_since (start));
  }
  tear_down (studio);
}

int
main (int argc, char **argv)
{
  static const int middles[] = { 100, 10000 };
  g_assert (argc == 2);
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_autoptr (OrpleDocument) document = orple_document_open (argv[1], NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Studio studio = { library, document };

  int n_strokes = 0;
  for (gsize i = 0; i < G_N_ELEMENTS (middles); i++, n_strokes += N_TIMED) {
    for (; n_strokes < middles[i] - 1 - N_TIMED / 2; n_strokes++)
      add_stroke (&studio, random);
    time_strokes (&studio, middles[i]);
    time_levels (&studio, middles[i]);
  }
  return 0;
}
