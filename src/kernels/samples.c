#include "kernels/samples.h"

#include <stddef.h>

#include "kernels/vectorise.h"

/* The loops below are written once. Inlining them with a constant depth and channel count makes
 * the twelve versions that the compiler can vectorise. */

ORPLE_INLINE float
load (OrpleDepth depth, const uint8_t *in, ptrdiff_t i)
{
  /* The largest code times its reciprocal rounds to exactly 1 at both depths. */
  if (depth == ORPLE_DEPTH_8)
    return (float) in[i] * (1.0F / UINT8_MAX);
  if (depth == ORPLE_DEPTH_16)
    return (float) ((const uint16_t *) in)[i] * (1.0F / UINT16_MAX);
  return ((const float *) in)[i];
}

ORPLE_INLINE void
store (OrpleDepth depth, uint8_t *out, ptrdiff_t i, float value)
{
  if (depth == ORPLE_DEPTH_8)
    out[i] = (uint8_t) (int) orple_clamp (value * UINT8_MAX + 0.5F, 0, UINT8_MAX);
  else if (depth == ORPLE_DEPTH_16)
    ((uint16_t *) out)[i] = (uint16_t) (int) orple_clamp (value * UINT16_MAX + 0.5F, 0, UINT16_MAX);
  else
    ((float *) out)[i] = value;
}

ORPLE_INLINE void
unpack (OrpleDepth depth, int channels, bool straight, const uint8_t *restrict in,
        float *restrict first, float *restrict second, float *restrict third,
        float *restrict fourth, int n)
{
  const bool has_alpha = channels % 2 == 0;
  for (ptrdiff_t x = 0; x < n; x++) {
    const float alpha = has_alpha ? load (depth, in, x * channels + channels - 1) : 1;
    const float scale = straight ? alpha : 1;
    first[x] = load (depth, in, x * channels) * scale;
    if (channels == 2)
      second[x] = alpha;
    if (channels >= 3) {
      second[x] = load (depth, in, x * channels + 1) * scale;
      third[x] = load (depth, in, x * channels + 2) * scale;
    }
    if (channels == 4)
      fourth[x] = alpha;
  }
}

ORPLE_INLINE void
unpack_depth (OrpleDepth depth, OrplePacking packing, const uint8_t *in, float *const *out, int n)
{
  const bool straight = !packing.premultiplied;
  if (packing.channels == 1)
    unpack (depth, 1, false, in, out[0], NULL, NULL, NULL, n);
  else if (packing.channels == 2)
    unpack (depth, 2, straight, in, out[0], out[1], NULL, NULL, n);
  else if (packing.channels == 3)
    unpack (depth, 3, false, in, out[0], out[1], out[2], NULL, n);
  else
    unpack (depth, 4, straight, in, out[0], out[1], out[2], out[3], n);
}

ORPLE_VECTORISED void
orple_unpack_row (OrplePacking packing, const uint8_t *in, float *const *planes, int n)
{
  if (packing.depth == ORPLE_DEPTH_8)
    unpack_depth (ORPLE_DEPTH_8, packing, in, planes, n);
  else if (packing.depth == ORPLE_DEPTH_16)
    unpack_depth (ORPLE_DEPTH_16, packing, in, planes, n);
  else
    unpack_depth (ORPLE_DEPTH_FLOAT, packing, in, planes, n);
}

ORPLE_INLINE void
pack (OrpleDepth depth, int channels, bool straight, const float *const *planes,
      uint8_t *restrict out, int n)
{
  const bool has_alpha = channels % 2 == 0;
  const float *restrict first = planes[0];
  const float *restrict second = planes[channels >= 3 ? 1 : 0];
  const float *restrict third = planes[channels >= 3 ? 2 : 0];
  const float *restrict alpha = planes[channels - 1];

  for (ptrdiff_t x = 0; x < n; x++) {
    const float scale = has_alpha && straight ? orple_straightener (alpha[x]) : 1;
    store (depth, out, x * channels, first[x] * scale);
    if (channels >= 3) {
      store (depth, out, x * channels + 1, second[x] * scale);
      store (depth, out, x * channels + 2, third[x] * scale);
    }
    if (has_alpha)
      store (depth, out, x * channels + channels - 1, alpha[x]);
  }
}

ORPLE_INLINE void
pack_depth (OrpleDepth depth, OrplePacking packing, const float *const *planes, uint8_t *out, int n)
{
  const bool straight = !packing.premultiplied;
  if (packing.channels == 1)
    pack (depth, 1, false, planes, out, n);
  else if (packing.channels == 2)
    pack (depth, 2, straight, planes, out, n);
  else if (packing.channels == 3)
    pack (depth, 3, false, planes, out, n);
  else
    pack (depth, 4, straight, planes, out, n);
}

ORPLE_VECTORISED void
orple_pack_row (OrplePacking packing, const float *const *planes, uint8_t *out, int n)
{
  if (packing.depth == ORPLE_DEPTH_8)
    pack_depth (ORPLE_DEPTH_8, packing, planes, out, n);
  else if (packing.depth == ORPLE_DEPTH_16)
    pack_depth (ORPLE_DEPTH_16, packing, planes, out, n);
  else
    pack_depth (ORPLE_DEPTH_FLOAT, packing, planes, out, n);
}
