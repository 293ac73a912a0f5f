#include "ui/tracing.h"

#include <math.h>

OrpleTracing
orple_tracing_start (GtkWidget *widget)
{
  const int scale = gtk_widget_get_scale_factor (widget);
  const int width = MAX (gtk_widget_get_width (widget), 1) * scale;
  const int height = MAX (gtk_widget_get_height (widget), 1) * scale;
  return (OrpleTracing){ width, height, scale, g_new0 (guint32, (gsize) width * height) };
}

void
orple_tracing_finish (OrpleTracing *tracing, GtkSnapshot *snapshot)
{
  const gsize stride = tracing->width * sizeof (guint32);
  g_autoptr (GBytes) bytes
    = g_bytes_new_take (g_steal_pointer (&tracing->pixels), stride * tracing->height);
  g_autoptr (GdkTexture) texture
    = gdk_memory_texture_new (tracing->width, tracing->height, GDK_MEMORY_DEFAULT, bytes, stride);
  const graphene_rect_t bounds = orple_graphene_rect ((OrpleBox){
    0, 0, (double) tracing->width / tracing->scale, (double) tracing->height / tracing->scale });
  gtk_snapshot_append_texture (snapshot, texture, &bounds);
}

static guint32
premultiplied (GdkRGBA colour, float alpha)
{
  return (guint32) alpha << 24 | (guint32) (colour.red * alpha) << 16
         | (guint32) (colour.green * alpha) << 8 | (guint32) (colour.blue * alpha);
}

/* A pixel is covered as far as its centre lies within the line, over a ramp of one pixel. */
void
orple_tracing_line (const OrpleTracing *tracing, OrplePoint from, OrplePoint to, double width,
                    GdkRGBA colour)
{
  const double scale = tracing->scale;
  const OrplePoint start = { from.x * scale, from.y * scale };
  const OrplePoint way = { (to.x - from.x) * scale, (to.y - from.y) * scale };
  const double reach = width * scale / 2 + 0.5;
  const double per_square = 1 / MAX (way.x * way.x + way.y * way.y, 1e-9);
  const OrpleBox box = orple_box_intersect (
    orple_box_grow (orple_box_between (start, (OrplePoint){ start.x + way.x, start.y + way.y }),
                    reach),
    (OrpleBox){ 0, 0, tracing->width, tracing->height });
  if (box.width <= 0 || box.height <= 0)
    return;

  for (int y = (int) box.y; y + 0.5 < box.y + box.height; y++) {
    guint32 *row = tracing->pixels + (gsize) y * tracing->width;
    for (int x = (int) box.x; x + 0.5 < box.x + box.width; x++) {
      const OrplePoint here = { x + 0.5 - start.x, y + 0.5 - start.y };
      const double along = CLAMP ((here.x * way.x + here.y * way.y) * per_square, 0, 1);
      const OrplePoint off = { here.x - along * way.x, here.y - along * way.y };
      const double square = off.x * off.x + off.y * off.y;
      const float alpha = square < reach * reach
                            ? (float) MIN (reach - sqrt (square), 1) * colour.alpha * UINT8_MAX
                            : 0;
      if ((guint32) alpha > row[x] >> 24)
        row[x] = premultiplied (colour, alpha);
    }
  }
}
