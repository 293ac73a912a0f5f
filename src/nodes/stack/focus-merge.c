/* Each band is the mean of the frames' bands, weighted by a high power of their local energy.
 *
 * Such weights span more than a float can, so a frame carries the logarithm of its weight as one
 * more plane, and two frames join into their weighted mean and the logarithm of their sum. */
#include "kernels/powers.h"
#include "nodes/stack/merge.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

enum { METHOD_ENERGY, METHOD_MAX_ABS };
enum { PYRAMID, DEPTH, COVER };
enum { POWER, FLOOR };

/* The bias keeps the logarithm of any weight far above 0, which is then neutral. */
enum { BIAS = 110, SPREAD_LEVELS = 3, DEPTH_LEVEL = 2, SPAN = 256 };
#define LEAST_SCORE 1e-30F
#define LEAST_FLOOR 1e-12

ORPLE_VECTORISED static void
weigh_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float power = (float) raster->numbers[POWER];
  const float floor = (float) raster->numbers[FLOOR];
  const int n_colours = in[0].layout.planes;
  OrpleView colours = *out;
  colours.layout.planes = n_colours;
  orple_view_copy (&in[0], &colours);

  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *score = orple_view_row (&in[1], 0, y);
    const float *alpha = raster->n_inputs > 2 ? orple_view_row (&in[2], 0, y) : NULL;
    float *restrict weight = orple_view_row (out, n_colours, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      weight[x] = power
                  * (BIAS
                     + orple_log2 (orple_clamp ((score[x] + floor) * (alpha != NULL ? alpha[x] : 1),
                                                LEAST_SCORE, 1 / LEAST_SCORE)));
  }
}

ORPLE_VECTORISED static void
join_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int n_colours = out->layout.planes - 1;
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t left = 0; left < out->rect.width; left += SPAN) {
      const int n = (int) MIN (SPAN, out->rect.width - left);
      const float *first = orple_view_row (&in[0], n_colours, y) + left;
      const float *second = orple_view_row (&in[1], n_colours, y) + left;
      float *restrict sum = orple_view_row (out, n_colours, y) + left;
      float ratio[SPAN];
      float share[SPAN];
      /* In three loops, since in one each step would wait for the last. */
      for (int x = 0; x < n; x++)
        ratio[x] = orple_exp2 (orple_clamp (-fabsf (first[x] - second[x]), -BIAS / 2.0F, 0));
      for (int x = 0; x < n; x++)
        share[x] = (second[x] > first[x] ? 1 : ratio[x]) / (1 + ratio[x]);
      for (int x = 0; x < n; x++)
        sum[x] = (second[x] > first[x] ? second[x] : first[x]) + orple_log2 (1 + ratio[x]);
      for (int c = 0; c < n_colours; c++) {
        const float *a = orple_view_row (&in[0], c, y) + left;
        const float *b = orple_view_row (&in[1], c, y) + left;
        float *restrict mean = orple_view_row (out, c, y) + left;
        for (int x = 0; x < n; x++)
          mean[x] = a[x] + share[x] * (b[x] - a[x]);
      }
    }
  }
}

static const OrpleOp join_op = { "weighted-mean", ORPLE_OP_POINT, 1, NULL, join_run };

/* `alpha` may be NULL. Each Reduce leaves a quarter of the noise's energy or less. */
static OrpleLayer
weighed (const OrpleNode *node, const OrpleRaster *band, const OrpleRaster *score,
         const OrpleRaster *alpha, int index)
{
  static const OrpleOp op = { "log-weight", ORPLE_OP_POINT, 1, NULL, weigh_run };
  const double noise = ldexp (orple_node_number (node, "noise"), -index);
  return (OrpleLayer){ orple_raster ((OrpleRasterSpec){
    &op,
    score->size,
    orple_layout_of_floats (orple_raster_channels (band) + 1),
    { band, score, alpha },
    ORPLE_CONSTANTS (orple_node_number (node, "selectivity"), noise * noise + LEAST_FLOOR) }) };
}

