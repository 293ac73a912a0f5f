/* A row of the picture shows one line of the plane, so rows and columns can be resampled apart:
 * each sample is the mean over the stretch of the texture that it covers. */
#include "kernels/vectorise.h"
#include "nodes/geometry/move.h"
#include "ops/arithmetic.h"

enum { TEXTURE, MEAN };

/* In pixels of the level; ALTITUDE in those of the texture. */
enum { HORIZON, MIDDLE, ALTITUDE, FOCAL_LENGTH };

/* Of a longer stretch only this many rows are read, and the rest is taken for the texture's mean.
 */
enum { MOST_ROWS = 48 };
enum { SPAN = 256 };

/* In rows of the texture, whose pixel i reaches from i to i + 1. */
typedef struct {
  double start, end;
  double trust;
} Stretch;

static double
below_horizon (const double *n, int64_t row)
{
  return fmax (fabs ((double) row - n[HORIZON]), 0.5);
}

static Stretch
stretch_of (const double *n, int64_t row)
{
  const double distance = n[ALTITUDE] * n[FOCAL_LENGTH] / below_horizon (n, row);
  const double covered = fmax (distance / below_horizon (n, row), 1);
  const double half = fmin (covered, MOST_ROWS) / 2;
  return (Stretch){ -distance - half, -distance + half, 2 * half / covered };
}

static OrpleRect
rows_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  if (input == MEAN)
    return (OrpleRect){ 0, 0, 1, 1 };
  const int64_t period = raster->inputs[TEXTURE]->size.height;
  double start = INFINITY;
  double end = -INFINITY;
  for (int64_t row = out.y; row < out.y + out.height && end - start < (double) period; row++) {
    start = fmin (start, floor (stretch_of (raster->numbers, row).start));
    end = fmax (end, ceil (stretch_of (raster->numbers, row).end));
  }
  return end - start < (double) period
           ? (OrpleRect){ out.x, (int64_t) start, out.width, (int64_t) (end - start) }
           : (OrpleRect){ out.x, 0, out.width, period };
}

ORPLE_VECTORISED static void
rows_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int64_t period = raster->inputs[TEXTURE]->size.height;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const Stretch stretch = stretch_of (raster->numbers, out->rect.y + y);
    for (int c = 0; c < out->layout.planes; c++) {
      const float rest = (float) (1 - stretch.trust) * *orple_view_row (&in[MEAN], c, 0);
      float *restrict sum = orple_view_row (out, c, y);
      for (int64_t x = 0; x < out->rect.width; x++)
        sum[x] = rest;
      for (int64_t row = (int64_t) floor (stretch.start); (double) row < stretch.end; row++) {
        const float weight
          = (float) (stretch.trust
                     * (fmin ((double) row + 1, stretch.end) - fmax ((double) row, stretch.start))
                     / (stretch.end - stretch.start));
        const float *from = orple_view_row (
          &in[TEXTURE], c, ((row - in[TEXTURE].rect.y) % period + period) % period);
        for (int64_t x = 0; x < out->rect.width; x++)
          sum[x] += weight * from[x];
      }
    }
  }
}

static OrpleRect
columns_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ 0, out.y, raster->inputs[0]->size.width + 1, out.height };
}

/* Four at a time, since each addition to the total has to wait for the last. */
ORPLE_INLINE void
running_sums (const float *row, int n, double *sums)
{
  int x = 0;
  for (double total = sums[0] = 0; x + 4 <= n; x += 4) {
    const double two = (double) row[x] + (double) row[x + 1];
    sums[x + 1] = total + (double) row[x];
    sums[x + 2] = total + two;
    sums[x + 3] = total + (two + (double) row[x + 2]);
    sums[x + 4] = total += two + ((double) row[x + 2] + (double) row[x + 3]);
  }
  for (; x < n; x++)
    sums[x + 1] = sums[x] + (double) row[x];
}

/* The places `start` + i `step` of a row that repeats, for i from `first` on. */
typedef struct {
  int wholes[SPAN + 1];
  double parts[SPAN + 1], laps[SPAN + 1];
} Places;

ORPLE_INLINE void
locate (Places *places, int period, double start, double step, int first, int n)
{
  for (int i = 0; i < n; i++) {
    const double place = start + step * (first + i);
    places->laps[i] = floor (place * (1.0 / period));
    const double within = place - places->laps[i] * period;
    places->wholes[i] = MIN ((int) within, period - 1);
    places->parts[i] = within - places->wholes[i];
  }
}

