/* A strip has the angle across, as a share of a turn anticlockwise from the top, and the distance
 * down, as a share of the radius. */
#include "kernels/cubic.h"
#include "nodes/geometry/move.h"
#include "ops/warp.h"

enum { BEND, UNBEND };

/* Lengths are in pixels of the level. The disc is an ellipse, turned by the angle of COSINE and
 * SINE. */
enum { CENTRE_X, CENTRE_Y, RADIUS_X, RADIUS_Y, COSINE, SINE, TWIST, STRIP_WIDTH, STRIP_HEIGHT };
enum { MOST_TAPS = 32, MARGIN = 4, MOST_PROBES = 2048 };

/* A spiral winds without end at its centre. */
#define LEAST_DISTANCE 1e-4

typedef struct {
  double turn, distance;
} Polar;

static double
twist_at (const double *n, double distance)
{
  return n[TWIST] != 0 ? n[TWIST] * log2 (fmax (distance, LEAST_DISTANCE)) : 0;
}

static Polar
polar_of (const double *n, double x, double y)
{
  const double across = (n[COSINE] * (x - n[CENTRE_X]) + n[SINE] * (y - n[CENTRE_Y])) / n[RADIUS_X];
  const double down = (n[COSINE] * (y - n[CENTRE_Y]) - n[SINE] * (x - n[CENTRE_X])) / n[RADIUS_Y];
  const double distance = sqrt (across * across + down * down);
  return (Polar){ twist_at (n, distance) - atan2 (across, -down) / (2 * G_PI), distance };
}

/* Where a pixel of the strip lies in the disc, kept within an image of `size`. */
static OrpleSpot
spot_of (const double *n, double column, double row, OrpleSize size)
{
  const double distance = row / n[STRIP_HEIGHT];
  const double angle = 2 * G_PI * (twist_at (n, distance) - column / n[STRIP_WIDTH]);
  const double across = distance * n[RADIUS_X] * sin (angle);
  const double down = -distance * n[RADIUS_Y] * cos (angle);
  return (OrpleSpot){
    fmin (fmax (n[CENTRE_X] + n[COSINE] * across - n[SINE] * down, 0), (double) size.width - 1),
    fmin (fmax (n[CENTRE_Y] + n[SINE] * across + n[COSINE] * down, 0), (double) size.height - 1)
  };
}

/* What the circle round `out` covers of the strip. */
static OrpleRect
bend_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const double *n = raster->numbers;
  const double last_row = (double) raster->inputs[0]->size.height - 1;
  const Polar middle = polar_of (n, (double) out.x + (double) out.width / 2,
                                 (double) out.y + (double) out.height / 2);
  const double reach
    = (hypot ((double) out.width, (double) out.height) / 2 + 1) / fmin (n[RADIUS_X], n[RADIUS_Y]);
  const double nearest = fmax (middle.distance - reach, 0);
  const double turns = nearest > 0
                         ? asin (reach / middle.distance) / (2 * G_PI)
                             + fabs (twist_at (n, middle.distance) - twist_at (n, nearest))
                         : 1;
  const double half = fmin (turns, 0.5) * n[STRIP_WIDTH] + MOST_TAPS;
  const int64_t top = (int64_t) fmin (nearest * n[STRIP_HEIGHT], last_row);
  const int64_t bottom = (int64_t) fmin ((middle.distance + reach) * n[STRIP_HEIGHT], last_row);
  return orple_rect_grow ((OrpleRect){ (int64_t) floor (middle.turn * n[STRIP_WIDTH] - half), top,
                                       (int64_t) (2 * half) + 1, bottom - top + 1 },
                          MARGIN, MARGIN);
}

/* The farthest points lie on the outline. */
static OrpleRect
unbend_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const int64_t steps = MIN (2 * MAX (out.width, out.height), MOST_PROBES);
  OrpleRect need = { 0 };
  for (int64_t i = 0; i <= steps; i++) {
    for (int side = 0; side < 4; side++) {
      const double along = (double) i / (double) steps;
      const OrpleSpot spot = spot_of (
        raster->numbers, (double) out.x - 0.5 + (double) out.width * (side < 2 ? along : side % 2),
        (double) out.y + (double) (out.height - 1) * (side < 2 ? side % 2 : along),
        raster->inputs[0]->size);
      need = orple_rect_union (need, (OrpleRect){ (int64_t) spot.x, (int64_t) spot.y, 1, 1 });
    }
  }
  return orple_rect_grow (need, MARGIN, MARGIN);
}

/* A view that wraps is `period` wide, or lacks only what is not read. */
static void
add_sample (const OrpleView *in, OrpleSpot spot, int64_t period, float *sums)
{
  int64_t x = (int64_t) floor (spot.x) - in->rect.x - 1;
  if (period > 0)
    x = (x % period + period) % period;
  x = CLAMP (x + 1, 1, in->rect.width - 3);
  const int64_t y = CLAMP ((int64_t) floor (spot.y) - in->rect.y, 1, in->rect.height - 3);
  for (int c = 0; c < in->layout.planes; c++)
    sums[c]
      += orple_cubic_sample (orple_view_row (in, c, y) + x, orple_view_plane (in, c).stride,
                             (float) (spot.x - floor (spot.x)), (float) (spot.y - floor (spot.y)));
}

