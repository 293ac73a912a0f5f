/* Multiresolution interpolation (Ogden, Adelson, Bergen and Burt, 1985): a hole shrinks with each
 * Reduce until it is gone, and is filled on the way back from the level above.
 *
 * That gives each pixel a weighted mean of known values. The same means of their positions and
 * their slopes say where that value holds and how it changes, so it can be carried on in a straight
 * line. The paper does this a pixel at a time; done with means it is as exact on a plane, and far
 * less sensitive to noise. */
#include "engine/procedure.h"
#include "engine/render.h"
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/mend.h"
#include "ops/warp.h"
#include "plan/node.h"

enum { RELAX, PYRAMID };
enum { LEAST, MOST };
enum { VALUES, KNOWN, PLACES, MEANS };
enum { VALUE, ACROSS, DOWN, WEIGHT }; /* the planes of a channel's seeds */
enum { X, Y, ROUGHNESS };             /* and of those that all channels share, with a weight too */

/* The soft edge of a painted mask mostly lies on the flaw. */
#define LEAST_MISSING 0.25F
/* A 1 in a file of 8 bits, with room for rounding. */
#define ONE_CODE (1.5F / 255)
/* The share of known pixels from which a sample of a reduced level needs no help from above. */
#define ENOUGH_KNOWN 0.1
/* What 8 bits can add to the curvature of a plane. */
#define ROUNDING 0.012F
/* Among rough pixels a slope holds only for about this, over their roughness, in pixels. */
#define REACH 0.4F

ORPLE_VECTORISED static void
known_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const gboolean is_mask = raster->numbers[0] != 0;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *from = orple_view_row (in, 0, y);
    float *restrict known = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      known[x] = (is_mask ? from[x] < LEAST_MISSING : from[x] > 0) ? 1 : 0;
  }
}

static OrpleRect
seed_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (out, 1, 1);
}

/* From whichever of the two neighbours are known. */
ORPLE_INLINE float
slope_at (const float *value, ptrdiff_t value_step, const float *known, ptrdiff_t known_step)
{
  const float behind = value[0] - value[-value_step];
  const float ahead = value[value_step] - value[0];
  const float sum = (known[-known_step] > 0 ? behind : 0) + (known[known_step] > 0 ? ahead : 0);
  return sum * (known[-known_step] + known[known_step] > 1 ? 0.5F : 1);
}

ORPLE_VECTORISED static void
seed_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const ptrdiff_t value_stride = orple_view_plane (&in[VALUES], 0).stride;
  const ptrdiff_t known_stride = orple_view_plane (&in[KNOWN], 0).stride;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *value = orple_view_row (&in[VALUES], 0, y + 1) + 1;
    const float *known = orple_view_row (&in[KNOWN], 0, y + 1) + 1;
    for (int plane = VALUE; plane <= WEIGHT; plane++) {
      float *restrict seed = orple_view_row (out, plane, y);
      for (int64_t x = 0; x < out->rect.width; x++) {
        const float found = plane == VALUE ? value[x]
                            : plane == WEIGHT
                              ? 1
                              : slope_at (value + x, plane == ACROSS ? 1 : value_stride, known + x,
                                          plane == ACROSS ? 1 : known_stride);
        seed[x] = known[x] > 0 ? found : 0;
      }
    }
  }
}

ORPLE_INLINE float
bend_at (const float *value, ptrdiff_t value_step, const float *known, ptrdiff_t known_step)
{
  const float bend = fabsf (value[-value_step] + value[value_step] - 2 * value[0]);
  return known[-known_step] + known[known_step] > 1 ? bend : 0;
}

ORPLE_VECTORISED static void
places_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const ptrdiff_t value_stride = orple_view_plane (&in[VALUES], 0).stride;
  const ptrdiff_t known_stride = orple_view_plane (&in[KNOWN], 0).stride;
  for (int y = 0; y < (int) out->rect.height; y++) {
    const float *value = orple_view_row (&in[VALUES], 0, y + 1) + 1;
    const float *known = orple_view_row (&in[KNOWN], 0, y + 1) + 1;
    for (int plane = X; plane <= WEIGHT; plane++) {
      float *restrict place = orple_view_row (out, plane, y);
      for (int x = 0; x < (int) out->rect.width; x++) {
        const float bend = bend_at (value + x, 1, known + x, 1)
                           + bend_at (value + x, value_stride, known + x, known_stride);
        const float found = plane == ROUGHNESS ? orple_at_least (bend - ROUNDING, 0)
                                               : (float) (plane == X   ? (int) out->rect.x + x
                                                          : plane == Y ? (int) out->rect.y + y
                                                                       : 1);
        place[x] = known[x] > 0 ? found : 0;
      }
    }
  }
}

