/* The steps of the solvers in section 3 of Szeliski (1989). */
#pragma once

#include "solve/matrix.h"

/* All of A, for a solver that goes node by node. */
OrpleMatrix *orple_matrix_stored (const OrpleEnergy *energy);
/* 0 for a node that has no part in A. */
float *orple_inverse_diagonal (const OrpleEnergy *energy);

/* One sweep (equation 18), with the noise of equation 24 if there is a temperature. */
void orple_gauss_seidel (const OrpleMatrix *matrix, const double *load, double *surface,
                         double temperature, uint64_t seed);

/* Multiplies by S D S' in place, where S is the bilinear hierarchical basis of so many levels
 * (section 3.4) and D is `inverse`. */
void orple_hierarchical_smooth (OrpleLattice lattice, int levels, const float *inverse,
                                double *vector);
