#include "ui/swatch.h"

#include "base/limits.h"
#include "edit/paint.h"
#include "graph/brief.h"
#include "ui/drawing.h"

/* It is one patch. */
enum { WIDTH = ORPLE_PATCH_SIDE, HEIGHT = 72, WIDEST_STROKE = 48, N_DABS = 33, SMOOTHED_LEVEL = 3 };

struct _OrpleSwatch {
  GtkWidget parent;
  OrpleSession *session;
  OrpleEngine *engine;
  OrplePainter *painter; /* once it is needed */
  char *shown;           /* the brush and its ink, in words */
  gboolean has_ink;
  GdkTexture *texture;
};

G_DEFINE_FINAL_TYPE (OrpleSwatch, orple_swatch, GTK_TYPE_WIDGET)

static void
on_news (OrpleSwatch *swatch, const OrpleNews *news)
{
  if (news->kind != ORPLE_NEWS_PATCH || news->patch->id.level != 0)
    return;
  g_clear_object (&swatch->texture);
  swatch->texture = orple_texture_of_patch (news->patch);
  gtk_widget_queue_draw (GTK_WIDGET (swatch));
}

/* A wave that is pressed hardest in the middle. The brush's size is in pixels of the swatch. */
static void
add_wave (OrpleEdit *edit, const char *node, OrplePaintbrush brush)
{
  const double pixel = ldexp (1, brush.level);
  const double inset = brush.size / 4 + 10;
  const double swing = (HEIGHT - brush.size) / 2 - 4;
  OrpleDab dabs[N_DABS];
  for (int i = 0; i < N_DABS; i++) {
    const double share = (double) i / (N_DABS - 1);
    dabs[i] = (OrpleDab){ (inset + share * (WIDTH - 2 * inset)) / pixel,
                          (HEIGHT / 2.0 - swing * sin (2 * G_PI * share)) / pixel,
                          MIN (0.35 + 1.2 * sin (G_PI * share), 1) };
  }
  brush.size = MAX (brush.size / pixel, 1);
  orple_edit_add_stroke (edit, node, &(OrpleStroke){ brush, 0, 0, N_DABS, dabs }, FALSE, NULL);
}

/* For the eraser and the smoothing brush to work on. */
static void
add_squares (OrpleEdit *edit, const char *node)
{
  OrplePaintbrush brush = orple_paintbrush_default ();
  orple_paintbrush_parse (&brush, "size=600 white=0.3 squares=0.6 period=16", NULL);
  orple_edit_add_stroke (edit, node,
                         &(OrpleStroke){ brush, WIDTH / 2, HEIGHT / 2, 1, &(OrpleDab){ 0, 0, 1 } },
                         FALSE, NULL);
}

static void
set_number (OrpleEdit *edit, const char *node, const char *port, double number)
{
  g_autofree char *text = orple_number_print (number);
  orple_edit_set (edit, node, &(OrplePort) ORPLE_NUMBER (port), text);
}

/* The node joins a copy of the document only if it needs the ink from there. */
static void
order (OrpleSwatch *swatch, OrplePaintbrush brush, const char *ink)
{
  const OrpleDiagram *own = orple_session_diagram (swatch->session);
  g_autoptr (OrpleDocument) blank = orple_document_new_like (NULL, own->library);
  g_autoptr (OrpleDiagram) empty = orple_diagram_new (orple_document_graph (blank), own->library);
  g_autoptr (OrpleEdit) edit = orple_edit_new (ink != NULL ? own : empty);
  const char *node = orple_edit_add_node (edit, "paint", "swatch", (OrplePoint){ 0, 0 });
  const OrpleColour colour = brush.colour;
  const gboolean is_dark = MAX (MAX (colour.red, colour.green), colour.blue) < 0.45;
  set_number (edit, node, "image", is_dark && brush.tool == ORPLE_TOOL_BRUSH ? 0.8 : 0.16);
  set_number (edit, node, "width", WIDTH);
  set_number (edit, node, "height", HEIGHT);
  orple_edit_connect (edit, ink, node, "ink");
  if (brush.tool != ORPLE_TOOL_BRUSH)
    add_squares (edit, node);
  add_wave (edit, node, brush);

  const OrpleGraph *file = own->graph->file;
  g_autofree char *prefix = ink != NULL ? orple_session_prefix (swatch->session) : g_strdup ("");
  g_autoptr (GPtrArray) strokes = NULL;
  g_autofree char *text = orple_brief_print (edit->root, &strokes);
  orple_painter_set_scene (swatch->painter,
                           &(OrpleSceneOrder){ text, file->path, file->folder, prefix,
                                               orple_session_frame (swatch->session),
                                               .strokes = strokes });
  orple_painter_set_view (swatch->painter,
                          &(OrpleViewOrder){ { node },
                                             ORPLE_ALL_BANDS,
                                             { { WIDTH / 2.0, HEIGHT / 2.0 }, 1, WIDTH, HEIGHT },
                                             .is_steady = TRUE });
}

