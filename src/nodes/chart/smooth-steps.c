/* Each node takes the widest blur that rounding alone could explain. */
#include "chart/heights.h"
#include "kernels/vectorise.h"
#include "nodes/chart/sheet.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/pyramid.h"
#include "ops/warp.h"

enum { WIDEST_LEVEL = 5, FEWEST_STEPS = 8 };

/* Of the bands that a blur drops, in squared steps. Rounding alone gives less than a twelfth. A
 * blur counts in full up to the first of these, and not at all from the second. */
#define SURE_MISFIT 0.085F
#define MOST_MISFIT 0.15F

/* In steps. A true height is up to half of one away; holding a blur to that would cut its terraces
 * back in wherever it is a little off. */
#define FURTHEST_MOVE 0.8F

/* What an automatic step may be: whole numbers, and the codes of 8 and of 16 bits. */
static const double steps_in_one[] = { 1, 255, 65535 };
enum { N_KINDS = G_N_ELEMENTS (steps_in_one) };

/* The first kind of step that the height is a multiple of, as is every later one. */
ORPLE_VECTORISED static void
kind_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *heights = orple_view_row (in, 0, y);
    float *restrict kinds = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      kinds[x] = 0;
      for (int i = 0; i < N_KINDS; i++) {
        const double count = (double) heights[x] * steps_in_one[i];
        const double off = fabs (count - rint (count));
        kinds[x] = off > 2e-7 * steps_in_one[i] ? (float) i + 1 : kinds[x];
      }
    }
  }
}

/* A mask of black and white has whole numbers too, but its edges are no rounding. */
static void
step_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int kind = (int) orple_range_in (&in[0]).high;
  const OrpleRange range = orple_range_in (&in[1]);
  const gboolean is_rounded
    = kind < N_KINDS && (range.high - range.low) * steps_in_one[kind] >= FEWEST_STEPS;
  *orple_view_row (out, 0, 0) = is_rounded ? (float) (1 / steps_in_one[kind]) : 0;
}

/* 1x1, or NULL for none. A preview's heights are no longer round, so only their depth can tell. */
static const OrpleRaster *
step_of (const OrpleNode *node, const OrpleRaster *image, int level)
{
  static const OrpleOp kind_op = { "kind-of-step", ORPLE_OP_POINT, 4, NULL, kind_run };
  static const OrpleOp step_op = { "step", ORPLE_OP_KEPT, 1, NULL, step_run };
  if (!orple_node_value (node, "step")->is_auto)
    return orple_uniform (image, orple_node_number (node, "step"), 1);
  if (level > 0)
    return orple_node_input (node, "heights")->depth == ORPLE_DEPTH_8
             ? orple_uniform (image, 1.0 / UINT8_MAX, 1)
             : NULL;
  const OrpleRaster *kinds
    = orple_raster ((OrpleRasterSpec){ &kind_op, .inputs = { orple_heights_or_nan (image) } });
  return orple_raster (
    (OrpleRasterSpec){ &step_op, .layout = orple_layout_of_floats (1),
                       .inputs = { orple_extremes (kinds), orple_heights_range (image) } });
}

enum { SO_FAR, BLURRED, MISFIT, STEP };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return input == raster->n_inputs - 1 ? (OrpleRect){ 0, 0, 1, 1 } : out;
}

ORPLE_VECTORISED static void
widen_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float step = *orple_view_row (&in[STEP], 0, 0);
  const float scale = 1 / orple_at_least (step * step, 1e-30F);
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *so_far = orple_view_row (&in[SO_FAR], 0, y);
    const float *blurred = orple_view_row (&in[BLURRED], 0, y);
    const float *misfit = orple_view_row (&in[MISFIT], 0, y);
    float *restrict result = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      result[x]
        = so_far[x]
          + (blurred[x] - so_far[x])
              * orple_clamp ((MOST_MISFIT - misfit[x] * scale) / (MOST_MISFIT - SURE_MISFIT), 0, 1);
  }
}

