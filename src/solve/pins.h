/* Lakes, peaks and bounds, which pin nodes to a height with a very heavy weight. Internal to
 * solve/surface.c. */
#pragma once

#include "solve/surface.h"

/* Sets `lakes`, and `levels` as they are given. */
void orple_flood_lakes (OrpleSurface *surface);

/* Sets the energy's `pulls` and `targets`: to the known heights, with `weight` to the peaks and to
 * the lakes whose level is known, and with `springs`, if any, to each bound that a node passes. */
void orple_set_pulls (OrpleSurface *surface, double weight, const float *springs);

OrpleOutcome orple_relax_with_pins (OrpleSurface *surface, OrpleSolver solver, OrpleShake shake);

/* A weight leaves a node a little off. This puts it exactly in place. */
void orple_enforce_pins (const OrpleSurface *surface, int y, float *heights);
