#include "solve/dense.h"

#include <stddef.h>

/* Of the diagonal entry that it started as: a smaller pivot is mostly rounding. */
#define LEAST_PIVOT 1e-13

/* L lies below the diagonal, L D transposed above it, and the inverse of D on it. */
void
orple_dense_factor (double *matrix, int n)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    double *row = matrix + i * n;
    const double diagonal = row[i];
    for (ptrdiff_t j = 0; j < i; j++) {
      double *above = matrix + j * n;
      above[i] = row[j];
      const double factor = row[j] *= above[j];
      for (ptrdiff_t k = j + 1; k <= i; k++)
        row[k] -= factor * above[k];
    }
    row[i] = row[i] > LEAST_PIVOT * diagonal ? 1 / row[i] : 0;
  }
}

void
orple_dense_solve (const double *factors, int n, double *vector)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    for (ptrdiff_t j = 0; j < i; j++)
      vector[i] -= factors[i * n + j] * vector[j];
  }
  for (ptrdiff_t i = 0; i < n; i++)
    vector[i] *= factors[i * n + i];
  for (ptrdiff_t i = n - 1; i > 0; i--) {
    for (ptrdiff_t j = 0; j < i; j++)
      vector[j] -= factors[i * n + j] * vector[i];
  }
}
