/* The energy as a probability, exp(-E / 2T): a surface is then Gaussian, with the covariance T/A
 * (Szeliski, 1989, sections 2.1, 2.4 and 4.3). */
#pragma once

#include "solve/surface.h"

/* Each sets the smoothing: so that the data are as noisy as their weights say, at a temperature
 * of 1; or so that data which are left out are predicted best. */
void orple_smooth_to_noise (OrpleSurface *surface);
void orple_smooth_by_validation (OrpleSurface *surface);

/* These need the surface to have been relaxed, without a temperature. */

/* The root of the weighted mean of the squares of the data's distances from it. */
double orple_surface_misfit (const OrpleSurface *surface);
/* The temperature at which the data are most likely. A pin that goes against them would count
 * as roughness, so ask before any is set. */
double orple_surface_temperature (OrpleSurface *surface);
/* Moves the heights by the Gibbs sampler. */
void orple_surface_roughen (OrpleSurface *surface, OrpleShake shake, int sweeps);
/* Replaces the heights with their standard deviations, as so many samples show them. */
OrpleOutcome orple_surface_deviate (OrpleSurface *surface, OrpleShake shake, int n_samples);