/* What a frame's finest detail says. A preview asks level 0 for this too, since frames that differ
 * only in focus look alike once they are reduced. No control of the node changes it. */
typedef struct {
  /* The energy of the finest band, spread with a long tail: `spread[k]` has the size of band k + 1.
   * Beside a sharp edge it outweighs the faint glow that a defocused frame has there. */
  const OrpleRaster *spread[ORPLE_N_NOTES + SPREAD_LEVELS];
  const OrpleRaster *sharpness, *alpha; /* at DEPTH_LEVEL; the alpha may be NULL */
} Evidence;

static Evidence
gather_evidence (OrpleNode *node, int frame)
{
  OrpleLayering layering = orple_merge_layering (node, 0);
  const OrpleEdge edge = layering.edge;
  const int n = layering.levels + SPREAD_LEVELS;
  const OrpleRaster *image = orple_node_whole_frame (node, "stack", 0, frame);
  OrpleLayer bands[ORPLE_N_NOTES];
  layering.levels = MAX (layering.levels, DEPTH_LEVEL);
  orple_layer_bandpass ((OrpleLayer){ image }, layering, bands);

  Evidence evidence = { { orple_reduce (orple_energy (bands[0].raster), edge) } };
  const OrpleRaster **spread = evidence.spread;
  for (int k = 1; k < n; k++)
    spread[k] = orple_reduce (spread[k - 1], edge);
  for (int k = n - 2; k > 0; k--)
    spread[k] = orple_add (spread[k],
                           orple_scale (orple_expand (spread[k + 1], spread[k]->size, edge), 0.5));
  spread[0] = orple_expand (spread[1], spread[0]->size, edge);

  /* The second band counts too: in a bare part, the finest tells only which frame is noisiest. */
  evidence.sharpness = orple_soften (
    orple_add (spread[1], orple_reduce (orple_energy (bands[1].raster), edge)), 2, edge);
  if (orple_has_alpha (orple_raster_channels (image)))
    evidence.alpha = orple_reduce_times (orple_alpha (image), DEPTH_LEVEL, edge);
  return evidence;
}

/* The bands of one frame, then its say in the depth, then its alpha if it has any. */
static void
list_parts (OrpleNode *node, int level, int frame, OrpleLayer *parts)
{
  const OrpleLayering layering = orple_merge_layering (node, level);
  const int top = layering.levels;
  const int n_frames = orple_node_input (node, "stack")->n_frames;
  const Evidence evidence = gather_evidence (node, frame);
  const OrpleRaster *image = orple_node_whole_frame (node, "stack", level, frame);
  const OrpleRaster *alpha = evidence.alpha != NULL ? orple_alpha (image) : NULL;

  orple_layer_bandpass ((OrpleLayer){ image }, layering, parts);
  parts[top + 1] = weighed (node, orple_uniform (image, frame / MAX (n_frames - 1.0, 1), 1),
                            evidence.sharpness, evidence.alpha, DEPTH_LEVEL);
  if (alpha != NULL)
    parts[top + 2] = (OrpleLayer){ alpha };

  for (int k = 0; k <= top; k++) {
    const OrpleRaster *band = parts[k].raster;
    if (orple_node_int (node, "method") == METHOD_MAX_ABS) {
      parts[k].raster = orple_max_abs_part (band, k == top, n_frames);
      continue;
    }
    /* A preview may be coarser than the top. */
    const int index = MIN (level + k, orple_node_output (node)->levels);
    const OrpleRaster *spread
      = orple_reduce_times (evidence.spread[index], level + k - index, layering.edge);
    const OrpleRaster *near
      = k == top ? spread
                 : orple_add (orple_reduce (orple_energy (band), layering.edge),
                              orple_scale (spread, orple_node_number (node, "halo")));
    parts[k] = weighed (node, band, orple_expand (near, band->size, layering.edge), alpha, index);
    alpha = alpha != NULL ? orple_reduce (alpha, layering.edge) : NULL;
  }
}

