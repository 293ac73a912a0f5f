#include "kernels/vectorise.h"
#include "ops/channels.h"
#include "plan/node.h"

enum { AMOUNT, VIBRANCE };

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float amount = (float) raster->numbers[AMOUNT];
  const float vibrance = (float) raster->numbers[VIBRANCE];
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *red = orple_view_row (in, 0, y);
    const float *green = orple_view_row (in, 1, y);
    const float *blue = orple_view_row (in, 2, y);
    for (int c = 0; c < 3; c++) {
      const float *own = orple_view_row (in, c, y);
      float *restrict result = orple_view_row (out, c, y);
      for (int64_t x = 0; x < out->rect.width; x++) {
        const float most = orple_at_least (orple_at_least (red[x], green[x]), blue[x]);
        const float least = -orple_at_least (orple_at_least (-red[x], -green[x]), -blue[x]);
        const float paleness = orple_at_least (least, 0) / (fabsf (most) + 1e-6F);
        const float colour = own[x] - orple_brightness (red[x], green[x], blue[x]);
        result[x] = own[x] + colour * (amount * (1 + vibrance * paleness) - 1);
      }
    }
  }
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "saturation", ORPLE_OP_POINT, 4, NULL, run };
  const OrpleRaster *image = orple_node_image (node, "image", request->level);
  if (request->info->channels < 3)
    return image;
  return orple_with_alpha_of (
    orple_raster ((OrpleRasterSpec){
      &op, .inputs = { orple_straighten (image) },
      ORPLE_CONSTANTS (orple_node_number (node, "amount"), orple_node_number (node, "vibrance")) }),
    image);
}

const OrpleNodeType orple_saturation_node = {
  .name = "saturation",
  .help = N_ ("Makes colours stronger or weaker, and keeps their brightness."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to adjust.")),
    ORPLE_NUMBER ("amount", .initial = "1", .min = 0, .max = 10, .slider = { 0, 2 },
                  .help = N_ ("With 0 all is grey, and 1 changes nothing.")),
    ORPLE_NUMBER ("vibrance", .initial = "0", .min = -1, .max = 5, .slider = { -1, 1 },
                  .help = N_ ("A further change, which spares colours that are strong already."))),
  .build = build,
  .magnifies = TRUE,
};
