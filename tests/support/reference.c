#include "support/reference.h"

enum { TAPS = 5 };

static const double filter[TAPS] = { 1, 4, 6, 4, 1 };

static int
inside (int i, int n, gboolean wraps)
{
  while (n > 1 && (i < 0 || i >= n)) {
    if (wraps)
      i += i < 0 ? n : -n;
    else
      i = i < 0 ? -i : 2 * (n - 1) - i;
  }
  return n > 1 ? i : 0;
}

Picture *
reference_reduce (const Picture *picture, Wraps wraps)
{
  const int width = picture->width;
  const int height = picture->height;
  Picture *out = picture_new ((width + 1) / 2, (height + 1) / 2, picture->channels);
  for (int c = 0; c < out->channels; c++) {
    for (int y = 0; y < out->height; y++) {
      for (int x = 0; x < out->width; x++) {
        double sum = 0;
        for (int j = 0; j < TAPS; j++) {
          const float *row = picture_at (picture, c, 0, inside (2 * y + j - 2, height, wraps.down));
          for (int i = 0; i < TAPS; i++)
            sum
              += filter[i] * filter[j] * (double) row[inside (2 * x + i - 2, width, wraps.across)];
        }
        *picture_at (out, c, x, y) = (float) (sum / 256);
      }
    }
  }
  return out;
}

/* The weights that meet a sample total 64, but for a side of 1 and at the join of an odd wrap. */
static float
expanded_at (const Picture *picture, int c, int x, int y, const Picture *out, Wraps wraps)
{
  double sum = 0;
  double total = 0;
  for (int j = 0; j < TAPS; j++) {
    const int v = inside (y + j - 2, out->height, wraps.down);
    for (int i = 0; i < TAPS && v % 2 == 0; i++) {
      const int u = inside (x + i - 2, out->width, wraps.across);
      if (u % 2 == 0) {
        sum += filter[i] * filter[j] * (double) *picture_at (picture, c, u / 2, v / 2);
        total += filter[i] * filter[j];
      }
    }
  }
  return (float) (sum / total);
}

Picture *
reference_expand (const Picture *picture, int width, int height, Wraps wraps)
{
  Picture *out = picture_new (width, height, picture->channels);
  for (int c = 0; c < out->channels; c++) {
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++)
        *picture_at (out, c, x, y) = expanded_at (picture, c, x, y, out, wraps);
    }
  }
  return out;
}

Picture *
reference_blend (const Picture *a, const Picture *b, const Picture *mask, int levels, Wraps wraps)
{
  g_autoptr (Picture) low_a = NULL;
  g_autoptr (Picture) low_b = NULL;
  Picture *out = NULL;

  if (levels > 0) {
    g_autoptr (Picture) small_a = reference_reduce (a, wraps);
    g_autoptr (Picture) small_b = reference_reduce (b, wraps);
    g_autoptr (Picture) small_mask = reference_reduce (mask, wraps);
    g_autoptr (Picture) small = reference_blend (small_a, small_b, small_mask, levels - 1, wraps);
    low_a = reference_expand (small_a, a->width, a->height, wraps);
    low_b = reference_expand (small_b, a->width, a->height, wraps);
    out = reference_expand (small, a->width, a->height, wraps);
  } else {
    low_a = picture_new (a->width, a->height, a->channels);
    low_b = picture_new (a->width, a->height, a->channels);
    out = picture_new (a->width, a->height, a->channels);
  }

  for (gsize i = 0; i < picture_count (out); i++) {
    const float m = mask->samples[i % picture_count (mask)];
    out->samples[i]
      += m * (a->samples[i] - low_a->samples[i]) + (1 - m) * (b->samples[i] - low_b->samples[i]);
  }
  return out;
}