static void
build_level (OrpleNode *node, int level, const OrpleRaster **notes)
{
  const OrpleInfo *stack = orple_node_input (node, "stack");
  const int top = orple_merge_layering (node, level).levels;
  const int n = top + 2 + orple_has_alpha (stack->channels);
  g_autofree OrpleLayer *parts = g_new (OrpleLayer, (gsize) stack->n_frames * n);
  g_assert (stack->n_frames > 0);
  for (int i = 0; i < stack->n_frames; i++)
    list_parts (node, level, i, parts + (ptrdiff_t) i * n);

  OrpleTotal totals[ORPLE_N_NOTES];
  for (int k = 0; k < n; k++) {
    const gboolean is_max_abs = k <= top && orple_node_int (node, "method") == METHOD_MAX_ABS;
    totals[k] = (OrpleTotal){ is_max_abs     ? orple_max_abs_join (k == top)
                              : k <= top + 1 ? &join_op
                                             : &orple_max_op,
                              parts[k].raster->size };
  }
  orple_fold (parts, stack->n_frames, totals, n, notes);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  orple_describe_flat (&outputs[DEPTH]);
  orple_info_set_data (&outputs[DEPTH], 1);
  orple_merge_describe_cover (node, &outputs[COVER]);
  return orple_merge_describe (node, &outputs[PYRAMID], error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleLayering layering = orple_merge_layering (node, request->level);
  const OrpleRaster **notes = orple_node_notes (node, request->level);
  if (notes[0] == NULL)
    build_level (node, request->level, notes);

  if (request->output == PYRAMID)
    return orple_first_channels (notes[request->band - request->level], request->info->channels);
  if (request->output == COVER)
    return orple_merge_cover (node, notes[layering.levels + 2]);
  const OrpleRaster *depth = orple_first_channels (notes[layering.levels + 1], 1);
  return request->level < DEPTH_LEVEL
           ? orple_expand_to (depth, DEPTH_LEVEL - request->level, request->size, layering.edge)
           : orple_reduce_times (depth, request->level - DEPTH_LEVEL, layering.edge);
}

const OrpleNodeType orple_focus_merge_node = {
  .name = "focus-merge",
  .help = N_ ("Takes each part of a picture from the frames in which it is sharpest."),
  .inputs = ORPLE_PORTS (
    ORPLE_STACK ("stack", .help = N_ ("Aligned frames, each focused at another distance.")),
    ORPLE_CHOICE ("method", .initial = "energy", .choices = ORPLE_CHOICES ("energy", "max-abs"),
                  .help = N_ ("Weigh the frames by the detail near each sample, alike for all "
                              "channels; or keep the strongest sample, noise included.")),
    ORPLE_NUMBER (
      "selectivity", .initial = "8", .min = 1, .max = 32, .slider = { 1, 16 },
      .help = N_ (
        "Higher takes more from the one sharpest frame; lower averages more, which is smoother.")),
    ORPLE_NUMBER (
      "noise", .initial = "0.002", .min = 0, .max = 1, .slider = { 0, 0.05 },
      .help = N_ ("Detail fainter than this counts as noise, and is averaged over the frames.")),
    ORPLE_NUMBER (
      "halo", .initial = "2", .min = 0, .max = 100, .slider = { 0, 10 },
      .help
      = N_ ("How firmly a sharp edge keeps the glow of defocused frames from its surroundings.")),
    ORPLE_MERGE_PORTS),
  .outputs = ORPLE_PORTS (
    ORPLE_PYRAMID ("pyramid", .help = N_ ("The result.")),
    ORPLE_IMAGE ("depth",
                 .help
                 = N_ ("Which frame is sharpest: black for the first, and white for the last.")),
    ORPLE_COVER_OUTPUT),
  .describe = describe,
  .build = build,
};
