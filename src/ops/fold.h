/* Joins the frames of a stack, in memory that does not grow with their number. */
#pragma once

#include "ops/layer.h"

/* Frames that are joined tile by tile; any more are folded in turn. */
enum { ORPLE_MOST_AT_ONCE = 8 };

/* One of the results. `join` is a point operation on two inputs, without constants, for which 0 is
 * neutral. Frames are joined in order. */
typedef struct {
  const OrpleOp *join;
  OrpleSize size;
} OrpleTotal;

/* `parts` has a row of `n_totals` for each frame. A few frames are joined tile by tile like any
 * other inputs; more are taken in turn by a procedure, which computes the whole of every result at
 * once. */
void orple_fold (const OrpleLayer *parts, int n_frames, const OrpleTotal *totals, int n_totals,
                 const OrpleRaster **results);
