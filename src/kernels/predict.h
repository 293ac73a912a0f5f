/* Turns a row of pixels into its differences from a prediction, which compress better. Rows hold
 * `n` samples, `step` to a pixel, and do not overlap. */
#pragma once

#include <stdint.h>

/* PNG's filter 4, for which every byte is a sample. */
void orple_predict_paeth (const uint8_t *row, const uint8_t *above, uint8_t *out, int64_t n,
                          int step);

/* TIFF's predictor 2: each sample less the one a pixel to its left. */
void orple_predict_left_8 (const uint8_t *row, uint8_t *out, int64_t n, int step);
void orple_predict_left_16 (const uint16_t *row, uint16_t *out, int64_t n, int step);

/* TIFF's predictor 3, on the bits of floats: all their highest bytes, then all their next, and so
 * on; each less the byte `step` before it. */
void orple_predict_floats (const uint32_t *row, uint8_t *out, int64_t n, int step);

/* Exchanges the two bytes of each of `n` samples. */
void orple_swap_pairs (uint8_t *bytes, int64_t n);
