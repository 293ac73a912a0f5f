#include "ops/warp.h"

#include <inttypes.h>
#include <math.h>

#include "engine/flat.h"
#include "kernels/cubic.h"

enum { FIRST_TRANSPOSED_ORIENTATION = 5, STAGE = 4 };

OrpleAffine
orple_affine_at_level (OrpleAffine affine, int level)
{
  affine.x0 = ldexp (affine.x0, -level);
  affine.y0 = ldexp (affine.y0, -level);
  return affine;
}

OrpleAffine
orple_affine_of_orientation (int orientation, OrpleSize size)
{
  /* Whether the stored x and y run backwards. */
  static const gboolean reversed[][2]
    = { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { 0, 0 }, { 0, 1 }, { 1, 1 }, { 1, 0 } };
  const double across = reversed[orientation - 1][0] ? -1 : 1;
  const double down = reversed[orientation - 1][1] ? -1 : 1;
  const double x0 = across < 0 ? (double) size.width - 1 : 0;
  const double y0 = down < 0 ? (double) size.height - 1 : 0;
  return orientation < FIRST_TRANSPOSED_ORIENTATION ? (OrpleAffine){ across, 0, x0, 0, down, y0 }
                                                    : (OrpleAffine){ 0, across, x0, down, 0, y0 };
}

OrpleSize
orple_size_upright (int orientation, OrpleSize size)
{
  return orientation < FIRST_TRANSPOSED_ORIENTATION ? size : (OrpleSize){ size.height, size.width };
}

/* An offset below level 0 can have more bits than a double, so it is kept in two halves. */
static OrpleRect
shift_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  out.x += (int64_t) raster->numbers[0] * INT32_MAX + (int64_t) raster->numbers[1];
  out.y += (int64_t) raster->numbers[2] * INT32_MAX + (int64_t) raster->numbers[3];
  return out;
}

static void
shift_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  OrpleView moved = *in;
  moved.rect = out->rect;
  orple_view_copy (&moved, out);
}

static OrpleForecast
shift_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  return orple_forecast_same (raster, in, 0);
}

static const OrpleRaster *
shift (const OrpleRaster *image, OrpleRect rect, OrpleBorder border)
{
  static const OrpleOp op
    = { "shift", ORPLE_OP_POINT, 1, shift_need, shift_run, .foresee = shift_foresee };
  if (orple_rect_equal (rect, orple_rect_of_size (image->size)))
    return image;

  const imaxdiv_t x = imaxdiv (rect.x, INT32_MAX);
  const imaxdiv_t y = imaxdiv (rect.y, INT32_MAX);
  return orple_raster ((OrpleRasterSpec){
    &op,
    { rect.width, rect.height },
    .inputs = { image },
    .borders = { border, border },
    ORPLE_CONSTANTS ((double) x.quot, (double) x.rem, (double) y.quot, (double) y.rem) });
}

const OrpleRaster *
orple_cut (const OrpleRaster *image, OrpleRect rect)
{
  return shift (image, rect, ORPLE_BORDER_CLAMP);
}

const OrpleRaster *
orple_keep (const OrpleRaster *image)
{
  static const OrpleOp op = { "keep", ORPLE_OP_KEPT, 1, NULL, shift_run, .foresee = shift_foresee };
  const gboolean is_kept = image->op->kind == ORPLE_OP_KEPT || image->op->kind == ORPLE_OP_WIDE;
  return is_kept ? image : orple_raster ((OrpleRasterSpec){ &op, .inputs = { image } });
}

/* The numbers say where the first pixel is read. */
static OrpleRect
slide_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ out.x + (int64_t) floor (raster->numbers[0]) - 1,
                      out.y + (int64_t) floor (raster->numbers[1]) - 1, out.width + 3,
                      out.height + 3 };
}

