/* The local Laplacian filter (Paris, Hasinoff and Kautz, 2011), by the fast method of Aubry and
 * others (2014). Each sample of a band comes from a copy of the image whose contrast is changed
 * about that sample's own brightness. A few such copies are made, and the bands are interpolated
 * between them.
 *
 * Only the change is computed, and only for the brightness. */
#include "kernels/powers.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "plan/node.h"

enum { SCALE_LINEAR, SCALE_LOG };
enum { FIRST, STEP, DETAIL, EDGES, THRESHOLD };
enum { IS_FIRST = DETAIL, IS_LAST };

/* On the log scale, a tenth is a stop and 0.5 is middle grey. */
enum { STOPS = 10 };
#define MIDDLE_GREY 0.18F
#define DARKEST 1e-5F
#define LOG_LOW (-0.5)
#define LOG_HIGH 1.3

/* A plane for each of four reference values. Differences well below the threshold get the gain of
 * detail, and those well above it that of edges. */
ORPLE_VECTORISED static void
remap_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float of_edges = (float) raster->numbers[EDGES] - 1;
  const float of_detail = (float) (raster->numbers[DETAIL] - raster->numbers[EDGES]);
  const float scale = (float) (0.5 / raster->numbers[THRESHOLD]);
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *value = orple_view_row (in, 0, y);
    for (int c = 0; c < out->layout.planes; c++) {
      const float reference = (float) (raster->numbers[FIRST] + c * raster->numbers[STEP]);
      float *restrict change = orple_view_row (out, c, y);
      for (int64_t x = 0; x < out->rect.width; x++) {
        const float difference = value[x] - reference;
        const float largeness = 1 + (scale * difference) * (scale * difference);
        change[x] = difference * (of_edges + of_detail / (largeness * largeness));
      }
    }
  }
}

/* The share of these four copies in a band, given the lowpass. */
ORPLE_VECTORISED static void
interpolate_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float first = (float) raster->numbers[FIRST];
  const float per_step = (float) (1 / raster->numbers[STEP]);
  const float low = raster->numbers[IS_FIRST] != 0 ? 0 : -1;
  const float high = raster->numbers[IS_LAST] != 0 ? ORPLE_MAX_PLANES - 1 : ORPLE_MAX_PLANES;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *value = orple_view_row (&in[0], 0, y);
    float *restrict sum = orple_view_row (out, 0, y);
    for (int c = 0; c < ORPLE_MAX_PLANES; c++) {
      const float *band = orple_view_row (&in[1], c, y);
      for (int64_t x = 0; x < out->rect.width; x++) {
        const float distance
          = fabsf (orple_clamp ((value[x] - first) * per_step, low, high) - (float) c);
        sum[x] = (c > 0 ? sum[x] : 0) + band[x] * orple_clamp (1 - distance, 0, 1);
      }
    }
  }
}

ORPLE_VECTORISED static void
to_log_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *light = orple_view_row (in, 0, y);
    float *restrict result = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      result[x] = 0.5F
                  + orple_log2 (orple_clamp (light[x], DARKEST, 1 / DARKEST) * (1 / MIDDLE_GREY))
                      * (1.0F / STOPS);
  }
}

ORPLE_VECTORISED static void
gain_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *change = orple_view_row (in, 0, y);
    float *restrict gain = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      gain[x] = orple_exp2 (STOPS * change[x]);
  }
}

/* The change that four of the copies make, from this level up. */
static const OrpleRaster *
change_from (const OrpleRaster *lowpass, const OrpleRaster *copies, const double *numbers)
{
  static const OrpleOp op = { "interpolate", ORPLE_OP_POINT, 2, NULL, interpolate_run };
  const OrpleRaster *above = orple_reduce (copies, ORPLE_EDGE_MIRROR);
  const OrpleRaster *band
    = orple_subtract (copies, orple_expand (above, copies->size, ORPLE_EDGE_MIRROR));
  const OrpleRaster *own = orple_raster ((OrpleRasterSpec){
    &op, .inputs = { lowpass, band }, .numbers = numbers, .n_numbers = IS_LAST + 1 });
  if (above->size.width * above->size.height == 1)
    return own;
  return orple_add (
    own, orple_expand (change_from (orple_reduce (lowpass, ORPLE_EDGE_MIRROR), above, numbers),
                       own->size, ORPLE_EDGE_MIRROR));
}