ORPLE_VECTORISED static void
fill_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float slope = (float) raster->numbers[0];
  for (int y = 0; y < (int) out->rect.height; y++) {
    const float *value = orple_view_row (&in[VALUES], 0, y);
    const float *known = orple_view_row (&in[KNOWN], 0, y);
    const float *from_x = orple_view_row (&in[PLACES], X, y);
    const float *from_y = orple_view_row (&in[PLACES], Y, y);
    const float *roughness = orple_view_row (&in[PLACES], ROUGHNESS, y);
    const float *mean = orple_view_row (&in[MEANS], VALUE, y);
    const float *across = orple_view_row (&in[MEANS], ACROSS, y);
    const float *down = orple_view_row (&in[MEANS], DOWN, y);
    float *restrict result = orple_view_row (out, 0, y);
    for (int x = 0; x < (int) out->rect.width; x++) {
      const float right = (float) ((int) out->rect.x + x) - from_x[x];
      const float below = (float) (out->rect.y + y) - from_y[x];
      const float trust
        = slope / (1 + sqrtf (right * right + below * below) * roughness[x] * (1 / REACH));
      const float guess = mean[x] + trust * (across[x] * right + down[x] * below);
      const float own = value[x];
      result[x] = known[x] > 0 ? own : guess;
    }
  }
}

static gboolean
read_extremes (OrpleWorkshop shop, const OrpleRaster *raster, float extremes[2], GError **error)
{
  const OrpleView view
    = orple_view_over ((guint8 *) extremes, orple_layout_of_floats (2), (OrpleRect){ 0, 0, 1, 1 });
  return orple_render_into (shop, raster, &view, error);
}

/* A black mask is one that has yet to be painted, and needs no remark. */
static gboolean
check_run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  float known[2] = { 0 };
  float mask[2] = { 0 };
  if (!read_extremes (shop, procedure->inputs[0], known, error)
      || (known[LEAST] > 0 && procedure->numbers[0] != 0
          && !read_extremes (shop, procedure->inputs[1], mask, error)))
    return FALSE;
  if (mask[MOST] > ONE_CODE)
    orple_store_note (store, _ ("the mask is nowhere as light as 0.25, so nothing is filled"));
  else if (mask[MOST] > 0)
    orple_store_note (store, _ ("the mask is nowhere white, so nothing is filled; load one of 0 "
                                "and 1 as data, as in mask.as=data"));
  return known[MOST] > 0
         || orple_fail (
           error, ORPLE_ERROR_GRAPH,
           _ ("there is nothing to fill the holes from: every pixel is masked or transparent"));
}

/* A zero, which fails to come if no pixel is known. `mask` may be NULL. */
static const OrpleRaster *
zero_if_any (const OrpleRaster *known, const OrpleRaster *mask)
{
  const gboolean has_mask = mask != NULL;
  const OrpleRaster *extremes[]
    = { orple_extremes (known), has_mask ? orple_extremes (mask) : NULL };
  const OrpleRaster *zero = NULL;
  orple_procedure_add ((OrpleProcedure){ "any-known", check_run, extremes, 1 + has_mask, 1,
                                         &(double){ has_mask }, 1, &(OrpleShape){ { 1, 1 }, 1 },
                                         1 },
                       &zero);
  return zero;
}

/* The means that the levels above `seeds` give it. The last plane of `seeds` is their weight. */
static const OrpleRaster *
means_from_above (const OrpleRaster *seeds, const OrpleRaster *zero)
{
  const OrpleRaster *above = orple_reduce (seeds, ORPLE_EDGE_MIRROR);
  const OrpleRaster *filled
    = above->size.width * above->size.height > 1
        ? orple_fill_in (above, means_from_above (above, zero), ENOUGH_KNOWN)
        : orple_fill_in (
          above, orple_assemble ((const OrpleChannel[]){ { zero }, { zero }, { zero } }, WEIGHT),
          1e-30);
  return orple_expand (filled, seeds->size, ORPLE_EDGE_MIRROR);
}