ORPLE_VECTORISED static void
slide_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  enum { SPAN = 512 };
  const OrpleCubic across
    = orple_cubic_at ((float) (raster->numbers[0] - floor (raster->numbers[0])));
  const OrpleCubic down
    = orple_cubic_at ((float) (raster->numbers[1] - floor (raster->numbers[1])));
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++) {
      for (int64_t left = 0; left < out->rect.width; left += SPAN) {
        const int n = (int) MIN (SPAN, out->rect.width - left);
        const float *from = orple_view_row (in, c, y + 1) + left;
        float *restrict to = orple_view_row (out, c, y) + left;
        float between[SPAN + 3];
        for (int x = 0; x < n + 3; x++)
          between[x] = orple_cubic_along (down, from + x, stride);
        for (int x = 0; x < n; x++)
          to[x] = orple_cubic_along (across, between + x + 1, 1);
      }
    }
  }
}

const OrpleRaster *
orple_slide (const OrpleRaster *image, OrpleSpot distance, OrpleBorders borders)
{
  static const OrpleOp op = { "slide", ORPLE_OP_NEAR, 3, slide_need, slide_run };
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { image }, .borders = borders,
                                          ORPLE_CONSTANTS (-distance.x, -distance.y) });
}

static OrpleAffine
affine_of (const OrpleRaster *raster)
{
  const double *n = raster->numbers;
  return (OrpleAffine){ n[0], n[1], n[2], n[3], n[4], n[5] };
}

/* The pixels at or before the places that the corners of `out` are read from. */
static OrpleRect
turn_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const OrpleAffine affine = affine_of (raster);
  OrpleRect need = { 0 };
  for (int corner = 0; corner < 4; corner++) {
    const double x = (double) (out.x + (corner % 2 == 0 ? 0 : out.width - 1));
    const double y = (double) (out.y + (corner < 2 ? 0 : out.height - 1));
    need = orple_rect_union (
      need, (OrpleRect){ (int64_t) floor (affine.xx * x + affine.xy * y + affine.x0),
                         (int64_t) floor (affine.yx * x + affine.yy * y + affine.y0), 1, 1 });
  }
  return need;
}

static void
turn_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleAffine affine = affine_of (raster);
  const OrpleRect first = turn_need (raster, 0, (OrpleRect){ out->rect.x, out->rect.y, 1, 1 });
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  const ptrdiff_t across = (ptrdiff_t) affine.xx + (ptrdiff_t) affine.yx * stride;
  const ptrdiff_t down = (ptrdiff_t) affine.xy + (ptrdiff_t) affine.yy * stride;

  for (int c = 0; c < out->layout.planes; c++) {
    const float *start = orple_view_row (in, c, first.y - in->rect.y) + (first.x - in->rect.x);
    for (int64_t y = 0; y < out->rect.height; y++) {
      float *row = orple_view_row (out, c, y);
      for (int64_t x = 0; x < out->rect.width; x++)
        row[x] = start[y * down + x * across];
    }
  }
}

static void
planes_of (const OrpleView *view, OrplePlane *planes)
{
  for (int c = 0; c < view->layout.planes; c++)
    planes[c] = orple_view_plane (view, c);
}

static OrpleRect
affine_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (turn_need (raster, input, out), 2, 2);
}

static void
affine_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  OrplePlane from[ORPLE_MAX_PLANES];
  OrplePlane to[ORPLE_MAX_PLANES];
  planes_of (in, from);
  planes_of (out, to);
  orple_resample_affine (from, (OrpleCorner){ in->rect.x, in->rect.y }, to,
                         (OrpleCorner){ out->rect.x, out->rect.y }, out->layout.planes,
                         affine_of (raster));
}

enum { FILTER, ORIGIN, STEP, IS_ACROSS };

static OrpleSampling
sampling_of (const OrpleRaster *raster)
{
  return (OrpleSampling){ (OrpleFilter) raster->numbers[FILTER], raster->numbers[ORIGIN],
                          raster->numbers[STEP] };
}

static OrpleRect
resample_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  if (raster->numbers[IS_ACROSS] != 0) {
    const OrpleSpan span
      = orple_resample_need (sampling_of (raster), (OrpleSpan){ out.x, out.width });
    return (OrpleRect){ span.first, out.y, span.count, out.height };
  }
  const OrpleSpan span
    = orple_resample_need (sampling_of (raster), (OrpleSpan){ out.y, out.height });
  return (OrpleRect){ out.x, span.first, out.width, span.count };
}

