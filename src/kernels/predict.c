#include "kernels/predict.h"

#include "kernels/vectorise.h"

/* In 16 bits, so that a vector holds many. */
static inline int16_t
magnitude (int16_t value)
{
  return (int16_t) (value < 0 ? -value : value);
}

ORPLE_VECTORISED void
orple_predict_paeth (const uint8_t *restrict row, const uint8_t *restrict above,
                     uint8_t *restrict out, int64_t n, int step)
{
  for (int i = 0; i < step; i++)
    out[i] = (uint8_t) (row[i] - above[i]);
  for (int64_t i = step; i < n; i++) {
    const uint8_t left = row[i - step];
    const uint8_t up = above[i];
    const uint8_t corner = above[i - step];
    const int16_t to_left = magnitude ((int16_t) (up - corner));
    const int16_t to_up = magnitude ((int16_t) (left - corner));
    const int16_t to_corner = magnitude ((int16_t) (left + up - 2 * corner));
    const uint8_t other = to_up <= to_corner ? up : corner;
    const int16_t to_other = (int16_t) (to_up <= to_corner ? to_up : to_corner);
    out[i] = (uint8_t) (row[i] - (to_left <= to_other ? left : other));
  }
}

ORPLE_VECTORISED void
orple_predict_left_8 (const uint8_t *restrict row, uint8_t *restrict out, int64_t n, int step)
{
  for (int i = 0; i < step; i++)
    out[i] = row[i];
  for (int64_t i = step; i < n; i++)
    out[i] = (uint8_t) (row[i] - row[i - step]);
}

ORPLE_VECTORISED void
orple_predict_left_16 (const uint16_t *restrict row, uint16_t *restrict out, int64_t n, int step)
{
  for (int i = 0; i < step; i++)
    out[i] = row[i];
  for (int64_t i = step; i < n; i++)
    out[i] = (uint16_t) (row[i] - row[i - step]);
}

ORPLE_VECTORISED void
orple_predict_floats (const uint32_t *restrict row, uint8_t *restrict out, int64_t n, int step)
{
  for (int shift = 24; shift >= 0; shift -= 8, out += n) {
    /* A run of bytes starts from the last pixel of the run before. */
    for (int i = 0; i < step; i++)
      out[i] = (uint8_t) ((row[i] >> shift) - (shift < 24 ? row[n - step + i] >> (shift + 8) : 0));
    for (int64_t i = step; i < n; i++)
      out[i] = (uint8_t) ((row[i] >> shift) - (row[i - step] >> shift));
  }
}

ORPLE_VECTORISED void
orple_swap_pairs (uint8_t *bytes, int64_t n)
{
  for (int64_t i = 0; i < n; i++) {
    const uint8_t first = bytes[2 * i];
    bytes[2 * i] = bytes[2 * i + 1];
    bytes[2 * i + 1] = first;
  }
}
