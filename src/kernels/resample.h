/* Reads a plane between its samples. */
#pragma once

#include <stdint.h>

#include "kernels/affine.h"
#include "kernels/plane.h"

typedef enum {
  ORPLE_FILTER_LANCZOS,
  ORPLE_FILTER_CUBIC,
  ORPLE_FILTER_LINEAR,
  ORPLE_FILTER_NEAREST,
} OrpleFilter;

/* A filter is widened by `step` to shrink without aliasing, but by no more than this. */
#define ORPLE_RESAMPLE_MAX_STEP 8.0

/* Output sample i is read at `origin` + i * `step` of the input. */
typedef struct {
  OrpleFilter filter;
  double origin, step;
} OrpleSampling;

typedef struct {
  int64_t first, count;
} OrpleSpan;

/* The input samples that these output samples need. */
OrpleSpan orple_resample_need (OrpleSampling sampling, OrpleSpan out);

/* Along one axis, where `out` starts at `first` and `in` holds what that needs. */
void orple_resample_across (const OrplePlane *in, const OrplePlane *out, int n_planes,
                            OrpleSampling sampling, int64_t first);
void orple_resample_down (const OrplePlane *in, const OrplePlane *out, int n_planes,
                          OrpleSampling sampling, int64_t first);

typedef struct {
  int64_t x, y;
} OrpleCorner;

/* Cubic, so `in` reaches one sample before and two after each position read. */
void orple_resample_affine (const OrplePlane *in, OrpleCorner in_corner, const OrplePlane *out,
                            OrpleCorner out_corner, int n_planes, OrpleAffine affine);
