/* Small symmetric systems, solved directly. */
#pragma once

/* Factors a positive semidefinite matrix of n rows in place, as L D L'. */
void orple_dense_factor (double *matrix, int n);
/* In place. An unknown that depends on those before it comes out as 0. */
void orple_dense_solve (const double *factors, int n, double *vector);
