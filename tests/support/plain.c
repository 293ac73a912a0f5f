#include "support/plain.h"

#include <string.h>

#include "engine/region.h"

/* Only a wide operation can be given more than a few rows at once. */
enum { STRIP_WIDTH = 512, STRIP_HEIGHT = 11 };

typedef struct {
  GHashTable *done; /* the bytes of a key to an OrpleView */
  OrpleCache empty;
} Evaluation;

static OrpleView
view_new (OrpleLayout layout, OrpleRect rect)
{
  return orple_view_over (g_malloc0 (orple_view_size (layout, rect) + 1), layout, rect);
}

static void
free_done (OrpleView *view)
{
  g_free (view->data[0]);
  g_free (view);
}

/* The sample that a position shows, or -1 for a zero. */
static int64_t
fold (OrpleBorder border, int64_t size, int64_t at)
{
  if (at >= 0 && at < size)
    return at;
  if (border == ORPLE_BORDER_ZERO)
    return -1;
  if (border == ORPLE_BORDER_CLAMP || size == 1)
    return at < 0 ? 0 : size - 1;
  if (border == ORPLE_BORDER_WRAP)
    return (at % size + size) % size;
  return fold (border, size, at < 0 ? -at : 2 * size - 1 - (border == ORPLE_BORDER_MIRROR) - at);
}

static OrpleView
gather (const OrpleView *whole, OrpleBorders borders, OrpleRect rect)
{
  const OrpleView part = view_new (whole->layout, rect);
  const int bytes = whole->layout.pixel_bytes;
  for (int64_t y = 0; y < rect.height; y++) {
    const int64_t row = fold (borders.down, whole->rect.height, rect.y + y);
    for (int64_t x = 0; row >= 0 && x < rect.width; x++) {
      const int64_t column = fold (borders.across, whole->rect.width, rect.x + x);
      for (int c = 0; column >= 0 && c < whole->layout.planes; c++)
        memcpy (orple_view_bytes (&part, c, y) + x * bytes,
                orple_view_bytes (whole, c, row) + column * bytes, bytes);
    }
  }
  return part;
}

static const OrpleView *evaluate (Evaluation *evaluation, const OrpleRaster *raster);

static void
run_part (Evaluation *evaluation, const OrpleRaster *raster, const OrpleView *out)
{
  OrpleView in[ORPLE_MAX_INPUTS];
  for (int i = 0; i < raster->n_inputs; i++)
    in[i] = gather (evaluate (evaluation, raster->inputs[i]), raster->borders,
                    orple_raster_need (raster, i, out->rect));
  raster->op->run (raster, in, out);
  for (int i = 0; i < raster->n_inputs; i++)
    g_free (in[i].data[0]);
}

static void
run (Evaluation *evaluation, const OrpleRaster *raster, const OrpleView *out)
{
  const OrpleSize strip
    = raster->op->kind == ORPLE_OP_WIDE ? raster->size : (OrpleSize){ STRIP_WIDTH, STRIP_HEIGHT };
  for (int64_t y = 0; y < raster->size.height; y += strip.height) {
    for (int64_t x = 0; x < raster->size.width; x += strip.width) {
      const OrpleRect rect = { x, y, strip.width, strip.height };
      const OrpleView part = orple_view_crop (out, orple_rect_intersect (rect, out->rect));
      run_part (evaluation, raster, &part);
    }
  }
}

static const OrpleView *
evaluate (Evaluation *evaluation, const OrpleRaster *raster)
{
  g_autoptr (GBytes) key = g_bytes_new (&raster->key, sizeof raster->key);
  OrpleView *out = g_hash_table_lookup (evaluation->done, key);
  if (out != NULL)
    return out;
  out = g_new (OrpleView, 1);
  *out = view_new (raster->layout, orple_rect_of_size (raster->size));

  if (raster->op == &orple_read_op) {
    g_assert_true (raster->resource->read (raster->resource, out, NULL));
  } else if (raster->op->localise != NULL) {
    g_autoptr (OrpleRasterSet) set = orple_raster_set_new_for (raster);
    run (evaluation,
         raster->op->localise (raster, &(OrpleSite){ set, out->rect, &evaluation->empty }), out);
  } else {
    run (evaluation, raster, out);
  }
  g_hash_table_insert (evaluation->done, g_steal_pointer (&key), out);
  return out;
}

Picture *
plain_pixels (const OrpleRaster *raster)
{
  g_autoptr (GHashTable) done = g_hash_table_new_full (
    g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, (GDestroyNotify) free_done);
  Evaluation evaluation = { done };
  orple_cache_init (&evaluation.empty, 1, (OrpleSize){ 1, 1 });
  Picture *picture = picture_new ((int) raster->size.width, (int) raster->size.height,
                                  orple_raster_channels (raster));
  const OrpleView view = picture_view (picture, 0, 0);
  orple_view_copy (evaluate (&evaluation, raster), &view);
  orple_cache_clear (&evaluation.empty);
  return picture;
}
