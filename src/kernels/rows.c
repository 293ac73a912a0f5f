#include "kernels/rows.h"

#include "kernels/vectorise.h"

ORPLE_VECTORISED void
orple_row_fill (float *out, float value, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = value;
}

ORPLE_VECTORISED void
orple_row_add (const float *a, const float *b, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = a[x] + b[x];
}

ORPLE_VECTORISED void
orple_row_subtract (const float *a, const float *b, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = a[x] - b[x];
}

ORPLE_VECTORISED void
orple_row_scale (const float *in, float gain, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = in[x] * gain;
}

ORPLE_VECTORISED void
orple_row_mix (const float *a, const float *b, const float *weight, float *restrict out, int n)
{
  for (int x = 0; x < n; x++) {
    const float mixed = weight[x] * a[x] + (1 - weight[x]) * b[x];
    const float either = weight[x] == 0 ? b[x] : mixed;
    out[x] = weight[x] == 1 ? a[x] : either;
  }
}

ORPLE_VECTORISED void
orple_row_weigh (const float *in, const float *weight, float *restrict out, int n)
{
  for (int x = 0; x < n; x++) {
    const float product = in[x] * weight[x];
    out[x] = weight[x] == 0 ? 0 : product;
  }
}

ORPLE_VECTORISED void
orple_row_straighten (const float *colour, const float *alpha, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = colour[x] * orple_straightener (alpha[x]);
}

ORPLE_VECTORISED void
orple_row_brightness (const float *red, const float *green, const float *blue, float *restrict out,
                      int n)
{
  for (int x = 0; x < n; x++)
    out[x] = orple_brightness (red[x], green[x], blue[x]);
}