void
orple_swatch_show (OrpleSwatch *swatch, OrplePaintbrush brush, const OrpleSocket *ink)
{
  brush.base = CLAMP (brush.base - brush.level, ORPLE_MIN_LEVEL, ORPLE_MAX_STROKE_LEVEL);
  brush.level = brush.tool == ORPLE_TOOL_SMOOTH ? SMOOTHED_LEVEL : 0;
  brush.size = MIN (brush.size, WIDEST_STROKE);
  g_autofree char *words = orple_paintbrush_print (&brush);
  g_autofree char *source
    = ink != NULL && brush.ink[ORPLE_INK_IMAGE] != 0 ? orple_socket_source_text (ink) : NULL;
  g_autofree char *wanted = g_strjoin (" ", words, source, NULL);
  if (g_strcmp0 (wanted, swatch->shown) == 0)
    return;
  orple_take_text (&swatch->shown, g_steal_pointer (&wanted));
  swatch->has_ink = source != NULL;

  if (swatch->painter == NULL) {
    swatch->painter = orple_painter_new (swatch->engine, FALSE);
    g_signal_connect_object (swatch->painter, "news", G_CALLBACK (on_news), swatch,
                             G_CONNECT_SWAPPED);
  }
  order (swatch, brush, source);
}

/* The ink may look different now. */
static void
on_changed (OrpleSwatch *swatch)
{
  if (swatch->has_ink)
    g_clear_pointer (&swatch->shown, g_free);
}

static void
snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  GdkTexture *texture = ORPLE_SWATCH (widget)->texture;
  if (texture != NULL)
    gtk_snapshot_append_texture (snapshot, texture, &GRAPHENE_RECT_INIT (0, 0, WIDTH, HEIGHT));
}

static void
dispose (GObject *object)
{
  OrpleSwatch *swatch = ORPLE_SWATCH (object);
  g_clear_object (&swatch->painter);
  g_clear_object (&swatch->session);
  g_clear_object (&swatch->texture);
  g_clear_pointer (&swatch->shown, g_free);
  G_OBJECT_CLASS (orple_swatch_parent_class)->dispose (object);
}

static void
orple_swatch_class_init (OrpleSwatchClass *class)
{
  G_OBJECT_CLASS (class)->dispose = dispose;
  GTK_WIDGET_CLASS (class)->snapshot = snapshot;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
orple_swatch_init (OrpleSwatch *swatch)
{
  g_object_set (swatch, "width-request", WIDTH, "height-request", HEIGHT, "margin-bottom", 4,
                "halign", GTK_ALIGN_CENTER, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (swatch), "swatch");
  orple_name_widget (GTK_WIDGET (swatch), _ ("A sample of the brush"));
}

GtkWidget *
orple_swatch_new (OrpleSession *session, OrpleEngine *engine)
{
  OrpleSwatch *swatch = g_object_new (ORPLE_TYPE_SWATCH, NULL);
  swatch->session = g_object_ref (session);
  swatch->engine = engine;
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), swatch, G_CONNECT_SWAPPED);
  return GTK_WIDGET (swatch);
}
