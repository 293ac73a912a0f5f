/* Ogden, Adelson, Bergen and Burt, 1985, "Multifocus". */
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "plan/bands.h"

ORPLE_VECTORISED static void
stronger_row (const float *a, const float *b, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = fabsf (a[x]) >= fabsf (b[x]) ? a[x] : b[x];
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (stronger_row, in, out);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  return orple_node_match_pyramid (node, "b", info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "max-abs", ORPLE_OP_POINT, 1, NULL, run };
  const OrpleRaster *a = orple_node_matched_band (node, "a", request);
  const OrpleRaster *b = orple_node_matched_band (node, "b", request);
  return request->is_top ? orple_scale (orple_add (a, b), 0.5)
                         : orple_raster ((OrpleRasterSpec){ &op, .inputs = { a, b } });
}

const OrpleNodeType orple_max_abs_node = {
  .name = "max-abs",
  .help
  = N_ ("Keeps the stronger detail of two pyramids, sample by sample, and averages their tops."),
  .inputs = ORPLE_PORTS (ORPLE_PYRAMID ("a", .help = N_ ("The first pyramid, which wins a tie.")),
                         ORPLE_PYRAMID ("b", .help = N_ ("The second pyramid."))),
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
