/* Whole images in memory, for tests to make, write and compare. */
#pragma once

#include "engine/view.h"
#include "kernels/samples.h"

/* Planar and premultiplied, as the engine has them. */
typedef struct {
  int width, height, channels;
  float *samples;
} Picture;

Picture *picture_new (int width, int height, int channels);
void picture_free (Picture *picture);

/* Uniform in 0..1, from the test's seed. */
Picture *picture_noise (int width, int height, int channels);
/* Slow waves that differ with `variant`. Alpha, if there is any, has a transparent part. */
Picture *picture_waves (int width, int height, int channels, int variant);

static inline float *
picture_at (const Picture *picture, int channel, int x, int y)
{
  return &picture->samples[((gsize) channel * picture->height + y) * picture->width + x];
}

static inline gsize
picture_count (const Picture *picture)
{
  return (gsize) picture->width * picture->height * picture->channels;
}

/* The picture as the pixels at (x, y) of a raster. */
OrpleView picture_view (const Picture *picture, int64_t x, int64_t y);
Picture *picture_crop (const Picture *picture, int x, int y, int width, int height);

/* The format follows the name. `profile` may be NULL. */
void picture_write (const Picture *picture, const char *path, OrpleDepth depth, GBytes *profile);

/* These assert that the shapes are equal. NaN counts as infinitely far. */
double picture_largest_error (const Picture *a, const Picture *b);
double picture_share_within (const Picture *a, const Picture *b, double tolerance);
gboolean picture_has_same_bits (const Picture *a, const Picture *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Picture, picture_free)
