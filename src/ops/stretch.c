#include "ops/stretch.h"

#include "kernels/cubic.h"

enum { ACROSS = 0, DOWN = 2 };

typedef struct {
  int64_t sample;
  OrpleCubic weights;
} Tap;

static OrpleCubic
spline_at (float t)
{
  return (OrpleCubic){ (1 - t) * (1 - t) * (1 - t) / 6, (((1 - t) * t + 1) * t * 3 + 1) / 6,
                       t * t * t / 6 };
}

static OrpleRatio
ratio_of (const OrpleRaster *raster, int axis)
{
  return (OrpleRatio){ (int64_t) raster->numbers[axis], (int64_t) raster->numbers[axis + 1] };
}

static Tap
tap_at (OrpleRatio ratio, int64_t position)
{
  const int64_t over = ratio.over;
  const int64_t under = ratio.under;
  const int64_t rest = position % under * over;
  const float t = (float) ((double) (rest % under) / (double) under);
  return (Tap){ position / under * over + rest / under,
                over < under ? spline_at (t) : orple_cubic_at (t) };
}

static OrpleRect
needed (OrpleRatio across, OrpleRatio down, OrpleRect out)
{
  const int64_t left = tap_at (across, out.x).sample;
  const int64_t top = tap_at (down, out.y).sample;
  return (OrpleRect){ left - 1, top - 1, tap_at (across, out.x + out.width - 1).sample - left + 4,
                      tap_at (down, out.y + out.height - 1).sample - top + 4 };
}

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return needed (ratio_of (raster, ACROSS), ratio_of (raster, DOWN), out);
}

ORPLE_VECTORISED static void
stretch_row (const float *in, ptrdiff_t stride, int n_in, OrpleCubic down, const Tap *across,
             float *restrict between, float *restrict out, int n)
{
  for (int x = 0; x < n_in; x++)
    between[x] = orple_cubic_along (down, in + x, stride);
  for (int x = 0; x < n; x++)
    out[x] = orple_cubic_along (across[x].weights, between + across[x].sample, 1);
}

void
orple_stretch_view (const OrpleView *image, OrpleRatio across, OrpleRatio down,
                    const OrpleView *out)
{
  const OrpleView in = orple_view_crop (image, needed (across, down, out->rect));
  g_autofree Tap *taps = g_new0 (Tap, out->rect.width);
  g_autofree float *between = g_new0 (float, in.rect.width);
  for (int x = 0; x < out->rect.width; x++) {
    taps[x] = tap_at (across, out->rect.x + x);
    taps[x].sample -= in.rect.x;
  }
  for (int y = 0; y < out->rect.height; y++) {
    const Tap row = tap_at (down, out->rect.y + y);
    for (int c = 0; c < out->layout.planes; c++)
      stretch_row (orple_view_row (&in, c, row.sample - in.rect.y),
                   orple_view_plane (&in, c).stride, (int) in.rect.width, row.weights, taps,
                   between, orple_view_row (out, c, y), (int) out->rect.width);
  }
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_stretch_view (in, ratio_of (raster, ACROSS), ratio_of (raster, DOWN), out);
}

const OrpleRaster *
orple_stretch (OrpleRasterSet *set, const OrpleRaster *image, OrpleRatio across, OrpleRatio down,
               OrpleSize size)
{
  static const OrpleOp op = { "stretch", ORPLE_OP_WIDE, 12, need, run };
  return orple_raster_in (
    set, (OrpleRasterSpec){ &op, size, .inputs = { image },
                            .borders = { ORPLE_BORDER_WRAP, ORPLE_BORDER_WRAP },
                            ORPLE_CONSTANTS ((double) across.over, (double) across.under,
                                             (double) down.over, (double) down.under) });
}
