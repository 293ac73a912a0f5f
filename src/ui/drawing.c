#include "ui/drawing.h"

enum { MOST_LAYOUTS = 6000, PADDING = 5 };

#define RGBA(code, opacity) \
  { \
    ((code) >> 16) / 255.0F, ((code) >> 8 & 255) / 255.0F, ((code) &255) / 255.0F, (opacity) \
  }

const OrplePalette *
orple_palette (void)
{
  static const OrplePalette light = {
    .card = RGBA (0xffffff, 1),
    .well = RGBA (0xe8e8ea, 1),
    .border = RGBA (0x000000, 0.16F),
    .ink = RGBA (0x26262b, 1),
    .dim = RGBA (0x6a6a72, 1),
    .grid = RGBA (0x000000, 0.14F),
    .accent = RGBA (0x3584e4, 1),
    .error = RGBA (0xc01c28, 1),
    .note = RGBA (0xfdf2c0, 1),
    .shadow = RGBA (0x000000, 0.08F),
    .panel = RGBA (0xffffff, 0.92F),
  };
  static const OrplePalette dark = {
    .card = RGBA (0x36363a, 1),
    .well = RGBA (0x28282b, 1),
    .border = RGBA (0x000000, 0.55F),
    .ink = RGBA (0xf2f2f4, 1),
    .dim = RGBA (0xa8a8b0, 1),
    .grid = RGBA (0xffffff, 0.1F),
    .accent = RGBA (0x62a0ea, 1),
    .error = RGBA (0xd63540, 1),
    .note = RGBA (0x524a28, 1),
    .shadow = RGBA (0x000000, 0.22F),
    .panel = RGBA (0x2c2c30, 0.92F),
  };
  return adw_style_manager_get_dark (adw_style_manager_get_default ()) ? &dark : &light;
}

GdkRGBA
orple_type_colour (OrpleType type)
{
  switch (type) {
  case ORPLE_TYPE_IMAGE:
    return (GdkRGBA) RGBA (0xe5a50a, 1);
  case ORPLE_TYPE_STACK:
    return (GdkRGBA) RGBA (0xe66100, 1);
  case ORPLE_TYPE_DOTS:
    return (GdkRGBA) RGBA (0xdc5fa5, 1);
  case ORPLE_TYPE_POINTS:
    return (GdkRGBA) RGBA (0x8fb81f, 1);
  case ORPLE_TYPE_LINES:
    return (GdkRGBA) RGBA (0xb5835a, 1);
  case ORPLE_TYPE_TABLE:
    return (GdkRGBA) RGBA (0x7580f0, 1);
  case ORPLE_TYPE_PYRAMID:
    return (GdkRGBA) RGBA (0xb061cb, 1);
  case ORPLE_TYPE_NUMBER:
  case ORPLE_TYPE_INT:
  case ORPLE_TYPE_NUMBERS:
    return (GdkRGBA) RGBA (0x2ec27e, 1);
  case ORPLE_TYPE_COLOUR:
  case ORPLE_TYPE_RAMP:
    return (GdkRGBA) RGBA (0xf66151, 1);
  case ORPLE_N_TYPES:
    return (GdkRGBA) RGBA (0x9a9996, 1);
  default:
    return (GdkRGBA) RGBA (0x4aa8c9, 1);
  }
}

GdkRGBA
orple_faded (GdkRGBA colour, float alpha)
{
  colour.alpha *= alpha;
  return colour;
}

static GskRoundedRect
rounded (OrpleBox box, double radius)
{
  const graphene_rect_t bounds = orple_graphene_rect (box);
  GskRoundedRect shape;
  return *gsk_rounded_rect_init_from_rect (&shape, &bounds, (float) radius);
}

void
orple_draw_box (const OrpleDrawing *drawing, OrpleBox box, double radius, GdkRGBA colour)
{
  const GskRoundedRect shape = rounded (box, radius);
  const gboolean is_round = radius * drawing->zoom >= 1.5;
  if (is_round)
    gtk_snapshot_push_rounded_clip (drawing->snapshot, &shape);
  gtk_snapshot_append_color (drawing->snapshot, &colour, &shape.bounds);
  if (is_round)
    gtk_snapshot_pop (drawing->snapshot);
}

