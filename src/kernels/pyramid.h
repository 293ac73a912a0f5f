/* Reduce and Expand with the filter [1 4 6 4 1] (Ogden, Adelson, Bergen and Burt, 1985).
 *
 * The caller supplies the margins, so there are no edge cases here but one: see OrpleExpandAxis.
 * A constant plane stays exactly constant. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/rect.h"
#include "kernels/plane.h"

/* The widest `out` that these take, so that the row between their two passes fits the stack. */
enum { ORPLE_PYRAMID_SPAN = 512 };

/* The pixels that Reduce reads to make `out`. */
static inline OrpleRect
orple_reduce_need (OrpleRect out)
{
  return (OrpleRect){ 2 * out.x - 2, 2 * out.y - 2, 2 * out.width + 3, 2 * out.height + 3 };
}

/* `in` starts two samples before the first one kept, and has 2n + 3 for n of `out`. */
void orple_reduce_plane (const OrpleMosaic *in, OrplePlane out);

/* The same for plain arrays of any size. */
void orple_reduce_array (OrplePlane in, OrplePlane out);

typedef struct {
  int64_t start; /* where `out` begins on the fine grid */
  /* The length of the fine grid if it wraps and is odd, or else 0. Its first and last samples
   * are then both coarse samples, and the filter has to be weighted anew across the join. */
  int64_t odd_period;
} OrpleExpandAxis;

/* The coarse samples that `n` fine ones need. */
int64_t orple_expand_first (OrpleExpandAxis axis);
int64_t orple_expand_count (OrpleExpandAxis axis, int64_t n);

void orple_expand_plane (const OrpleMosaic *in, OrplePlane out, OrpleExpandAxis across,
                         OrpleExpandAxis down);
/* The same for plain arrays of any size. `in` starts a sample before the one at or before `out`,
 * which starts between two samples if it is odd. */
void orple_expand_array (OrplePlane in, OrplePlane out, bool is_odd_across, bool is_odd_down);
