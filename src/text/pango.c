#include <gmodule.h>
#include <pango/pangocairo.h>
#include <pthread.h>

#include "text/lettering.h"

/* Cairo keeps a path in 256ths of a unit, and Pango lays out in 1024ths, within an int. */
#define EM 200.0
#define MAGNIFICATION 4.0
#define TOLERANCE 0.02

static PangoLayout *
layout_new (const OrpleLettering *lettering)
{
  static const PangoAlignment alignments[]
    = { PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER, PANGO_ALIGN_RIGHT };
  static PangoFontMap *fonts;
  if (fonts == NULL)
    fonts = pango_cairo_font_map_new ();

  /* Neither the desktop's hinting nor its language may change the picture. */
  PangoContext *context = pango_font_map_create_context (fonts);
  cairo_font_options_t *options = cairo_font_options_create ();
  cairo_font_options_set_hint_style (options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_hint_metrics (options, CAIRO_HINT_METRICS_OFF);
  pango_cairo_context_set_font_options (context, options);
  cairo_font_options_destroy (options);
  pango_context_set_language (context, pango_language_from_string ("en"));
  pango_context_set_round_glyph_positions (context, FALSE);
  pango_context_set_matrix (context, &(PangoMatrix){ .xx = MAGNIFICATION, .yy = MAGNIFICATION });

  g_autoptr (PangoFontDescription) font = pango_font_description_from_string (lettering->font);
  pango_font_description_set_absolute_size (font, EM * PANGO_SCALE);
  PangoLayout *layout = pango_layout_new (context);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_alignment (layout, alignments[lettering->alignment]);
  pango_layout_set_line_spacing (layout, (float) lettering->spacing);
  pango_layout_set_text (layout, lettering->text, -1);
  g_object_unref (context);
  return layout;
}

static GArray *
segments_of (const cairo_path_t *path, OrpleSpot origin)
{
  GArray *segments = g_array_new (FALSE, FALSE, sizeof (OrpleSegment));
  OrpleSpot start = { 0 };
  OrpleSpot last = { 0 };
  for (int i = 0; i < path->num_data; i += path->data[i].header.length) {
    const cairo_path_data_type_t type = path->data[i].header.type;
    const OrpleSpot next = type == CAIRO_PATH_CLOSE_PATH
                             ? start
                             : (OrpleSpot){ (path->data[i + 1].point.x - origin.x) / EM,
                                            (path->data[i + 1].point.y - origin.y) / EM };
    const OrpleSegment segment = { last, type == CAIRO_PATH_MOVE_TO ? start : next };
    if (segment.from.x != segment.to.x || segment.from.y != segment.to.y)
      g_array_append_val (segments, segment);
    start = type == CAIRO_PATH_MOVE_TO ? next : start;
    last = next;
  }
  return segments;
}

static GArray *
outline (const OrpleLettering *lettering)
{
  /* A font map is for one thread at a time. */
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock (&lock);
  PangoLayout *layout = layout_new (lettering);
  PangoRectangle lines;
  pango_layout_get_extents (layout, NULL, &lines);
  const OrpleSpot origin = { (lines.x + lines.width * (lettering->alignment / 2.0)) / PANGO_SCALE,
                             (lines.y + lines.height / 2.0) / PANGO_SCALE };

  cairo_surface_t *surface = cairo_recording_surface_create (CAIRO_CONTENT_ALPHA, NULL);
  cairo_t *cairo = cairo_create (surface);
  cairo_scale (cairo, MAGNIFICATION, MAGNIFICATION);
  cairo_set_tolerance (cairo, TOLERANCE);
  pango_cairo_layout_path (cairo, layout);
  cairo_path_t *path = cairo_copy_path_flat (cairo);
  GArray *segments = segments_of (path, origin);

  cairo_path_destroy (path);
  cairo_destroy (cairo);
  cairo_surface_destroy (surface);
  g_object_unref (layout);
  pthread_mutex_unlock (&lock);
  return segments;
}

G_MODULE_EXPORT const OrpleTypesetter orple_typesetter = { outline };
