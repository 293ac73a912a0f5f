/* For Cramer's rule on colours. */
#pragma once

/* Of three rows, or columns, of three numbers. */
static inline double
orple_determinant (const double *a, const double *b, const double *c)
{
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0])
         + a[2] * (b[0] * c[1] - b[1] * c[0]);
}
