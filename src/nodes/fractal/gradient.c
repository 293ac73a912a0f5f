/* The "gradient" filter of Ogden, Adelson, Bergen and Burt (1985), combined with lowpass filters.
 */
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "plan/bands.h"

enum { ACROSS, DOWN, OFFSET };

/* The difference across a sharp edge is as large as across one that is blurred by this. */
#define OWN_BLUR 0.8
/* A difference is taken at the coarsest level at which the blur is still this many samples. */
#define LEAST_SIGMA 2.0

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (out, 1, 1);
}

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float across = (float) raster->numbers[ACROSS] / 2;
  const float down = (float) raster->numbers[DOWN] / 2;
  const float offset = (float) raster->numbers[OFFSET];
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *height = orple_view_row (in, 0, y + 1) + 1;
    float *restrict light = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      light[x] = offset
                 + (across * (height[x + 1] - height[x - 1])
                    + down * (height[x + stride] - height[x - stride]));
  }
}

/* A slope is multiplied by the width of its blur, so an edge looks as strong at every scale. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "difference", ORPLE_OP_NEAR, 2, need, run };
  const OrpleEdge edge = orple_node_edge (node, "image");
  const double unit = orple_node_unit (node, request->info);
  const double finest = MIN (orple_node_number (node, "scale") * unit, ORPLE_MAX_SIDE);
  const int reductions = MAX (ilogb (MAX (ldexp (finest, -request->level) / LEAST_SIGMA, 1)), 0);
  /* Reduce, Expand and the wider difference each blur by a third of this. */
  const double variance_so_far = ldexp (1, 2 * reductions) - 1;
  const OrpleRaster *heights
    = orple_reduce_times (orple_node_mask (node, "image", request->level), reductions, edge);

  const OrpleRaster *sum = NULL;
  double total = 0;
  for (int octave = 0; octave < orple_node_int (node, "octaves"); octave++) {
    const double pixels = octave > 0 ? ldexp (MAX (finest, unit), octave) : finest;
    const double sigma = ldexp (pixels, -request->level);
    const double weight = pow (orple_node_number (node, "gain"), octave);
    const OrpleRaster *part = orple_scale (
      orple_blur (heights, ldexp (sqrt (sigma * sigma - variance_so_far), -reductions), edge),
      weight * ldexp (hypot (pixels, OWN_BLUR * unit), -request->level - reductions));
    sum = sum != NULL ? orple_add (sum, part) : part;
    total += weight;
  }

  const double angle = orple_node_number (node, "angle") * G_PI / 180;
  const double strength = orple_node_number (node, "strength") / total;
  const OrpleRaster *light = orple_raster (
    (OrpleRasterSpec){ &op, .inputs = { sum }, .borders = orple_edge_borders (edge),
                       ORPLE_CONSTANTS (-strength * sin (angle), strength * cos (angle),
                                        orple_node_number (node, "offset")) });
  return orple_expand_to (light, reductions, request->size, edge);
}

const OrpleNodeType orple_gradient_node = {
  .name = "gradient",
  .help = N_ ("Lights an image from one side, as if its brightness were height: the difference "
              "along one direction, at one scale or over many."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The heights.")),
    ORPLE_NUMBER ("angle", .initial = "-45", .min = -1e6, .max = 1e6, .slider = { -180, 180 },
                  .help = N_ ("Where the light comes from, in degrees clockwise from the top.")),
    ORPLE_NUMBER ("scale", .initial = "1", .min = 0, .max = ORPLE_MAX_SIDE, .slider = { 0, 32 },
                  .help = N_ ("The blur before the finest difference is taken, in pixels.")),
    ORPLE_RELATIVE_PORT,
    ORPLE_INT ("octaves", .initial = "1", .min = 1, .max = 12, .slider = { 1, 8 },
               .help = N_ ("How many scales are mixed, each twice the one before.")),
    ORPLE_NUMBER ("gain", .initial = "1", .min = 0, .max = 10, .slider = { 0, 2 },
                  .help = N_ ("The weight of each scale beside the next finer one.")),
    ORPLE_NUMBER ("strength", .initial = "1", .min = -1e6, .max = 1e6, .slider = { 0, 5 },
                  .help = N_ ("With 1, an edge from black to white gives about 0.4.")),
    ORPLE_NUMBER ("offset", .initial = "0.5", .min = -1e6, .max = 1e6, .slider = { 0, 1 },
                  .help = N_ ("The result where the image is level.")),
    ORPLE_INHERITED_EDGE_PORT),
  .describe = orple_describe_data,
  .build = build,
};
