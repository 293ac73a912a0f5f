#include "ops/layer.h"

#include "ops/arithmetic.h"
#include "ops/warp.h"

/* Wider than Reduce and Expand reach together, so that no weight sees the end of a band. */
enum { MARGIN = 6 };

OrpleLayer
orple_layer_over (OrpleLayer layer, OrpleRect rect)
{
  const OrpleAffine move = { 1, 0, (double) (rect.x - layer.x), 0, 1, (double) (rect.y - layer.y) };
  return (OrpleLayer){ orple_warp (layer.raster, move, (OrpleSize){ rect.width, rect.height },
                                   ORPLE_FILTER_NEAREST, ORPLE_BORDER_ZERO),
                       rect.x, rect.y };
}

/* It starts on a sample of the next level. If it reaches an edge that wraps, it goes all round. */
static OrpleSpan
with_margin (OrpleSpan span, int64_t length, gboolean wraps)
{
  const int64_t first = MAX (span.first - MARGIN, 0) / 2 * 2;
  const int64_t end = MIN (span.first + span.count + MARGIN, length);
  return wraps && (first == 0 || end == length) ? (OrpleSpan){ 0, length }
                                                : (OrpleSpan){ first, end - first };
}

/* Where a band stops short of the canvas, its zeros are the same in a mirror or wrapped round. */
void
orple_layer_lowpass (OrpleLayer layer, OrpleLayering layering, OrpleLayer *bands)
{
  for (int k = 0; k <= layering.levels; k++) {
    const OrpleSize canvas = orple_size_at_level (layering.canvas, k);
    const OrpleRect rect = orple_layer_rect (layer);
    const OrpleSpan across = with_margin ((OrpleSpan){ rect.x, rect.width }, canvas.width,
                                          layering.edge != ORPLE_EDGE_MIRROR);
    const OrpleSpan down = with_margin ((OrpleSpan){ rect.y, rect.height }, canvas.height,
                                        layering.edge == ORPLE_EDGE_WRAP);
    bands[k]
      = orple_layer_over (layer, (OrpleRect){ across.first, down.first, across.count, down.count });
    layer = (OrpleLayer){ orple_reduce (bands[k].raster, layering.edge), bands[k].x / 2,
                          bands[k].y / 2 };
  }
}

void
orple_layer_bandpass (OrpleLayer layer, OrpleLayering layering, OrpleLayer *bands)
{
  orple_layer_lowpass (layer, layering, bands);
  OrpleLayer above = bands[layering.levels];
  above.raster = orple_extend (above.raster, NULL, FALSE);
  bands[layering.levels] = above;

  for (int k = layering.levels - 1; k >= 0; k--) {
    const OrpleSize size = bands[k].raster->size;
    const OrpleSize half = orple_size_at_level (size, 1);
    const OrpleLayer part = orple_layer_over (
      above, (OrpleRect){ bands[k].x / 2, bands[k].y / 2, half.width, half.height });
    const OrpleRaster *smooth = orple_expand (part.raster, size, layering.edge);
    above = (OrpleLayer){ orple_extend (bands[k].raster, smooth, k == 0), bands[k].x, bands[k].y };
    bands[k].raster = orple_subtract (above.raster, smooth);
  }
}
