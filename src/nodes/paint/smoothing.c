#include "nodes/paint/smoothing.h"

#include "kernels/pyramid.h"
#include "ops/stretch.h"

enum { STEPS = 2 };
/* Tiles side by side at a deep level share a source if its sides are rounded to this. */
enum { BLOCK = 4 };
/* A coordinate takes two constants. */
enum { LEFT = 0, TOP = 2, LOW_BITS = 30 };

static int64_t
coordinate_at (const OrpleRaster *raster, int index)
{
  return (int64_t) raster->numbers[index] + (int64_t) raster->numbers[index + 1];
}

static OrpleRect
in_picture (const OrpleRaster *raster, OrpleRect rect)
{
  return (OrpleRect){ rect.x + coordinate_at (raster, LEFT), rect.y + coordinate_at (raster, TOP),
                      rect.width, rect.height };
}

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_reduce_need (orple_reduce_need (in_picture (raster, out)));
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleRect half = orple_reduce_need (out->rect);
  g_autofree float *memory = g_new (float, half.width *half.height);
  const OrplePlane between = { memory, half.width, (int) half.width, (int) half.height };
  for (int c = 0; c < out->layout.planes; c++) {
    orple_reduce_array (orple_view_plane (in, c), between);
    orple_reduce_array (between, orple_view_plane (out, c));
  }
}

/* Its cost is that of all the strokes behind it. */
static const OrpleOp op = { "smoothing", ORPLE_OP_WIDE, 1 << 20, need, run };

const OrpleRaster *
orple_smoothing_source (const OrpleRaster *picture, OrpleRect rect, int finer)
{
  const int shift = finer + STEPS;
  const int64_t left = ((rect.x >> shift) - 1) & -(int64_t) BLOCK;
  const int64_t top = ((rect.y >> shift) - 1) & -(int64_t) BLOCK;
  const int64_t right = (((rect.x + rect.width - 1) >> shift) + 2) | (BLOCK - 1);
  const int64_t bottom = (((rect.y + rect.height - 1) >> shift) + 2) | (BLOCK - 1);
  const int64_t low = (1 << LOW_BITS) - 1;
  return orple_raster (
    (OrpleRasterSpec){ &op,
                       { right - left + 1, bottom - top + 1 },
                       .inputs = { picture },
                       .borders = { ORPLE_BORDER_MIRROR, ORPLE_BORDER_MIRROR },
                       ORPLE_CONSTANTS ((double) (left & ~low), (double) (left & low),
                                        (double) (top & ~low), (double) (top & low)) });
}

gboolean
orple_is_smoothing_source (const OrpleRaster *raster)
{
  return raster->op == &op;
}

void
orple_smoothing_spread (const OrpleRaster *source, const OrpleView *in, int finer,
                        const OrpleView *out)
{
  const OrpleRatio ratio = { 1, INT64_C (1) << (finer + STEPS) };
  OrpleView placed = *in;
  placed.rect = in_picture (source, in->rect);
  orple_stretch_view (&placed, ratio, ratio, out);
}