static void
resample_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  OrplePlane from[ORPLE_MAX_PLANES];
  OrplePlane to[ORPLE_MAX_PLANES];
  planes_of (in, from);
  planes_of (out, to);
  if (raster->numbers[IS_ACROSS] != 0)
    orple_resample_across (from, to, out->layout.planes, sampling_of (raster), out->rect.x);
  else
    orple_resample_down (from, to, out->layout.planes, sampling_of (raster), out->rect.y);
}

static const OrpleRaster *
resample (const OrpleRaster *image, gboolean is_across, OrpleSampling sampling, int64_t length,
          OrpleBorder border)
{
  static const OrpleOp op = { "resample", ORPLE_OP_WIDE, 16, resample_need, resample_run };
  const OrpleSize size = is_across ? (OrpleSize){ length, image->size.height }
                                   : (OrpleSize){ image->size.width, length };
  if (sampling.step == 1 && sampling.origin == floor (sampling.origin)) {
    const int64_t offset = (int64_t) sampling.origin;
    return shift (
      image, (OrpleRect){ is_across ? offset : 0, is_across ? 0 : offset, size.width, size.height },
      border);
  }

  /* Shrinking far goes in stages, which keeps the filter short and one tile's input small. */
  if (sampling.step > ORPLE_RESAMPLE_MAX_STEP && sampling.filter != ORPLE_FILTER_NEAREST) {
    const int64_t had = is_across ? image->size.width : image->size.height;
    const OrpleSampling first = { ORPLE_FILTER_LINEAR, (STAGE - 1) / 2.0, STAGE };
    const OrpleSampling rest
      = { sampling.filter, (sampling.origin - first.origin) / STAGE, sampling.step / STAGE };
    image = resample (image, is_across, first, (had - 1) / STAGE + 1, border);
    return resample (image, is_across, rest, length, border);
  }
  return orple_raster ((OrpleRasterSpec){
    &op, size, .inputs = { image }, .borders = { border, border },
    ORPLE_CONSTANTS (sampling.filter, sampling.origin, sampling.step, is_across) });
}

static gboolean
is_whole (double number)
{
  return number == floor (number);
}

static gboolean
is_unit (double a, double b)
{
  return fabs (a) + fabs (b) == 1 && a * b == 0;
}

const OrpleRaster *
orple_warp (const OrpleRaster *image, OrpleAffine affine, OrpleSize size, OrpleFilter filter,
            OrpleBorder border)
{
  static const OrpleOp turn_op = { "turn", ORPLE_OP_POINT, 3, turn_need, turn_run };
  static const OrpleOp affine_op = { "affine", ORPLE_OP_WIDE, 64, affine_need, affine_run };
  const gboolean is_exact = is_whole (affine.x0) && is_whole (affine.y0)
                            && is_unit (affine.xx, affine.xy) && is_unit (affine.yx, affine.yy);

  if (is_exact && affine.xx == 1 && affine.yy == 1)
    return shift (image,
                  (OrpleRect){ (int64_t) affine.x0, (int64_t) affine.y0, size.width, size.height },
                  border);
  if (is_exact || affine.xy != 0 || affine.yx != 0)
    return orple_raster ((OrpleRasterSpec){
      is_exact ? &turn_op : &affine_op, size, .inputs = { image }, .borders = { border, border },
      ORPLE_CONSTANTS (affine.xx, affine.xy, affine.x0, affine.yx, affine.yy, affine.y0) });

  /* The pass across is the slower, so it gets whichever image has fewer rows. */
  const OrpleSampling across = { filter, affine.x0, affine.xx };
  const OrpleSampling down = { filter, affine.y0, affine.yy };
  if (size.height <= image->size.height)
    return resample (resample (image, FALSE, down, size.height, border), TRUE, across, size.width,
                     border);
  return resample (resample (image, TRUE, across, size.width, border), FALSE, down, size.height,
                   border);
}
