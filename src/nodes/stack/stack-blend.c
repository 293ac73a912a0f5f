/* The multiresolution spline for any number of pictures (Ogden, Adelson, Bergen and Burt, 1985,
 * "Image merging"): each band is the sum of the frames' bands times the lowpass of their shares. */
#include "engine/flat.h"
#include "kernels/rows.h"
#include "kernels/vectorise.h"
#include "nodes/stack/merge.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/warp.h"

enum { PYRAMID, COVER };

/* Where every weight is 0, the frames that have a picture there share alike. */
#define LEAST_WEIGHT 1e-18F

/* The second input, if there is one, ends in the frame's alpha. */
ORPLE_VECTORISED static void
claim_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *weight = orple_view_row (&in[0], 0, y);
    float *restrict claim = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      claim[x] = orple_at_least (weight[x], LEAST_WEIGHT);
    if (raster->n_inputs == 1)
      continue;
    const float *alpha = orple_view_row (&in[1], in[1].layout.planes - 1, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      claim[x] = orple_at_least (claim[x] * alpha[x], 0);
  }
}

static OrpleForecast
claim_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  const unsigned has_alpha
    = raster->n_inputs == 1 ? 1 : in[1].planes >> (raster->inputs[1]->layout.planes - 1);
  return orple_forecast_flat (raster, in, in[0].planes & has_alpha);
}

static void
share_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (orple_row_straighten, in, out);
}

static OrpleLayer
claim_of (OrpleNode *node, int level, int index)
{
  static const OrpleOp op
    = { "claim", ORPLE_OP_POINT, 1, NULL, claim_run, .foresee = claim_foresee };
  OrpleLayer frame = orple_node_frame (node, "stack", level, index);
  const OrpleRaster *weight
    = orple_mask_of (orple_node_frame (node, "weights", level, index).raster);
  frame.raster = orple_raster ((OrpleRasterSpec){
    &op, .inputs = { weight, orple_has_alpha (orple_raster_channels (frame.raster)) ? frame.raster
                                                                                    : NULL } });
  return frame;
}

/* The sum of the claims; and the greatest alpha, if the frames have any. */
static void
add_up_claims (OrpleNode *node, int level, const OrpleRaster *results[2])
{
  const OrpleInfo *stack = orple_node_input (node, "stack");
  const int n = 1 + orple_has_alpha (stack->channels);
  const OrpleTotal totals[] = { { &orple_add_op, orple_info_size (stack, level) },
                                { &orple_max_op, orple_info_size (stack, level) } };
  g_autofree OrpleLayer *parts = g_new (OrpleLayer, (gsize) stack->n_frames * n);
  for (int i = 0; i < stack->n_frames; i++) {
    OrpleLayer *own = parts + (ptrdiff_t) i * n;
    own[0] = claim_of (node, level, i);
    if (n > 1)
      own[1] = (OrpleLayer){ orple_alpha (orple_node_frame (node, "stack", level, i).raster),
                             own[0].x, own[0].y };
  }
  orple_fold (parts, stack->n_frames, totals, n, results);
}

/* Past the rim of the layers the shares add up to less than 1, which would darken it. So where
 * there is a rim, the sum of the shares goes along as an alpha, to divide by. */
static void
list_parts (OrpleNode *node, int level, int index, const OrpleRaster *claims, OrpleLayer *parts)
{
  static const OrpleOp share_op
    = { "share", ORPLE_OP_POINT, 1, NULL, share_run, .foresee = orple_foresee_pixels };
  const OrpleLayering layering = orple_merge_layering (node, level);
  const gboolean has_rim = orple_has_alpha (orple_node_input (node, "stack")->channels);
  OrpleLayer share = claim_of (node, level, index);
  const OrpleRaster *all
    = orple_layer_over ((OrpleLayer){ claims }, orple_layer_rect (share)).raster;
  share.raster = orple_raster ((OrpleRasterSpec){ &share_op, .inputs = { share.raster, all } });

  OrpleLayer shares[ORPLE_N_NOTES];
  orple_layer_lowpass (share, layering, shares);
  orple_layer_bandpass (orple_node_frame (node, "stack", level, index), layering, parts);
  for (int k = 0; k <= layering.levels; k++)
    parts[k].raster
      = (has_rim ? orple_with_alpha : orple_weigh) (parts[k].raster, shares[k].raster);
}

static void
build_level (OrpleNode *node, int level, const OrpleRaster **notes)
{
  const OrpleLayering layering = orple_merge_layering (node, level);
  const int n_frames = orple_node_input (node, "stack")->n_frames;
  const int n = layering.levels + 1;
  g_autofree OrpleLayer *parts = g_new (OrpleLayer, (gsize) n_frames * n);
  OrpleTotal totals[ORPLE_N_NOTES];

  add_up_claims (node, level, notes + n);
  const OrpleRaster *claims = orple_keep (notes[n]);
  for (int i = 0; i < n_frames; i++)
    list_parts (node, level, i, claims, parts + (ptrdiff_t) i * n);
  for (int k = 0; k < n; k++)
    totals[k] = (OrpleTotal){ &orple_add_op, orple_size_at_level (layering.canvas, k) };
  orple_fold (parts, n_frames, totals, n, notes);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  orple_merge_describe_cover (node, &outputs[COVER]);
  return orple_merge_describe (node, &outputs[PYRAMID], error)
         && orple_node_match_frames (node, "stack", "weights", error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster **notes = orple_node_notes (node, request->level);
  if (notes[0] == NULL)
    build_level (node, request->level, notes);
  if (request->output == COVER)
    return orple_merge_cover (node, notes[orple_merge_layering (node, request->level).levels + 2]);
  return orple_straighten (notes[request->band - request->level]);
}

const OrpleNodeType orple_stack_blend_node = {
  .name = "stack-blend",
  .help = N_ ("Joins the frames of a stack by a weight or mask for each, band by band, so that no "
              "seam shows."),
  .inputs = ORPLE_PORTS (
    ORPLE_STACK ("stack", .help = N_ ("The frames.")),
    ORPLE_STACK ("weights",
                 .help
                 = N_ ("One for each frame, of its size. At each pixel only their ratios count.")),
    ORPLE_MERGE_PORTS),
  .outputs
  = ORPLE_PORTS (ORPLE_PYRAMID ("pyramid", .help = N_ ("The result.")), ORPLE_COVER_OUTPUT),
  .describe = describe,
  .build = build,
};
