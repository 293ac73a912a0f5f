#include "ui/screen.h"

#include "ui/drawing.h"

struct _OrpleScreen {
  AdwBin parent;
  GArray *quads;
  OrpleVista vista;
  OrpleGlPainter *painter;
  OrpleGlLand *land; /* once it is needed */
  gboolean lacks_depth;
};

G_DEFINE_FINAL_TYPE (OrpleScreen, orple_screen, ADW_TYPE_BIN)

/* Pictures are judged against the same neutral grey in the light and the dark style. */
static const GdkRGBA ground = { 0.16F, 0.16F, 0.16F, 1 };

static void
clear_quad (OrpleQuad *quad)
{
  orple_patch_unref (quad->patch);
}

GArray *
orple_quads_new (void)
{
  GArray *quads = g_array_new (FALSE, FALSE, sizeof (OrpleQuad));
  g_array_set_clear_func (quads, (GDestroyNotify) clear_quad);
  return quads;
}

void
orple_quads_add (GArray *quads, OrpleQuad quad)
{
  orple_patch_ref (quad.patch);
  g_array_append_val (quads, quad);
}

static void
clear_vista (OrpleVista *vista)
{
  g_clear_pointer (&vista->landscape, orple_landscape_unref);
  g_clear_pointer (&vista->drape, g_bytes_unref);
}

/* Beside the picture, the land is asked for again with every patch that arrives. */
static gboolean
look_alike (const OrpleVista *a, const OrpleVista *b)
{
  const OrpleCamera one = a->shot.camera;
  const OrpleCamera other = b->shot.camera;
  return a->landscape == b->landscape && a->drape == b->drape && a->look == b->look
         && a->is_moving == b->is_moving && one.azimuth == other.azimuth
         && one.elevation == other.elevation && one.distance == other.distance
         && one.target_x == other.target_x && one.target_y == other.target_y
         && one.target_z == other.target_z && one.exaggeration == other.exaggeration
         && a->shot.projection.at[0][0] == b->shot.projection.at[0][0];
}

void
orple_screen_show_vista (OrpleScreen *screen, const OrpleVista *vista)
{
  if (vista->landscape != NULL && look_alike (vista, &screen->vista))
    return;
  orple_screen_show (screen, orple_quads_new ());
  screen->vista = *vista;
  if (vista->drape != NULL)
    g_bytes_ref (vista->drape);
  if (vista->landscape != NULL) {
    orple_landscape_ref (vista->landscape);
    gtk_widget_queue_draw (adw_bin_get_child (ADW_BIN (screen)));
  }
}

gboolean
orple_screen_has_depth (OrpleScreen *screen)
{
  return !screen->lacks_depth;
}

static gboolean
are_same_quads (const GArray *some, const GArray *others)
{
  gboolean are_same = some->len == others->len;
  for (guint i = 0; are_same && i < some->len; i++) {
    const OrpleQuad *a = &g_array_index (some, OrpleQuad, i);
    const OrpleQuad *b = &g_array_index (others, OrpleQuad, i);
    are_same = a->patch->owner == b->patch->owner && a->is_sharp == b->is_sharp
               && orple_box_equal (a->grid, b->grid) && orple_box_equal (a->clip, b->clip);
  }
  return are_same;
}

/* Most news leaves the picture as it is, and drawing it is dear without a graphics card. */
void
orple_screen_show (OrpleScreen *screen, GArray *quads)
{
  if (screen->vista.landscape != NULL || !are_same_quads (quads, screen->quads))
    gtk_widget_queue_draw (adw_bin_get_child (ADW_BIN (screen)));
  clear_vista (&screen->vista);
  g_array_unref (screen->quads);
  screen->quads = quads;
}

