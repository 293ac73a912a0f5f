/* A Gaussian blur of small radius. Wider ones go through a pyramid first. */
#pragma once

#include "kernels/plane.h"

#define ORPLE_GAUSSIAN_MAX_SIGMA 6.0

/* The margin that `in` has on every side. */
int orple_gaussian_reach (double sigma);
void orple_gaussian_plane (OrplePlane in, OrplePlane out, double sigma);
