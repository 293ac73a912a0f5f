#include "nodes/stack/merge.h"

#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

gboolean
orple_merge_describe (OrpleNode *node, OrpleInfo *pyramid, GError **error)
{
  const OrpleInfo *stack = orple_node_input (node, "stack");
  int levels = ORPLE_MAX_LEVEL;
  for (int i = 0; i < stack->n_frames; i++)
    levels = MIN (levels, orple_automatic_levels (orple_rect_size (stack->frames[i].rect)));

  orple_describe_flat (pyramid);
  pyramid->pyramid = ORPLE_BANDPASS;
  pyramid->levels = (int) orple_node_int_or (node, "levels", levels);
  pyramid->edge = orple_node_int (node, "edge");
  pyramid->channels = orple_colour_count (stack->channels);
  return orple_node_check_frames (node, "stack", error);
}

void
orple_merge_describe_cover (const OrpleNode *node, OrpleInfo *cover)
{
  orple_describe_flat (cover);
  orple_info_set_data (cover, 1 + orple_has_alpha (orple_node_input (node, "stack")->channels));
}

const OrpleRaster *
orple_merge_cover (const OrpleNode *node, const OrpleRaster *alpha)
{
  if (alpha == NULL)
    return orple_node_colour (node, (OrpleColour){ 1, 1, 1, 1 }, 1);
  return orple_assemble ((const OrpleChannel[]){ { alpha, 0 }, { alpha, 0 } }, 2);
}

OrpleLayering
orple_merge_layering (const OrpleNode *node, int level)
{
  const OrpleInfo *pyramid = orple_node_output (node);
  return (OrpleLayering){ orple_info_size (pyramid, level), orple_info_top (pyramid, level) - level,
                          pyramid->edge };
}

ORPLE_VECTORISED static void
stronger_row (const float *a, const float *b, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = fabsf (a[x]) >= fabsf (b[x]) ? a[x] : b[x];
}

static void
stronger_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (stronger_row, in, out);
}

const OrpleRaster *
orple_max_abs_part (const OrpleRaster *band, gboolean is_top, int n_frames)
{
  return is_top ? orple_scale (band, 1.0 / n_frames) : band;
}

const OrpleOp *
orple_max_abs_join (gboolean is_top)
{
  static const OrpleOp stronger = { "max-abs", ORPLE_OP_POINT, 1, NULL, stronger_run };
  return is_top ? &orple_add_op : &stronger;
}
