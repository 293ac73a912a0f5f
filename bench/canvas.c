/* bench-canvas GRAPH ZOOM: pans a canvas of 1600 x 1000, and prints the median seconds of a frame,
 * of the canvas's own share of that, and of moving a node. A ZOOM of 0 shows the whole graph. */
#include <stdio.h>

#include "config.h"
#include "ui/canvas-private.h"

enum { RUNS = 41 };

typedef void Step (OrpleCanvas *canvas);

static void
draw (OrpleCanvas *canvas, gboolean renders)
{
  GtkSnapshot *snapshot = gtk_snapshot_new ();
  canvas->navigator.camera.centre.x += 3 / canvas->navigator.camera.zoom;
  orple_canvas_snapshot (GTK_WIDGET (canvas), snapshot);
  g_autoptr (GskRenderNode) node = gtk_snapshot_free_to_node (snapshot);
  if (!renders)
    return;

  /* Reading the pixels back waits until they are drawn. */
  GskRenderer *renderer = gtk_native_get_renderer (gtk_widget_get_native (GTK_WIDGET (canvas)));
  const OrpleFlatCamera *camera = &canvas->navigator.camera;
  const graphene_rect_t view
    = orple_graphene_rect ((OrpleBox){ 0, 0, camera->width, camera->height });
  g_autoptr (GdkTexture) texture = gsk_renderer_render_texture (renderer, node, &view);
  g_autofree guchar *pixels = g_malloc_n ((gsize) (camera->width * camera->height), 4);
  gdk_texture_download (texture, pixels, 4 * (gsize) camera->width);
}

static void
frame (OrpleCanvas *canvas)
{
  draw (canvas, TRUE);
}

static void
own_share (OrpleCanvas *canvas)
{
  draw (canvas, FALSE);
}

static void
move (OrpleCanvas *canvas)
{
  const OrpleCard *card = orple_card_at (orple_canvas_diagram (canvas)->cards, 0);
  OrpleEdit *edit = orple_edit_new (orple_canvas_diagram (canvas));
  orple_edit_move (edit, card, (OrpleBox){ card->box.x + 1, card->box.y });
  orple_session_commit (canvas->session, edit, NULL);
}

static int
compare (const void *a, const void *b)
{
  return (*(const gint64 *) a > *(const gint64 *) b) - (*(const gint64 *) a < *(const gint64 *) b);
}

static void
measure (Step *step, OrpleCanvas *canvas)
{
  gint64 times[RUNS];
  for (int run = 0; run < RUNS; run++) {
    const gint64 start = g_get_monotonic_time ();
    step (canvas);
    times[run] = g_get_monotonic_time () - start;
  }
  qsort (times, RUNS, sizeof *times, compare);
  const gint64 median = times[RUNS / 2];
  printf ("%f\n", (double) median / G_USEC_PER_SEC);
}

static gboolean
has_thumbnails (OrpleSession *session)
{
  const GPtrArray *cards = orple_session_diagram (session)->cards;
  for (guint i = 0; i < cards->len; i++) {
    if (orple_session_state (session, orple_card_at (cards, i)->name)->thumbnail == NULL)
      return FALSE;
  }
  return TRUE;
}

int
main (int argc, char **argv)
{
  g_assert (argc == 3);
  adw_init ();
  g_autoptr (GSettings) settings = g_settings_new (ORPLE_ID);
  OrpleSession *session
    = orple_session_new (orple_document_open (argv[1], NULL), orple_painter_engine_new ());
  OrpleCanvas *canvas = ORPLE_CANVAS (orple_canvas_new (session, settings));
  while (!has_thumbnails (session))
    g_main_context_iteration (NULL, TRUE);

  gtk_window_present (g_object_new (GTK_TYPE_WINDOW, "child", canvas, "decorated", FALSE,
                                    "default-width", 1600, "default-height", 1000, NULL));
  while (canvas->owes_fit)
    g_main_context_iteration (NULL, TRUE);
  if (g_ascii_strtod (argv[2], NULL) > 0)
    canvas->navigator.camera.zoom = g_ascii_strtod (argv[2], NULL);

  measure (frame, canvas);
  measure (own_share, canvas);
  measure (move, canvas);
  return 0;
}
