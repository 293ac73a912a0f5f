/* Decides which of many overlapping layers shows at each pixel.
 *
 * Layers are added one by one. The overlap with what is there already is flooded from both sides,
 * the costliest pixels first, so the two floods meet where a seam costs least (a watershed). */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "kernels/plane.h"

typedef struct OrpleQuilt OrpleQuilt;

OrpleQuilt *orple_quilt_new (int width, int height, bool wraps_across, bool wraps_down);
void orple_quilt_free (OrpleQuilt *quilt);

/* `planes` are premultiplied RGBA, and lie within the quilt at (left, top). A seam costs
 * `avoidance` times the difference across it, and a little for being off the middle of the overlap.
 */
void orple_quilt_add (OrpleQuilt *quilt, const OrplePlane planes[4], int left, int top,
                      float avoidance);
/* The number of each pixel's layer, or of the nearest one where none covers it. The quilt owns it.
 */
float *orple_quilt_finish (OrpleQuilt *quilt);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleQuilt, orple_quilt_free)
