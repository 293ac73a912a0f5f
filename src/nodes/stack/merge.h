/* What the nodes share that merge the frames of their "stack" into one bandpass pyramid. They build
 * every band of a level at once, in the node's notes: band k of level b is note k - b. */
#pragma once

#include "ops/fold.h"
#include "plan/bands.h"
#include "plan/stack.h"

// clang-format off
#define ORPLE_MERGE_PORTS \
  ORPLE_INT ("levels", .initial = "auto", .automatic = TRUE, .min = 0, \
             .max = ORPLE_MAX_LEVEL, .slider = { 0, 12 }, \
             .help = N_("How many times to halve the frames; auto stops when the shorter " \
                        "side of the smallest is 8 pixels or fewer.")), \
  ORPLE_EDGE_PORT

#define ORPLE_COVER_OUTPUT \
  ORPLE_IMAGE ("cover", .help = N_("White, and transparent where no frame has a picture."))
// clang-format on

/* The colours of frames are extended into their transparent parts, so the pyramid has no alpha. */
gboolean orple_merge_describe (OrpleNode *node, OrpleInfo *pyramid, GError **error);
void orple_merge_describe_cover (const OrpleNode *node, OrpleInfo *cover);
/* `alpha` is NULL if the stack has none. */
const OrpleRaster *orple_merge_cover (const OrpleNode *node, const OrpleRaster *alpha);

OrpleLayering orple_merge_layering (const OrpleNode *node, int level);
/* The paper's MaxAbs: what a frame gives to a band, and how that is joined. */
const OrpleRaster *orple_max_abs_part (const OrpleRaster *band, gboolean is_top, int n_frames);
const OrpleOp *orple_max_abs_join (gboolean is_top);