static const OrpleRaster *
change_of (const OrpleNode *node, const OrpleRaster *grey, double low, double high)
{
  static const OrpleOp op = { "remap", ORPLE_OP_POINT, 1, NULL, remap_run };
  const double threshold = orple_node_number (node, "threshold");
  const int n_groups = (int) ceil (((high - low) / threshold + 1) / ORPLE_MAX_PLANES);
  const double step = (high - low) / (n_groups * ORPLE_MAX_PLANES - 1);
  const OrpleRaster *change = NULL;

  for (int i = 0; i < n_groups; i++) {
    const double first = low + i * ORPLE_MAX_PLANES * step;
    const OrpleRaster *copies = orple_raster ((OrpleRasterSpec){
      &op, .layout = orple_layout_of_floats (ORPLE_MAX_PLANES), .inputs = { grey },
      ORPLE_CONSTANTS (first, step, orple_node_number (node, "detail"),
                       orple_node_number (node, "edges"), threshold) });
    const OrpleRaster *part
      = change_from (grey, copies, (const double[]){ first, step, i == 0, i == n_groups - 1 });
    change = change != NULL ? orple_add (change, part) : part;
  }
  return change;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp to_log_op = { "to-log", ORPLE_OP_KEPT, 4, NULL, to_log_run };
  static const OrpleOp gain_op = { "from-log", ORPLE_OP_POINT, 2, NULL, gain_run };
  const OrpleRaster *image = orple_node_image (node, "image", request->level);
  const OrpleRaster *colours = orple_straighten (image);
  const OrpleRaster *grey = orple_extend_all (orple_brightness_of (image));

  if (orple_node_int (node, "scale") == SCALE_LINEAR)
    return orple_with_alpha_of (
      orple_add (colours,
                 orple_widen (change_of (node, grey, 0, 1), orple_raster_channels (colours), 1)),
      image);
  const OrpleRaster *change = change_of (
    node, orple_raster ((OrpleRasterSpec){ &to_log_op, .inputs = { grey } }), LOG_LOW, LOG_HIGH);
  return orple_with_alpha_of (
    orple_weigh (colours, orple_raster ((OrpleRasterSpec){ &gain_op, .inputs = { change } })),
    image);
}

const OrpleNodeType orple_local_laplacian_node = {
  .name = "local-laplacian",
  .help = N_ (
    "Changes the contrast of small differences and of large ones apart, without halos at edges."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to adjust. Its mean brightness stays.")),
    ORPLE_NUMBER (
      "detail", .initial = "1.5", .min = 0, .max = 5, .slider = { 0, 3 },
      .help
      = N_ ("The gain for small differences: above 1 brings out texture, and below 1 smooths it.")),
    ORPLE_NUMBER ("edges", .initial = "1", .min = 0, .max = 3, .slider = { 0, 1.5 },
                  .help
                  = N_ ("The gain for large ones: below 1 lifts shadows and tames highlights.")),
    ORPLE_NUMBER ("threshold", .initial = "0.1", .min = 0.03, .max = 1, .slider = { 0.03, 0.4 },
                  .help = N_ ("The difference that parts the two. A lower one takes longer.")),
    ORPLE_CHOICE (
      "scale", .initial = "linear", .choices = ORPLE_CHOICES ("linear", "log"),
      .help
      = N_ ("Use log for linear light of a wide range; a difference of 0.1 is then one stop."))),
  .build = build,
};
