/* Cubic Hermite interpolation with Catmull-Rom's slopes, which are held back beside a cliff. The
 * grid is first continued past its edges and into nodata, so that those are no special case. */
#include "chart/heights.h"
#include "kernels/vectorise.h"
#include "ops/channels.h"

enum { STEP_X, STEP_Y };

/* A cubic reads two nodes each way. Each ring that is continued reads two more. */
enum { RINGS = 2, MARGIN = 2 + 2 * RINGS };

/* A step of less than this share of the range is no cliff. */
#define SLACK 0.02F

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  if (input == 1)
    return (OrpleRect){ 0, 0, 1, 1 };
  const double *n = raster->numbers;
  const int64_t left = (int64_t) ((double) out.x * n[STEP_X]);
  const int64_t top = (int64_t) ((double) out.y * n[STEP_Y]);
  const int64_t right = (int64_t) ((double) (out.x + out.width - 1) * n[STEP_X]);
  const int64_t bottom = (int64_t) ((double) (out.y + out.height - 1) * n[STEP_Y]);
  return orple_rect_grow ((OrpleRect){ left, top, right - left + 1, bottom - top + 1 }, MARGIN,
                          MARGIN);
}

/* The mean of the straight lines that lead here, or else of the neighbours, or else NaN. */
static float
continued (const float *at, ptrdiff_t stride)
{
  float lines = 0;
  float neighbours = 0;
  float n_lines = 0;
  float n_neighbours = 0;
  for (int i = 0; i < 9; i++) {
    const ptrdiff_t step = (i / 3 - 1) * stride + i % 3 - 1;
    if (isnan (at[step]))
      continue;
    neighbours += at[step];
    n_neighbours++;
    if (!isnan (at[2 * step])) {
      const float weight = i % 2 == 1 ? 4 : 1;
      lines += weight * (at[step] + (at[step] - at[2 * step]));
      n_lines += weight;
    }
  }
  return n_lines > 0 ? lines / n_lines : n_neighbours > 0 ? neighbours / n_neighbours : NAN;
}

/* The heights of `in`, without gaps between rows. */
static float *
continue_grid (const OrpleView *in)
{
  const int64_t width = in->rect.width;
  const int64_t height = in->rect.height;
  float *grid = g_new (float, width *height);
  for (int64_t y = 0; y < height; y++) {
    for (int64_t x = 0; x < width; x++)
      grid[y * width + x] = orple_view_row (in, 1, y)[x] > 0 ? orple_view_row (in, 0, y)[x] : NAN;
  }
  for (int ring = 0; ring < RINGS; ring++) {
    g_autofree float *before = g_memdup2 (grid, width * height * sizeof *grid);
    for (int64_t y = 2; y < height - 2; y++) {
      for (int64_t i = y * width + 2; i < (y + 1) * width - 2; i++) {
        if (isnan (before[i]))
          grid[i] = continued (before + i, width);
      }
    }
  }
  return grid;
}

ORPLE_INLINE float
held_slope (float before, float after, float slack)
{
  const float lesser = fabsf (before) < fabsf (after) ? fabsf (before) : fabsf (after);
  const float most = 3 * lesser + slack;
  return orple_clamp ((before + after) / 2, -most, most);
}

/* At the share `t` of the way from `at` to the next node. */
ORPLE_INLINE float
hermite (const float *at, ptrdiff_t step, float t, float slack)
{
  const float rise = at[step] - at[0];
  const float first = held_slope (at[0] - at[-step], rise, slack) - rise;
  const float second = held_slope (rise, at[2 * step] - at[step], slack) - rise;
  const float between = at[0] + t * (rise + (1 - t) * (first * (1 - t) - second * t));
  return t > 0 ? between : at[0];
}

/* Alpha takes the step between old nodes within about one new node, half way between them. */
static float
outline (const float *at, ptrdiff_t stride, float right, float down, float steepness)
{
  const float upper = at[0] + right * (at[1] - at[0]);
  const float lower = at[stride] + right * (at[stride + 1] - at[stride]);
  const float least = MIN (MIN (at[0], at[1]), MIN (at[stride], at[stride + 1]));
  const float most = MAX (MAX (at[0], at[1]), MAX (at[stride], at[stride + 1]));
  const float middle = (least + most) / 2;
  return orple_clamp (middle + (upper + down * (lower - upper) - middle) * steepness, least, most);
}

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *n = raster->numbers;
  const OrpleRange range = orple_range_in (&in[1]);
  const float slack = SLACK * (float) (range.high - range.low);
  const float steepness = (float) MAX (1 / MIN (n[STEP_X], n[STEP_Y]), 1);
  const OrplePlane alpha = orple_view_plane (in, 1);
  const int64_t width = out->rect.width;
  g_autofree float *grid = continue_grid (in);
  g_autofree float *wide = g_new (float, width * in->rect.height);
  g_autofree int *columns = g_new (int, width);
  g_autofree float *rights = g_new (float, width);

  for (int64_t x = 0; x < width; x++) {
    const double place = (double) (out->rect.x + x) * n[STEP_X];
    columns[x] = (int) ((int64_t) place - in->rect.x);
    rights[x] = (float) (place - floor (place));
  }
  for (int64_t y = MARGIN - 1; y < in->rect.height - MARGIN + 2; y++) {
    for (int64_t x = 0; x < width; x++)
      wide[y * width + x] = hermite (grid + y * in->rect.width + columns[x], 1, rights[x], slack);
  }
  for (int64_t y = 0; y < out->rect.height; y++) {
    const double place = (double) (out->rect.y + y) * n[STEP_Y];
    const int row = (int) ((int64_t) place - in->rect.y);
    const float down = (float) (place - floor (place));
    float *restrict heights = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < width; x++)
      heights[x] = orple_clamp (hermite (wide + row * width + x, width, down, slack),
                                (float) range.low, (float) range.high);
    for (int64_t x = 0; out->layout.planes == 2 && x < width; x++) {
      const float known = outline (orple_plane_row (alpha, row) + columns[x], alpha.stride,
                                   rights[x], down, steepness);
      orple_view_row (out, 1, y)[x] = known;
      heights[x] *= known;
    }
  }
}

const OrpleRaster *
orple_heights_enlarge (const OrpleRaster *image, OrpleSize size, double step_x, double step_y)
{
  static const OrpleOp op = { "enlarge-grid", ORPLE_OP_WIDE, 24, need, run };
  if (orple_size_equal (size, image->size) && step_x == 1 && step_y == 1)
    return orple_brightness_of (image);
  return orple_raster ((OrpleRasterSpec){
    &op, size, orple_layout_of_floats (1 + orple_has_alpha (orple_raster_channels (image))),
    .inputs = { orple_heights_and_alpha (image), orple_heights_range (image) },
    .borders = { ORPLE_BORDER_ZERO, ORPLE_BORDER_ZERO }, ORPLE_CONSTANTS (step_x, step_y) });
}
