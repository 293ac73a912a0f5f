/* The three measures of exposure fusion (Mertens, Kautz and Van Reeth, 2007), each raised to a
 * power and multiplied. */
#include "kernels/powers.h"
#include "ops/channels.h"
#include "plan/stack.h"

enum { CONTRAST, SATURATION, EXPOSURE, OPTIMUM, WIDTH };
enum { SPAN = 512 };

/* Added to contrast and saturation, so that among flat or grey frames the other measures decide,
 * and not the noise. */
#define SLIGHT 0.01F
#define LEAST_LOGARITHM (-50.0F)

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (out, 1, 1);
}

ORPLE_INLINE float
curvature (const float *at, ptrdiff_t stride)
{
  return (at[-1] + at[1]) + (at[-stride] + at[stride]) - 4 * at[0];
}

/* Of a run of pixels in one row. */
typedef struct {
  float contrast[SPAN], saturation[SPAN];
  float distance[SPAN]; /* from the optimum, squared */
} Measures;

ORPLE_INLINE void
measure (const OrpleView *in, int64_t left, int64_t y, int n, float optimum,
         Measures *restrict measures)
{
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  const float *red = orple_view_row (in, 0, y + 1) + left + 1;
  const float *green = orple_view_row (in, 1 % in->layout.planes, y + 1) + left + 1;
  const float *blue = orple_view_row (in, 2 % in->layout.planes, y + 1) + left + 1;
  for (int x = 0; x < n; x++) {
    const float contrast = fabsf (orple_brightness (
      curvature (red + x, stride), curvature (green + x, stride), curvature (blue + x, stride)));
    measures->contrast[x] = orple_clamp (contrast, 0, 1) + SLIGHT;
  }
  for (int x = 0; x < n; x++) {
    const float r = orple_clamp (red[x], 0, 1) - optimum;
    const float g = orple_clamp (green[x], 0, 1) - optimum;
    const float b = orple_clamp (blue[x], 0, 1) - optimum;
    measures->saturation[x]
      = sqrtf ((r - g) * (r - g) + (g - b) * (g - b) + (b - r) * (b - r)) * (1.0F / 3) + SLIGHT;
    measures->distance[x] = r * r + g * g + b * b;
  }
}

/* In several short loops, since in one long one each step would wait for the last. */
ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float of_contrast = (float) raster->numbers[CONTRAST];
  const float of_saturation = (float) raster->numbers[SATURATION];
  const float of_exposure = (float) (raster->numbers[EXPOSURE] * M_LOG2E
                                     / (2 * raster->numbers[WIDTH] * raster->numbers[WIDTH]));
  Measures measures;

  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t left = 0; left < out->rect.width; left += SPAN) {
      const int n = (int) MIN (SPAN, out->rect.width - left);
      float *restrict weight = orple_view_row (out, 0, y) + left;
      measure (in, left, y, n, (float) raster->numbers[OPTIMUM], &measures);
      for (int x = 0; x < n; x++)
        weight[x] = of_contrast * orple_log2 (measures.contrast[x]);
      for (int x = 0; x < n; x++)
        weight[x] = weight[x] + of_saturation * orple_log2 (measures.saturation[x])
                    - of_exposure * measures.distance[x];
      for (int x = 0; x < n; x++)
        weight[x] = orple_exp2 (orple_at_least (weight[x], LEAST_LOGARITHM));
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_data (info, 1 + info->is_placed);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "exposure-weight", ORPLE_OP_KEPT, 8, need, run };
  const OrpleRaster *frame
    = orple_straighten (orple_node_frame (node, "stack", request->level, request->frame).raster);
  const OrpleRaster *weight = orple_raster ((OrpleRasterSpec){
    &op, .layout = orple_layout_of_floats (1), .inputs = { frame },
    ORPLE_CONSTANTS (orple_node_number (node, "contrast"), orple_node_number (node, "saturation"),
                     orple_node_number (node, "exposure"), orple_node_number (node, "optimum"),
                     orple_node_number (node, "width")) });
  return orple_widen (weight, request->info->channels, 1);
}

const OrpleNodeType orple_exposure_weights_node = {
  .name = "exposure-weights",
  .help = N_ ("Says how well each pixel of each frame is exposed, as weights for stack-blend."),
  .inputs = ORPLE_PORTS (
    ORPLE_STACK ("stack", .help = N_ ("Aligned frames of different exposures.")),
    ORPLE_NUMBER ("contrast", .initial = "1", .min = 0, .max = 3, .slider = { 0, 2 },
                  .help = N_ ("How much fine detail counts.")),
    ORPLE_NUMBER ("saturation", .initial = "1", .min = 0, .max = 3, .slider = { 0, 2 },
                  .help = N_ ("How much strong colour counts.")),
    ORPLE_NUMBER ("exposure", .initial = "1", .min = 0, .max = 3, .slider = { 0, 2 },
                  .help = N_ ("How much it counts to be near the optimum.")),
    ORPLE_NUMBER ("optimum", .initial = "0.5", .min = 0, .max = 1,
                  .help = N_ ("The best exposed value. Raise it for a brighter result.")),
    ORPLE_NUMBER ("width", .initial = "0.2", .min = 0.05, .max = 1,
                  .help = N_ ("How far from the optimum a value is still good."))),
  .outputs = ORPLE_STACK_OUTPUT,
  .describe = describe,
  .build = build,
};