static const OrpleRaster *
means_of (const OrpleOp *seeding, const OrpleRaster *values, const OrpleRaster *known,
          const OrpleRaster *zero)
{
  return means_from_above (
    orple_raster ((OrpleRasterSpec){ seeding, .layout = orple_layout_of_floats (WEIGHT + 1),
                                     .inputs = { values, known },
                                     .borders = { ORPLE_BORDER_ZERO, ORPLE_BORDER_ZERO } }),
    zero);
}

/* Nodata is a hole, whatever a mask says. */
static gboolean
fills_transparency (const OrpleNode *node)
{
  return orple_node_input (node, "mask") == NULL || orple_node_input (node, "image")->is_data;
}

static const OrpleRaster *
known_of (const OrpleRaster *grey, OrpleSize size, gboolean is_mask)
{
  static const OrpleOp op = { "known", ORPLE_OP_POINT, 1, NULL, known_run };
  return orple_raster (
    (OrpleRasterSpec){ &op, size, .inputs = { grey }, ORPLE_CONSTANTS (is_mask) });
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (fills_transparency (node))
    info->channels = orple_colour_count (info->channels);
  return orple_node_match_size (node, "mask", info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp seed_op = { "seed", ORPLE_OP_KEPT, 4, seed_need, seed_run };
  static const OrpleOp places_op = { "places", ORPLE_OP_KEPT, 4, seed_need, places_run };
  static const OrpleOp fill_op = { "inpaint", ORPLE_OP_POINT, 1, NULL, fill_run };
  const gboolean has_mask = orple_node_input (node, "mask") != NULL;
  const OrpleRaster *image = orple_cut (orple_node_image (node, "image", request->level),
                                        orple_rect_of_size (request->size));
  const gboolean has_gaps
    = fills_transparency (node) && orple_has_alpha (orple_raster_channels (image));
  if (!has_mask && !has_gaps)
    return image;

  const OrpleRaster *mask = has_mask ? orple_node_mask (node, "mask", request->level) : NULL;
  const OrpleRaster *known
    = known_of (has_mask ? mask : orple_alpha (image), request->size, has_mask);
  if (has_mask && has_gaps)
    known = orple_weigh (known, known_of (orple_alpha (image), request->size, FALSE));
  /* A preview may lose a few known pixels that are there. */
  const OrpleRaster *zero
    = request->level == 0 ? zero_if_any (known, mask) : orple_uniform (known, 0, 1);
  const OrpleRaster *colours = has_gaps ? orple_straighten (image) : image;
  const OrpleRaster *places = means_of (&places_op, orple_mask_of (colours), known, zero);

  OrpleChannel channels[ORPLE_MAX_PLANES];
  for (int c = 0; c < request->info->channels; c++) {
    const OrpleRaster *values = orple_assemble (&(OrpleChannel){ colours, c }, 1);
    channels[c] = (OrpleChannel){ orple_raster ((OrpleRasterSpec){
      &fill_op, .inputs = { values, known, places, means_of (&seed_op, values, known, zero) },
      ORPLE_CONSTANTS (orple_node_number (node, "slope")) }) };
  }
  const OrpleRaster *filled = orple_assemble (channels, request->info->channels);
  return orple_node_int (node, "method") == RELAX ? orple_mended (filled, known, request->level)
                                                  : filled;
}

const OrpleNodeType orple_inpaint_node = {
  .name = "inpaint",
  .help = N_ ("Fills holes of any size smoothly from what is round them. The other pixels stay "
              "exactly as they are."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image with holes.")),
    ORPLE_IMAGE ("mask", .optional = TRUE,
                 .help = N_ ("White where the image is missing. Without it, the holes "
                             "are where the image is fully transparent.")),
    ORPLE_NUMBER ("slope", .initial = "1", .min = 0, .max = 1,
                  .help = N_ ("How far gradients carry on into a hole. With 0, the "
                              "fill stays within the values round it.")),
    ORPLE_CHOICE ("method", .initial = "relax", .choices = ORPLE_CHOICES ("relax", "pyramid"),
                  .help = N_ ("A thin plate in tension meets the edge of a hole more smoothly; the "
                              "pyramid alone is faster."))),
  .describe = describe,
  .build = build,
};
