#include "preview/landscape.h"

#define LEAST_RANGE 1e-5

enum { HEIGHT, ACROSS, DOWN, KNOWN };

static float *
node_at (const OrpleLandscape *landscape, int x, int y)
{
  return landscape->surface + ((gsize) y * landscape->width + x) * ORPLE_SURFACE_CHANNELS;
}

static void
read_heights (OrpleLandscape *landscape, const OrpleView *grey)
{
  float low = INFINITY;
  float high = -INFINITY;
  for (int y = 0; y < landscape->height; y++) {
    const float *values = orple_view_row (grey, 0, y);
    const float *alphas = grey->layout.planes > 1 ? orple_view_row (grey, 1, y) : NULL;
    for (int x = 0; x < landscape->width; x++) {
      const float alpha = alphas != NULL ? alphas[x] : 1;
      if (!(alpha >= ORPLE_LEAST_KNOWN && fabs ((double) (values[x] / alpha)) < ORPLE_LEAST_BLANK))
        continue;
      float *node = node_at (landscape, x, y);
      node[HEIGHT] = values[x] / alpha;
      node[KNOWN] = 1;
      low = MIN (low, node[HEIGHT]);
      high = MAX (high, node[HEIGHT]);
    }
  }
  landscape->land.low = low <= high ? (double) low : 0;
  landscape->land.high = low <= high ? (double) high : 0;

  /* Far into a smooth picture only the rounding of floats is left, which is not to be raised. */
  const double least = LEAST_RANGE * fabs (landscape->land.low);
  if (high > low)
    landscape->land.high = MAX (landscape->land.high, landscape->land.low + least);
}

/* From the neighbours that are known, so that the rim of a hole is no wall. */
static float
rise (const float *before, const float *node, const float *after)
{
  before = before[KNOWN] > 0 ? before : node;
  after = after[KNOWN] > 0 ? after : node;
  return (after[HEIGHT] - before[HEIGHT]) * (before != node && after != node ? 0.5F : 1);
}

OrpleLandscape *
orple_landscape_new (const OrpleView *grey, OrpleLand land, int level)
{
  const int width = (int) grey->rect.width;
  const int height = (int) grey->rect.height;
  const gsize n = (gsize) width * height * ORPLE_SURFACE_CHANNELS;
  OrpleLandscape *landscape = g_atomic_rc_box_new (OrpleLandscape);
  *landscape = (OrpleLandscape){ land, level, width, height, g_new0 (float, n) };
  read_heights (landscape, grey);

  const double low = landscape->land.low;
  const double range = landscape->land.high > low ? landscape->land.high - low : 1;
  for (float *node = landscape->surface; node < landscape->surface + n;
       node += ORPLE_SURFACE_CHANNELS)
    node[HEIGHT] = node[KNOWN] > 0 ? (float) (((double) node[HEIGHT] - low) / range) : 0;

  const float per_pixel = ldexpf (1, -level);
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      float *node = node_at (landscape, x, y);
      if (node[KNOWN] == 0)
        continue;
      node[ACROSS] = per_pixel
                     * rise (node_at (landscape, MAX (x - 1, 0), y), node,
                             node_at (landscape, MIN (x + 1, width - 1), y));
      node[DOWN] = per_pixel
                   * rise (node_at (landscape, x, MAX (y - 1, 0)), node,
                           node_at (landscape, x, MIN (y + 1, height - 1)));
    }
  }
  return landscape;
}

double
orple_landscape_height (const OrpleLandscape *landscape, double across, double down)
{
  const double x = across * (landscape->width - 1);
  const double y = down * (landscape->height - 1);
  double share = 0;
  for (int row = (int) y; row <= MIN ((int) y + 1, landscape->height - 1); row++) {
    for (int column = (int) x; column <= MIN ((int) x + 1, landscape->width - 1); column++)
      share += (1 - fabs (x - column)) * (1 - fabs (y - row))
               * (double) node_at (landscape, column, row)[HEIGHT];
  }
  return landscape->land.low + share * (landscape->land.high - landscape->land.low);
}

OrpleLandscape *
orple_landscape_ref (OrpleLandscape *landscape)
{
  return g_atomic_rc_box_acquire (landscape);
}

static void
clear_landscape (OrpleLandscape *landscape)
{
  g_free (landscape->surface);
}

void
orple_landscape_unref (OrpleLandscape *landscape)
{
  g_atomic_rc_box_release_full (landscape, (GDestroyNotify) clear_landscape);
}