static void
draw_quad (cairo_t *cairo, const OrpleQuad *quad, cairo_pattern_t *checks)
{
  const OrplePatch *patch = quad->patch;
  cairo_surface_t *surface = cairo_image_surface_create_for_data (
    (guint8 *) patch->argb, CAIRO_FORMAT_ARGB32, patch->width, patch->height,
    patch->width * (int) sizeof (guint32));
  cairo_save (cairo);
  cairo_rectangle (cairo, quad->clip.x, quad->clip.y, quad->clip.width, quad->clip.height);
  cairo_clip (cairo);
  if (orple_has_alpha (patch->values.layout.planes)) {
    cairo_set_source (cairo, checks);
    cairo_paint (cairo);
  }
  cairo_translate (cairo, quad->grid.x, quad->grid.y);
  cairo_scale (cairo, quad->grid.width / patch->width, quad->grid.height / patch->height);
  cairo_set_source_surface (cairo, surface, 0, 0);
  cairo_pattern_set_extend (cairo_get_source (cairo), CAIRO_EXTEND_PAD);
  cairo_pattern_set_filter (cairo_get_source (cairo),
                            quad->is_sharp ? CAIRO_FILTER_NEAREST : CAIRO_FILTER_BILINEAR);
  cairo_paint (cairo);
  cairo_restore (cairo);

  /* GTK replays the drawing later, so cairo has to take its own copy now. */
  cairo_surface_finish (surface);
  cairo_surface_destroy (surface);
}

static void
draw_plainly (GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data)
{
  const OrpleScreen *screen = data;
  const int scale = gtk_widget_get_scale_factor (GTK_WIDGET (area));
  cairo_pattern_t *checks = orple_checks_pattern_new (ORPLE_CHECK_SIDE * scale);
  gdk_cairo_set_source_rgba (cairo, &ground);
  cairo_paint (cairo);
  cairo_scale (cairo, 1.0 / scale, 1.0 / scale);
  for (guint i = 0; i < screen->quads->len; i++)
    draw_quad (cairo, &g_array_index (screen->quads, OrpleQuad, i), checks);
  cairo_pattern_destroy (checks);
}

static void
fall_back (gpointer data)
{
  g_autoptr (OrpleScreen) screen = data;
  GtkWidget *area = gtk_drawing_area_new ();
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (area), draw_plainly, screen, NULL);
  adw_bin_set_child (ADW_BIN (screen), area);
}

static void
on_realize (OrpleScreen *screen, GtkGLArea *area)
{
  gtk_gl_area_make_current (area);
  if (gtk_gl_area_get_error (area) == NULL)
    screen->painter
      = orple_gl_painter_new (gdk_gl_context_get_use_es (gtk_gl_area_get_context (area)));
  screen->lacks_depth = screen->painter == NULL;
  if (screen->painter == NULL)
    g_idle_add_once (fall_back, g_object_ref (screen));
}

static void
on_unrealize (OrpleScreen *screen, GtkGLArea *area)
{
  if (screen->painter != NULL)
    gtk_gl_area_make_current (area);
  g_clear_pointer (&screen->land, orple_gl_land_free);
  g_clear_pointer (&screen->painter, orple_gl_painter_free);
}

static gboolean
on_render (OrpleScreen *screen, GdkGLContext *context)
{
  const int scale = gtk_widget_get_scale_factor (GTK_WIDGET (screen));
  const int height = gtk_widget_get_height (GTK_WIDGET (screen)) * scale;
  if (screen->vista.landscape == NULL) {
    g_clear_pointer (&screen->land, orple_gl_land_free);
  } else if (screen->land == NULL && !screen->lacks_depth) {
    screen->land = orple_gl_land_new (gdk_gl_context_get_use_es (context));
    screen->lacks_depth = screen->land == NULL;
  }

  if (screen->land != NULL)
    orple_gl_land_draw (screen->land, &screen->vista,
                        gtk_widget_get_width (GTK_WIDGET (screen)) * scale, height, ground);
  else if (screen->painter != NULL)
    orple_gl_painter_draw (screen->painter, screen->quads, height, ORPLE_CHECK_SIDE * scale,
                           ground);
  return TRUE;
}

static void
finalize (GObject *object)
{
  g_array_unref (ORPLE_SCREEN (object)->quads);
  clear_vista (&ORPLE_SCREEN (object)->vista);
  G_OBJECT_CLASS (orple_screen_parent_class)->finalize (object);
}

static void
orple_screen_class_init (OrpleScreenClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
}

static void
orple_screen_init (OrpleScreen *screen)
{
  GtkWidget *area = gtk_gl_area_new ();
  screen->quads = orple_quads_new ();
  g_signal_connect_swapped (area, "realize", G_CALLBACK (on_realize), screen);
  g_signal_connect_swapped (area, "unrealize", G_CALLBACK (on_unrealize), screen);
  g_signal_connect_swapped (area, "render", G_CALLBACK (on_render), screen);
  adw_bin_set_child (ADW_BIN (screen), area);
}