/* A pixel that covers more than one of the texture's is a difference of two integrals. */
ORPLE_INLINE void
resample_span (const OrpleRaster *raster, const float *row, const double *sums, double step,
               int first, int n, float *restrict out)
{
  const int period = (int) raster->inputs[0]->size.width;
  Places places;
  locate (&places, period, period / 2.0 - step * raster->numbers[MIDDLE] - fmax (step, 1) / 2, step,
          first, n + 1);
  if (step <= 1) {
    for (int i = 0; i < n; i++) {
      const float *at = row + places.wholes[i];
      out[i] = at[0] + (float) places.parts[i] * (at[1] - at[0]);
    }
    return;
  }

  double integrals[SPAN + 1];
  for (int i = 0; i <= n; i++)
    integrals[i] = places.laps[i] * sums[period] + sums[places.wholes[i]]
                   + places.parts[i] * (double) row[places.wholes[i]];
  for (int i = 0; i < n; i++)
    out[i] = (float) ((integrals[i + 1] - integrals[i]) * (1 / step));
}

ORPLE_VECTORISED static void
columns_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int period = (int) raster->inputs[0]->size.width;
  g_autofree double *sums = g_new0 (double, period + 1);
  for (int64_t y = 0; y < out->rect.height; y++) {
    const double step
      = raster->numbers[ALTITUDE] / below_horizon (raster->numbers, out->rect.y + y);
    for (int c = 0; c < out->layout.planes; c++) {
      if (step > 1)
        running_sums (orple_view_row (in, c, y), period, sums);
      for (int64_t x = 0; x < out->rect.width; x += SPAN)
        resample_span (raster, orple_view_row (in, c, y), sums, step, (int) (out->rect.x + x),
                       (int) MIN (SPAN, out->rect.width - x), orple_view_row (out, c, y) + x);
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_size (info, (OrpleSize){ orple_node_int_or (node, "width", info->size.width),
                                          orple_node_int_or (node, "height", info->size.height) });
  info->edge = ORPLE_EDGE_MIRROR;
  info->geo = (OrpleGeo){ 0 };
  return orple_node_check_sized (node, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp rows_op = { "far-rows", ORPLE_OP_WIDE, 16, rows_need, rows_run };
  static const OrpleOp columns_op = { "far-columns", ORPLE_OP_WIDE, 16, columns_need, columns_run };
  const OrpleRaster *texture = orple_node_finer_image (node, "image", request->level);
  const OrpleSize source = orple_node_input (node, "image")->size;
  const int level = MAX (request->level - 1, 0);
  const OrpleSize size = orple_info_size (request->info, level);
  const double pixel = ldexp (1, -level);
  const double width = (double) request->info->size.width;
  const double altitude = orple_node_number (node, "altitude") * (double) texture->size.width;

  /* The size of a preview is rounded up, by different shares across and down. */
  const double stretch = (double) (texture->size.height * source.width)
                         / (double) (texture->size.width * source.height);
  const double numbers[] = {
    [HORIZON]
    = (orple_node_number (node, "horizon") * (double) request->info->size.height - 0.5) * pixel,
    [MIDDLE] = (width - 1) / 2 * pixel,
    [ALTITUDE] = altitude,
    [FOCAL_LENGTH] = orple_node_number (node, "lens") * width * pixel * stretch,
  };
  const OrpleRaster *rows = orple_raster ((OrpleRasterSpec){
    &rows_op,
    { texture->size.width, size.height },
    .inputs = { texture, orple_mean (orple_reduce_times (texture, 2, ORPLE_EDGE_WRAP)) },
    .borders = { ORPLE_BORDER_WRAP, ORPLE_BORDER_WRAP },
    .numbers = numbers,
    .n_numbers = G_N_ELEMENTS (numbers) });
  const OrpleRaster *picture = orple_raster ((OrpleRasterSpec){
    &columns_op, size, .inputs = { rows }, .borders = { ORPLE_BORDER_WRAP, ORPLE_BORDER_CLAMP },
    .numbers = numbers, .n_numbers = G_N_ELEMENTS (numbers) });
  return orple_reduce_times (picture, request->level - level, ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_perspective_node = {
  .name = "perspective",
  .help
  = N_ ("Lays a tiling texture out to the horizon: as a floor below it, and a ceiling above."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The texture. Its top is the far side.")),
    ORPLE_NUMBER ("horizon", .initial = "0", .min = -10, .max = 10, .slider = { -0.5, 1.5 },
                  .help = N_ ("Where it lies: 0 is the top edge and 1 the bottom.")),
    ORPLE_NUMBER (
      "altitude", .initial = "0.5", .min = 0.001, .max = 100, .slider = { 0.05, 2 },
      .help = N_ ("The distance of the eye from the plane, as a share of the texture's width.")),
    ORPLE_NUMBER (
      "lens", .initial = "1", .min = 0.01, .max = 100, .slider = { 0.2, 3 },
      .help = N_ (
        "The focal length, as a share of the picture's width. A longer one foreshortens more.")),
    ORPLE_INT ("width", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto is that of the texture.")),
    ORPLE_INT ("height", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto is that of the texture."))),
  .describe = describe,
  .build = build,
};