/* A height of just 0 is mostly the sea, which must stay level. */
ORPLE_VECTORISED static void
hold_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float reach = *orple_view_row (&in[2], 0, 0) * FURTHEST_MOVE;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *given = orple_view_row (&in[0], 0, y);
    const float *smooth = orple_view_row (&in[1], 0, y);
    float *restrict result = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float held = orple_clamp (smooth[x], given[x] - reach, given[x] + reach);
      result[x] = given[x] == 0 ? 0 : held;
    }
  }
}

/* `low` is a Gaussian level, and `misfit` the energy of the bands below it, or NULL at the first,
 * which always gives way to the next. Up to `n` more levels may take its place. */
static const OrpleRaster *
smoothed (const OrpleRaster *low, const OrpleRaster *misfit, const OrpleRaster *step, int n)
{
  static const OrpleOp op = { "widen-blur", ORPLE_OP_KEPT, 2, need, widen_run };
  const OrpleEdge edge = ORPLE_EDGE_MIRROR;
  if (n == 0)
    return low;
  const OrpleRaster *next = orple_reduce (low, edge);
  const OrpleRaster *lost
    = orple_energy (orple_subtract (low, orple_expand (next, low->size, edge)));
  const OrpleRaster *all_lost
    = orple_reduce (misfit != NULL ? orple_add (misfit, lost) : lost, edge);
  const OrpleRaster *wider = orple_expand (smoothed (next, all_lost, step, n - 1), low->size, edge);
  if (misfit == NULL)
    return wider;
  return orple_raster ((OrpleRasterSpec){
    &op, .inputs = { low, wider, orple_expand (all_lost, low->size, edge), step } });
}

/* Past its edges the land is turned upside down, so that a slope goes on. A mirror would level it.
 */
static const OrpleRaster *
continued (const OrpleRaster *heights, int margin)
{
  const OrpleAffine shift = { 1, 0, -margin, 0, 1, -margin };
  const OrpleSize size
    = orple_rect_size (orple_rect_grow (orple_rect_of_size (heights->size), margin, margin));
  return orple_subtract (
    orple_scale (orple_warp (heights, shift, size, ORPLE_FILTER_CUBIC, ORPLE_BORDER_CLAMP), 2),
    orple_warp (heights, shift, size, ORPLE_FILTER_CUBIC, ORPLE_BORDER_MIRROR));
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_data (info, 1 + orple_has_alpha (info->channels));
  info->depth = ORPLE_DEPTH_FLOAT;
  return orple_node_check_grid (node, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp hold_op = { "hold-to-steps", ORPLE_OP_KEPT, 1, need, hold_run };
  const OrpleRaster *image
    = orple_brightness_of (orple_node_image (node, "heights", request->level));
  const OrpleRaster *step = step_of (node, image, request->level);
  if (step == NULL || request->level >= WIDEST_LEVEL)
    return image;

  const OrpleRaster *given = orple_extend_all (image);
  const int n_levels = WIDEST_LEVEL - request->level;
  const int margin = 2 << n_levels;
  const OrpleRaster *smooth
    = orple_cut (smoothed (continued (given, margin), NULL, step, n_levels),
                 (OrpleRect){ margin, margin, request->size.width, request->size.height });
  return orple_with_alpha_of (
    orple_raster ((OrpleRasterSpec){ &hold_op, .inputs = { given, smooth, step } }), image);
}

const OrpleNodeType orple_smooth_steps_node = {
  .name = "smooth-steps",
  .help = N_ ("Takes away the terraces that rounding leaves on gentle slopes. No height moves by "
              "as much as a step, and 0 stays 0."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_NUMBER ("step", .initial = "auto", .automatic = TRUE, .min = 0, .max = 1e15,
                  .slider = { 0, 0.02 },
                  .help = N_ ("What the heights were rounded to; auto finds whole numbers and the "
                              "codes of a picture, and leaves other heights alone."))),
  .describe = describe,
  .build = build,
};
