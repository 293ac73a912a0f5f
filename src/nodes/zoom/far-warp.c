/* The result is cut into fixed blocks. Where the corner of each is read is found exactly, as a
 * whole number and a fraction, and within the block doubles are enough. */
#include "nodes/zoom/far-warp.h"

#include "kernels/resample.h"

enum { BLOCK = 512 }; /* its multiples up to 2^62 are doubles */

typedef enum { ACROSS, DOWN, TURN } Pass;
enum { PASS, FROM_X, FROM_Y, TO_X, TO_Y, XX, XY, YX, YY };

typedef struct {
  int64_t whole;
  double rest;
} Far;

/* Adds a b; fma() gives what rounding takes from the product. */
static Far
add_product (Far sum, double a, double b)
{
  const double product = a * b;
  const double whole = floor (product);
  return (Far){ sum.whole + (int64_t) whole, sum.rest + (product - whole) + fma (a, b, -product) };
}

/* One coordinate of from + M (corner - to), for a row of M. */
static Far
read_at (const double *numbers, double from, const double *row, OrpleCorner corner)
{
  Far sum = add_product ((Far){ 0 }, from, 1);
  sum = add_product (add_product (sum, row[0], (double) corner.x), row[0], -numbers[TO_X]);
  return add_product (add_product (sum, row[1], (double) corner.y), row[1], -numbers[TO_Y]);
}

/* A part of the result within one block, and the map between the two, each counted from a corner.
 */
typedef struct {
  OrpleRect part;
  OrpleCorner first; /* of `part`, in the block */
  OrpleCorner origin;
  OrpleAffine affine;
} Block;

static Block
block_at (const OrpleRaster *raster, OrpleRect out, int64_t x, int64_t y)
{
  const double *n = raster->numbers;
  const OrpleCorner corner = { x, y };
  const Far across = read_at (n, n[FROM_X], &n[XX], corner);
  const Far down = read_at (n, n[FROM_Y], &n[YX], corner);
  const OrpleRect part = orple_rect_intersect (out, (OrpleRect){ x, y, BLOCK, BLOCK });
  return (Block){ part,
                  { part.x - x, part.y - y },
                  { across.whole, down.whole },
                  { n[XX], n[XY], across.rest, n[YX], n[YY], down.rest } };
}

static OrpleSampling
sampling_of (const Block *block, Pass pass)
{
  return pass == ACROSS ? (OrpleSampling){ ORPLE_FILTER_CUBIC, block->affine.x0, block->affine.xx }
                        : (OrpleSampling){ ORPLE_FILTER_CUBIC, block->affine.y0, block->affine.yy };
}

static OrpleRect
block_need (const Block *block, Pass pass)
{
  const OrpleRect part = block->part;
  if (pass == ACROSS) {
    const OrpleSpan span
      = orple_resample_need (sampling_of (block, pass), (OrpleSpan){ block->first.x, part.width });
    return (OrpleRect){ block->origin.x + span.first, part.y, span.count, part.height };
  }
  if (pass == DOWN) {
    const OrpleSpan span
      = orple_resample_need (sampling_of (block, pass), (OrpleSpan){ block->first.y, part.height });
    return (OrpleRect){ part.x, block->origin.y + span.first, part.width, span.count };
  }

  OrpleRect need = { 0 };
  for (int i = 0; i < 4; i++) {
    const OrpleSpot at
      = orple_affine_apply (block->affine, (double) (block->first.x + i % 2 * (part.width - 1)),
                            (double) (block->first.y + (i < 2 ? 0 : part.height - 1)));
    need = orple_rect_union (need, (OrpleRect){ block->origin.x + (int64_t) floor (at.x),
                                                block->origin.y + (int64_t) floor (at.y), 1, 1 });
  }
  return orple_rect_grow (need, 2, 2);
}

/* The corners decide, but for rounding, which one more pixel allows for. */
static OrpleRect
far_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const Pass pass = (Pass) raster->numbers[PASS];
  OrpleRect need = { 0 };
  for (int i = 0; i < 4; i++) {
    const OrpleRect pixel
      = { out.x + i % 2 * (out.width - 1), out.y + i / 2 * (out.height - 1), 1, 1 };
    const Block block = block_at (raster, pixel, pixel.x & -BLOCK, pixel.y & -BLOCK);
    need = orple_rect_union (need, block_need (&block, pass));
  }
  return orple_rect_grow (need, pass != DOWN, pass != ACROSS);
}

static void
run_block (const Block *block, Pass pass, const OrpleView *in, const OrpleView *out)
{
  const OrpleView source = orple_view_crop (in, block_need (block, pass));
  const OrpleView target = orple_view_crop (out, block->part);
  const int n = out->layout.planes;
  OrplePlane from[ORPLE_MAX_PLANES];
  OrplePlane to[ORPLE_MAX_PLANES];
  for (int c = 0; c < n; c++) {
    from[c] = orple_view_plane (&source, c);
    to[c] = orple_view_plane (&target, c);
  }

  if (pass == ACROSS)
    orple_resample_across (from, to, n, sampling_of (block, pass), block->first.x);
  else if (pass == DOWN)
    orple_resample_down (from, to, n, sampling_of (block, pass), block->first.y);
  else
    orple_resample_affine (
      from, (OrpleCorner){ source.rect.x - block->origin.x, source.rect.y - block->origin.y }, to,
      block->first, n, block->affine);
}

static void
far_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleRect rect = out->rect;
  for (int64_t y = rect.y & -BLOCK; y < rect.y + rect.height; y += BLOCK) {
    for (int64_t x = rect.x & -BLOCK; x < rect.x + rect.width; x += BLOCK) {
      const Block block = block_at (raster, rect, x, y);
      run_block (&block, (Pass) raster->numbers[PASS], in, out);
    }
  }
}

static const OrpleRaster *
add_pass (const OrpleRaster *image, Pass pass, OrplePivot pivot, OrpleAffine matrix, OrpleSize size,
          OrpleBorder border)
{
  static const OrpleOp op = { "far-warp", ORPLE_OP_WIDE, 24, far_need, far_run };
  return orple_raster (
    (OrpleRasterSpec){ &op, size, .inputs = { image }, .borders = { border, border },
                       ORPLE_CONSTANTS (pass, pivot.from.x, pivot.from.y, pivot.to.x, pivot.to.y,
                                        matrix.xx, matrix.xy, matrix.yx, matrix.yy) });
}

/* The slower pass, across, comes second and so has only the rows of the result. */
const OrpleRaster *
orple_far_scale (const OrpleRaster *image, OrplePivot pivot, OrpleSpot step, OrpleSize size,
                 OrpleBorder border)
{
  const OrpleAffine matrix = { .xx = step.x, .yy = step.y };
  const OrpleRaster *rows
    = add_pass (image, DOWN, pivot, matrix, (OrpleSize){ image->size.width, size.height }, border);
  return add_pass (rows, ACROSS, pivot, matrix, size, border);
}

const OrpleRaster *
orple_far_turn (const OrpleRaster *image, OrplePivot pivot, double radians, OrpleSize size)
{
  const OrpleAffine matrix = { cos (radians), sin (radians), 0, -sin (radians), cos (radians), 0 };
  return add_pass (image, TURN, pivot, matrix, size, ORPLE_BORDER_CLAMP);
}
