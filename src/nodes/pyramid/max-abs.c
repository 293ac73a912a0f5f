/* Ogden, Adelson, Bergen and Burt, 1985, "Multifocus". */
#include "nodes/stack/merge.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const int n_pyramids
    = (orple_node_input (node, "a") != NULL) + (orple_node_input (node, "b") != NULL);
  if (n_pyramids != (orple_node_input (node, "stack") != NULL ? 0 : 2))
    return orple_node_refuse (error, _ ("wire either 'a' and 'b', or 'stack'"));
  return n_pyramids > 0 ? orple_node_match_pyramid (node, "b", info, error)
                        : orple_merge_describe (node, info, error);
}

static void
build_from_stack (OrpleNode *node, int level, const OrpleRaster **bands)
{
  const OrpleLayering layering = orple_merge_layering (node, level);
  const int n_frames = orple_node_input (node, "stack")->n_frames;
  const int n = layering.levels + 1;
  g_autofree OrpleLayer *parts = g_new (OrpleLayer, (gsize) n_frames * n);
  OrpleTotal totals[ORPLE_N_NOTES];

  for (int i = 0; i < n_frames; i++) {
    OrpleLayer *own = parts + (ptrdiff_t) i * n;
    orple_layer_bandpass ((OrpleLayer){ orple_node_whole_frame (node, "stack", level, i) },
                          layering, own);
    for (int k = 0; k < n; k++) {
      own[k].raster = orple_max_abs_part (own[k].raster, k == n - 1, n_frames);
      totals[k] = (OrpleTotal){ orple_max_abs_join (k == n - 1), own[k].raster->size };
    }
  }
  orple_fold (parts, n_frames, totals, n, bands);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  if (orple_node_input (node, "stack") == NULL) {
    const OrpleRaster *a
      = orple_max_abs_part (orple_node_matched_band (node, "a", request), request->is_top, 2);
    const OrpleRaster *b
      = orple_max_abs_part (orple_node_matched_band (node, "b", request), request->is_top, 2);
    return orple_raster (
      (OrpleRasterSpec){ orple_max_abs_join (request->is_top), .inputs = { a, b } });
  }
  if (request->level < 0)
    return orple_node_magnified (node, request);

  const OrpleRaster **bands = orple_node_notes (node, request->level);
  if (bands[0] == NULL)
    build_from_stack (node, request->level, bands);
  return bands[request->band - request->level];
}

const OrpleNodeType orple_max_abs_node = {
  .name = "max-abs",
  .help = N_ ("Keeps the strongest detail of two pyramids, or of the frames of a stack, sample by "
              "sample, and averages their tops."),
  .inputs = ORPLE_PORTS (
    ORPLE_PYRAMID ("a", .optional = TRUE, .help = N_ ("The first pyramid, which wins a tie.")),
    ORPLE_PYRAMID ("b", .optional = TRUE, .help = N_ ("The second pyramid.")),
    ORPLE_STACK ("stack", .optional = TRUE,
                 .help = N_ ("Frames in place of the two. The ports below apply to these only.")),
    ORPLE_MERGE_PORTS),
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
