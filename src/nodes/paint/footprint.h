/* Where a stroke lies among the pixels of a level. `stroke` is the last of its list. */
#pragma once

#include "graph/strokes.h"
#include "kernels/plane.h"

/* How many of its points lead up to the last leg that may touch `rect`; 0 if none does. */
int orple_footprint_length (const OrpleStrokes *stroke, OrpleRect rect, int level);
/* The last stroke that has one of these homes and may touch `rect`; or NULL. */
const OrpleStrokes *orple_last_footprint (const OrpleStrokes *strokes, OrpleLevels homes,
                                          OrpleRect rect, int level);

/* The rest is for levels up to its home. */

/* The cover that it has at least, all over `rect`. */
double orple_footprint_floor (const OrpleStrokes *stroke, OrpleRect rect, int level);
/* Returns the part of `rect` that it may touch, and fills `cover` with its cover there. That has
 * room for all of `rect`. */
OrpleRect orple_footprint_draw (const OrpleStrokes *stroke, OrpleRect rect, int level,
                                float *cover);