/* Where a pixel covers many along the angle, it is the mean of that many samples. */
static void
resample (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out, gboolean bends)
{
  const double *n = raster->numbers;
  const OrpleSize size = raster->inputs[0]->size;
  const double rim = 2 * G_PI
                     * (bends ? fmin (n[RADIUS_X], n[RADIUS_Y]) : fmax (n[RADIUS_X], n[RADIUS_Y]))
                     / n[STRIP_WIDTH];
  for (int64_t row = 0; row < out->rect.height; row++) {
    for (int64_t column = 0; column < out->rect.width; column++) {
      const double x = (double) (out->rect.x + column);
      const double y = (double) (out->rect.y + row);
      const Polar polar = bends ? polar_of (n, x, y) : (Polar){ 0, y / n[STRIP_HEIGHT] };
      const double covered = fmin (
        fmax (bends ? 1 / (rim * fmax (polar.distance, LEAST_DISTANCE)) : rim * polar.distance, 1),
        MOST_TAPS);
      const int taps = (int) ceil (covered);
      float sums[ORPLE_MAX_PLANES] = { 0 };
      for (int tap = 0; tap < taps; tap++) {
        const double aside = taps > 1 ? (covered - 1) * (tap / (taps - 1.0) - 0.5) : 0;
        add_sample (
          in,
          bends ? (OrpleSpot){ polar.turn * n[STRIP_WIDTH] + aside,
                               fmin (polar.distance * n[STRIP_HEIGHT], (double) size.height - 1) }
                : spot_of (n, x + aside / covered, y, size),
          bends ? size.width : 0, sums);
      }
      for (int c = 0; c < out->layout.planes; c++)
        orple_view_row (out, c, row)[column] = sums[c] / (float) taps;
    }
  }
}

static void
bend_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  resample (raster, in, out, TRUE);
}

static void
unbend_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  resample (raster, in, out, FALSE);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  info->edge = orple_node_int (node, "direction") == BEND ? ORPLE_EDGE_MIRROR : ORPLE_EDGE_WRAP_X;
  info->geo = (OrpleGeo){ 0 };
  return orple_node_check_sized (node, error);
}

/* A preview is made one level finer and reduced, since single rows are spread over wide areas. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp bend_op = { "bend", ORPLE_OP_WIDE, 150, bend_need, bend_run };
  static const OrpleOp unbend_op = { "unbend", ORPLE_OP_WIDE, 150, unbend_need, unbend_run };
  const gboolean bends = orple_node_int (node, "direction") == BEND;
  const int level = MAX (request->level - 1, 0);
  const OrpleSize size = orple_info_size (request->info, level);
  const double pixel = ldexp (1, -level);
  const OrpleSize whole = request->info->size;
  const double radius
    = orple_node_number (node, "radius") * (double) MIN (whole.width, whole.height) * pixel;
  const double radius_y = radius / orple_node_number (node, "aspect");
  const double angle = orple_node_number (node, "angle") * G_PI / 180;
  const OrpleRaster *image = orple_node_image (node, "image", level);

  /* Rows that would be squeezed together are averaged first. */
  double rows = (double) MAX (whole.height - 1, 1) * pixel;
  const double squeeze = rows / MAX (MAX (radius, radius_y), 1);
  if (bends && squeeze > 1) {
    rows /= squeeze;
    image = orple_warp (image, (OrpleAffine){ 1, 0, 0, 0, squeeze, 0 },
                        (OrpleSize){ image->size.width, (int64_t) ceil (rows) + 1 },
                        ORPLE_FILTER_LINEAR, ORPLE_BORDER_CLAMP);
  }
  image = orple_raster ((OrpleRasterSpec){
    bends ? &bend_op : &unbend_op, size, .inputs = { image },
    .borders = { bends ? ORPLE_BORDER_WRAP : ORPLE_BORDER_CLAMP, ORPLE_BORDER_CLAMP },
    ORPLE_CONSTANTS ((orple_node_number (node, "x") * (double) whole.width - 0.5) * pixel,
                     (orple_node_number (node, "y") * (double) whole.height - 0.5) * pixel, radius,
                     radius_y, cos (angle), sin (angle), orple_node_number (node, "twist"),
                     (double) size.width, rows) });
  return orple_reduce_times (image, request->level - level, request->info->edge);
}

const OrpleNodeType orple_polar_node = {
  .name = "polar",
  .help = N_ ("Bends an image round a point, with its top edge in the middle and its bottom edge "
              "outside; or lays such a disc out flat."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image",
                 .help = N_ ("The image to bend. Its bottom row goes on outwards past the disc.")),
    ORPLE_CHOICE ("direction", .initial = "bend", .choices = ORPLE_CHOICES ("bend", "unbend"),
                  .help = N_ ("To a disc, or from one.")),
    ORPLE_NUMBER ("x", .initial = "0.5", .min = -10, .max = 10, .slider = { 0, 1 },
                  .help = N_ ("The centre: 0 is the left edge and 1 the right.")),
    ORPLE_NUMBER ("y", .initial = "0.5", .min = -10, .max = 10, .slider = { 0, 1 },
                  .help = N_ ("The centre: 0 is the top edge and 1 the bottom.")),
    ORPLE_NUMBER ("radius", .initial = "0.5", .min = 0.01, .max = 10, .slider = { 0.1, 1 },
                  .help = N_ ("Of the disc, as a share of the image's shorter side.")),
    ORPLE_NUMBER (
      "twist", .initial = "0", .min = -4, .max = 4, .slider = { -0.5, 0.5 },
      .help = N_ (
        "Turns clockwise each time the distance from the centre doubles, which makes a spiral.")),
    ORPLE_NUMBER ("aspect", .initial = "1", .min = 0.05, .max = 20, .slider = { 1, 3 },
                  .help = N_ ("Flattens the disc, as if it were tilted away.")),
    ORPLE_ANGLE_PORT ("0")),
  .describe = describe,
  .build = build,
};