void
orple_draw_outline (const OrpleDrawing *drawing, OrpleBox box, double radius, double width,
                    GdkRGBA colour)
{
  const GskRoundedRect shape = rounded (orple_box_grow (box, width), radius + width);
  const float side = (float) width;
  gtk_snapshot_append_border (drawing->snapshot, &shape, (const float[]){ side, side, side, side },
                              (const GdkRGBA[]){ colour, colour, colour, colour });
}

GHashTable *
orple_layouts_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
}

static PangoLayout *
layout_of (const OrpleDrawing *drawing, const char *text, OrpleTextFormat format, double width)
{
  static const int sizes[] = { [ORPLE_TEXT_PLAIN] = 12,
                               [ORPLE_TEXT_TITLE] = 13,
                               [ORPLE_TEXT_SMALL] = 11,
                               [ORPLE_TEXT_LARGE] = 15 };
  g_autofree char *key = g_strdup_printf ("%d %d %d %d %s", format.style, format.alignment,
                                          format.lines, (int) width, text);
  PangoLayout *layout = g_hash_table_lookup (drawing->layouts, key);
  if (layout != NULL)
    return layout;

  layout = gtk_widget_create_pango_layout (drawing->widget, text);
  g_autoptr (PangoFontDescription) font = pango_font_description_copy (
    pango_context_get_font_description (pango_layout_get_context (layout)));
  pango_font_description_set_absolute_size (font, sizes[format.style] * PANGO_SCALE);
  pango_font_description_set_weight (font, format.style == ORPLE_TEXT_TITLE ? PANGO_WEIGHT_BOLD
                                                                            : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description (layout, font);
  pango_layout_set_width (layout, MAX ((int) width, 1) * PANGO_SCALE);
  pango_layout_set_height (
    layout, format.lines > 1 ? (int) (format.lines * sizes[format.style] * 1.4 * PANGO_SCALE) : 0);
  pango_layout_set_wrap (layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_alignment (layout, format.alignment);

  if (g_hash_table_size (drawing->layouts) >= MOST_LAYOUTS)
    g_hash_table_remove_all (drawing->layouts);
  g_hash_table_insert (drawing->layouts, g_steal_pointer (&key), layout);
  return layout;
}

OrpleBox
orple_measure_text (const OrpleDrawing *drawing, const char *text, OrpleTextFormat format,
                    double width)
{
  int across = 0;
  int down = 0;
  pango_layout_get_pixel_size (layout_of (drawing, text, format, width), &across, &down);
  return (OrpleBox){ 0, 0, across, down };
}

void
orple_draw_text (const OrpleDrawing *drawing, const char *text, OrpleTextFormat format,
                 OrpleBox box, GdkRGBA colour)
{
  PangoLayout *layout = layout_of (drawing, text, format, box.width);
  int height = 0;
  pango_layout_get_pixel_size (layout, NULL, &height);
  const double top = format.lines > 1 ? box.y : floor (box.y + (box.height - height) / 2);

  gtk_snapshot_save (drawing->snapshot);
  gtk_snapshot_translate (drawing->snapshot, &GRAPHENE_POINT_INIT ((float) box.x, (float) top));
  gtk_snapshot_append_layout (drawing->snapshot, layout, &colour);
  gtk_snapshot_restore (drawing->snapshot);
}

void
orple_draw_bubble (const OrpleDrawing *drawing, const char *text, OrpleTextFormat format,
                   OrpleBox box, GdkRGBA colour)
{
  const OrpleBox room = { box.x + PADDING + 1, box.y + PADDING / 2.0, box.width - 2 * PADDING - 2 };
  const OrpleBox size = orple_measure_text (drawing, text, format, room.width);
  orple_draw_box (drawing,
                  (OrpleBox){ box.x, box.y, size.width + 2 * PADDING + 2, size.height + PADDING },
                  PADDING, colour);
  orple_draw_text (drawing, text, format, (OrpleBox){ room.x, room.y, room.width, size.height },
                   (GdkRGBA){ 1, 1, 1, 1 });
}

void
orple_snapshot_checks (GtkSnapshot *snapshot, OrpleBox box, double side)
{
  static const GdkRGBA light = { 0.6F, 0.6F, 0.6F, 1 };
  static const GdkRGBA dark = { 0.4F, 0.4F, 0.4F, 1 };
  const graphene_rect_t bounds = orple_graphene_rect (box);
  const graphene_rect_t cell = orple_graphene_rect ((OrpleBox){ box.x, box.y, 2 * side, 2 * side });

  gtk_snapshot_push_repeat (snapshot, &bounds, &cell);
  gtk_snapshot_append_color (snapshot, &light, &cell);
  for (int i = 0; i < 2; i++) {
    const graphene_rect_t square
      = orple_graphene_rect ((OrpleBox){ box.x + i * side, box.y + i * side, side, side });
    gtk_snapshot_append_color (snapshot, &dark, &square);
  }
  gtk_snapshot_pop (snapshot);
}

cairo_pattern_t *
orple_checks_pattern_new (int side)
{
  cairo_surface_t *cell = cairo_image_surface_create (CAIRO_FORMAT_RGB24, 2 * side, 2 * side);
  cairo_t *cairo = cairo_create (cell);
  cairo_set_source_rgb (cairo, 0.6, 0.6, 0.6);
  cairo_paint (cairo);
  cairo_set_source_rgb (cairo, 0.4, 0.4, 0.4);
  cairo_rectangle (cairo, 0, 0, side, side);
  cairo_rectangle (cairo, side, side, side, side);
  cairo_fill (cairo);
  cairo_destroy (cairo);

  cairo_pattern_t *checks = cairo_pattern_create_for_surface (cell);
  cairo_pattern_set_extend (checks, CAIRO_EXTEND_REPEAT);
  cairo_surface_destroy (cell);
  return checks;
}

GdkTexture *
orple_texture_of_patch (const OrplePatch *patch)
{
  const gsize stride = patch->width * sizeof (guint32);
  g_autoptr (GBytes) bytes = g_bytes_new (patch->argb, stride * patch->height);
  return gdk_memory_texture_new (patch->width, patch->height, GDK_MEMORY_DEFAULT, bytes, stride);
}

/* Without OpenGL, GTK 4.8 converts all of a texture for every frame, whatever part of the window
 * has changed. What cairo has drawn is only clipped. */
GskRenderNode *
orple_picture_new (GtkWidget *widget, GBytes *pixels, int width, int height, OrpleBox box)
{
  static const cairo_user_data_key_t key;
  const graphene_rect_t bounds = orple_graphene_rect (box);
  const int stride = width * (int) sizeof (guint32);
  if (!GSK_IS_CAIRO_RENDERER (gtk_native_get_renderer (gtk_widget_get_native (widget)))) {
    g_autoptr (GdkTexture) texture
      = gdk_memory_texture_new (width, height, GDK_MEMORY_DEFAULT, pixels, stride);
    return gsk_texture_node_new (texture, &bounds);
  }

  cairo_surface_t *surface = cairo_image_surface_create_for_data (
    (guint8 *) g_bytes_get_data (pixels, NULL), CAIRO_FORMAT_ARGB32, width, height, stride);
  cairo_surface_set_user_data (surface, &key, g_bytes_ref (pixels),
                               (cairo_destroy_func_t) g_bytes_unref);
  GskRenderNode *node = gsk_cairo_node_new (&bounds);
  cairo_t *cairo = gsk_cairo_node_get_draw_context (node);
  cairo_translate (cairo, box.x, box.y);
  cairo_scale (cairo, box.width / width, box.height / height);
  cairo_set_source_surface (cairo, surface, 0, 0);
  cairo_paint (cairo);
  cairo_destroy (cairo);
  cairo_surface_destroy (surface);
  return node;
}
