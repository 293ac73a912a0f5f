#include "ui/tracing.h"

#include <math.h>
#include <string.h>

/* It has no padding, so lists of them can be compared as bytes. */
typedef struct {
  OrplePoint from, to;
  double width;
  GdkRGBA colour;
} Line;

/* In the screen's own pixels. */
typedef struct {
  OrpleBox box;
  guint32 *pixels;
} Sheet;

void
orple_tracing_clear (OrpleTracing *tracing)
{
  g_clear_pointer (&tracing->lines, g_array_unref);
  g_clear_pointer (&tracing->traced, g_array_unref);
  g_clear_pointer (&tracing->picture, gsk_render_node_unref);
}

void
orple_tracing_line (OrpleTracing *tracing, OrplePoint from, OrplePoint to, double width,
                    GdkRGBA colour)
{
  if (tracing->lines == NULL)
    tracing->lines = g_array_new (FALSE, FALSE, sizeof (Line));
  g_array_append_vals (tracing->lines, &(Line){ from, to, width, colour }, 1);
}

static guint32
premultiplied (GdkRGBA colour, float alpha)
{
  return (guint32) alpha << 24 | (guint32) (colour.red * alpha) << 16
         | (guint32) (colour.green * alpha) << 8 | (guint32) (colour.blue * alpha);
}

/* All that a line may cover, in the screen's own pixels. */
static OrpleBox
box_of (const Line *line, double scale)
{
  return orple_box_grow (
    orple_box_between ((OrplePoint){ line->from.x * scale, line->from.y * scale },
                       (OrplePoint){ line->to.x * scale, line->to.y * scale }),
    line->width * scale / 2 + 0.5);
}

/* A pixel is covered as far as its centre lies within the line, over a ramp of one pixel. */
static void
trace (const Sheet *sheet, const Line *line, double scale)
{
  const GdkRGBA colour = line->colour;
  const OrplePoint start = { line->from.x * scale, line->from.y * scale };
  const OrplePoint way
    = { (line->to.x - line->from.x) * scale, (line->to.y - line->from.y) * scale };
  const double reach = line->width * scale / 2 + 0.5;
  const double per_square = 1 / MAX (way.x * way.x + way.y * way.y, 1e-9);
  const OrpleBox box = orple_box_intersect (box_of (line, scale), sheet->box);
  if (box.width <= 0 || box.height <= 0)
    return;

  const int left = (int) sheet->box.x;
  for (int y = (int) box.y; y + 0.5 < box.y + box.height; y++) {
    guint32 *row = sheet->pixels + (gsize) ((y - sheet->box.y) * sheet->box.width);
    for (int x = (int) box.x; x + 0.5 < box.x + box.width; x++) {
      const OrplePoint here = { x + 0.5 - start.x, y + 0.5 - start.y };
      const double along = CLAMP ((here.x * way.x + here.y * way.y) * per_square, 0, 1);
      const OrplePoint off = { here.x - along * way.x, here.y - along * way.y };
      const double square = off.x * off.x + off.y * off.y;
      const float alpha = square < reach * reach
                            ? (float) MIN (reach - sqrt (square), 1) * colour.alpha * UINT8_MAX
                            : 0;
      if ((guint32) alpha > row[x - left] >> 24)
        row[x - left] = premultiplied (colour, alpha);
    }
  }
}

/* The whole units of the widget that the lines touch. */
static OrpleBox
bounds_of (const OrpleTracing *tracing)
{
  OrpleBox all = { 0 };
  for (guint i = 0; i < tracing->traced->len; i++)
    all = orple_box_union (all, box_of (&g_array_index (tracing->traced, Line, i), 1));
  return orple_box_intersect (
    orple_box_between ((OrplePoint){ floor (all.x), floor (all.y) },
                       (OrplePoint){ ceil (all.x + all.width), ceil (all.y + all.height) }),
    (OrpleBox){ 0, 0, tracing->width, tracing->height });
}

/* NULL if no line is in sight. */
static GskRenderNode *
picture_new (const OrpleTracing *tracing, GtkWidget *widget)
{
  const OrpleBox bounds = bounds_of (tracing);
  if (bounds.width <= 0 || bounds.height <= 0)
    return NULL;

  const double scale = tracing->scale;
  const OrpleBox box
    = { bounds.x * scale, bounds.y * scale, bounds.width * scale, bounds.height * scale };
  const gsize n = (gsize) (box.width * box.height);
  const Sheet sheet = { box, g_new0 (guint32, n) };
  for (guint i = 0; i < tracing->traced->len; i++)
    trace (&sheet, &g_array_index (tracing->traced, Line, i), scale);
  g_autoptr (GBytes) pixels = g_bytes_new_take (sheet.pixels, n * sizeof (guint32));
  return orple_picture_new (widget, pixels, (int) box.width, (int) box.height, bounds);
}

void
orple_tracing_draw (OrpleTracing *tracing, const OrpleDrawing *drawing)
{
  g_autoptr (GArray) lines = g_steal_pointer (&tracing->lines);
  GtkWidget *widget = drawing->widget;
  const OrpleTracing wanted = { .width = gtk_widget_get_width (widget),
                                .height = gtk_widget_get_height (widget),
                                .scale = gtk_widget_get_scale_factor (widget) };
  if (lines == NULL) {
    orple_tracing_clear (tracing);
    return;
  }

  if (wanted.width != tracing->width || wanted.height != tracing->height
      || wanted.scale != tracing->scale || tracing->traced == NULL
      || lines->len != tracing->traced->len
      || memcmp (lines->data, tracing->traced->data, lines->len * sizeof (Line)) != 0) {
    orple_tracing_clear (tracing);
    *tracing = wanted;
    tracing->traced = g_steal_pointer (&lines);
    tracing->picture = picture_new (tracing, widget);
  }
  if (tracing->picture != NULL)
    gtk_snapshot_append_node (drawing->snapshot, tracing->picture);
}
