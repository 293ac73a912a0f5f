/* Arithmetic on rows of `n` floats. An output never overlaps an input. */
#pragma once

void orple_row_fill (float *out, float value, int n);
void orple_row_add (const float *a, const float *b, float *out, int n);
void orple_row_subtract (const float *a, const float *b, float *out, int n);
void orple_row_scale (const float *in, float gain, float *out, int n);
/* In these two, what has a weight of 0 does not count, even if it is NaN. */
void orple_row_weigh (const float *in, const float *weight, float *out, int n);
/* weight a + (1 - weight) b */
void orple_row_mix (const float *a, const float *b, const float *weight, float *out, int n);
/* Premultiplied to straight colour. */
void orple_row_straighten (const float *colour, const float *alpha, float *out, int n);
void orple_row_brightness (const float *red, const float *green, const float *blue, float *out,
                           int n);
