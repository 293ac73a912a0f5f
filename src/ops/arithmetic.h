/* Arithmetic on every plane alike. Inputs have the same channels, and the same size unless they
 * are 1x1. It takes no notice of alpha, so it suits bands as well as images. */
#pragma once

#include "engine/raster.h"

/* `values` has one number for each channel. */
const OrpleRaster *orple_constant (OrpleRasterSet *set, OrpleSize size, const double *values,
                                   int channels);
/* 1x1, in the set of `beside`. */
const OrpleRaster *orple_uniform (const OrpleRaster *beside, double value, int channels);

extern const OrpleOp orple_add_op, orple_max_op;
const OrpleRaster *orple_add (const OrpleRaster *a, const OrpleRaster *b);
const OrpleRaster *orple_subtract (const OrpleRaster *a, const OrpleRaster *b);
const OrpleRaster *orple_scale (const OrpleRaster *image, double gain);
/* Every plane times one grey image. */
const OrpleRaster *orple_weigh (const OrpleRaster *image, const OrpleRaster *weight);
/* Grey: the mean of the squares of the planes. */
const OrpleRaster *orple_energy (const OrpleRaster *image);
/* To 0..1. */
const OrpleRaster *orple_clip (const OrpleRaster *image);
/* weight a + (1 - weight) b, where `weight` has one channel. */
const OrpleRaster *orple_mix (const OrpleRaster *a, const OrpleRaster *b,
                              const OrpleRaster *weight);

/* 1x1: the mean of each plane. */
const OrpleRaster *orple_mean (const OrpleRaster *image);
/* 1x1, with two channels: the least and the greatest sample of a grey image. */
const OrpleRaster *orple_extremes (const OrpleRaster *grey);

/* For operations: runs `row` on each row of each plane of two inputs. */
typedef void OrpleRowPair (const float *a, const float *b, float *out, int n);
void orple_run_row_pairs (OrpleRowPair *row, const OrpleView *in, const OrpleView *out);
