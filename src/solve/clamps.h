/* A heavy point between nodes clamps its four corners: none can move by itself, although together
 * they can turn about it. Relaxing such corners as one block keeps exact interpolation fast. */
#pragma once

#include "solve/energy.h"

typedef struct OrpleClamps OrpleClamps;

/* Sets `inverse` to that of a diagonal matrix which is no smaller than A. */
OrpleClamps *orple_clamps_new (const OrpleEnergy *energy, float *inverse);
void orple_clamps_free (OrpleClamps *clamps);

/* Makes a step that was scaled by that inverse the step of the blocks. NULL stands for zeros. */
void orple_clamps_release (const OrpleClamps *clamps, OrpleTeam *team, const double *before,
                           double *after);
