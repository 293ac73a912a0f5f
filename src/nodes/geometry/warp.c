#include "kernels/cubic.h"
#include "ops/channels.h"
#include "plan/bands.h"

enum { IMAGE, MAP };
/* How far black and white push, in pixels of the level: by the map's first plane, and its second.
 */
enum { X_BY_FIRST, Y_BY_FIRST, Y_BY_SECOND };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const double *n = raster->numbers;
  return input == MAP
           ? out
           : orple_rect_grow (out, (int64_t) fabs (n[X_BY_FIRST]) + 3,
                              (int64_t) (fabs (n[Y_BY_FIRST]) + fabs (n[Y_BY_SECOND])) + 3);
}

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  enum { SPAN = 256 };
  const float x_by_first = (float) raster->numbers[X_BY_FIRST];
  const float y_by_first = (float) raster->numbers[Y_BY_FIRST];
  const float y_by_second = (float) raster->numbers[Y_BY_SECOND];
  const OrpleView image = orple_view_crop (&in[IMAGE], out->rect);
  const int stride = (int) orple_view_plane (&image, 0).stride;

  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t left = 0; left < out->rect.width; left += SPAN) {
      const int n = (int) MIN (SPAN, out->rect.width - left);
      const float *first = orple_view_row (&in[MAP], 0, y) + left;
      const float *second = orple_view_row (&in[MAP], 1 % in[MAP].layout.planes, y) + left;
      float right[SPAN];
      float down[SPAN];
      int offsets[SPAN];
      for (int i = 0; i < n; i++) {
        const float push = orple_clamp (1 - 2 * first[i], -1, 1);
        const float across = push * x_by_first;
        const float along
          = push * y_by_first + orple_clamp (1 - 2 * second[i], -1, 1) * y_by_second;
        right[i] = across - floorf (across);
        down[i] = along - floorf (along);
        offsets[i] = (int) floorf (along) * stride + (int) floorf (across) + i;
      }
      for (int c = 0; c < out->layout.planes; c++) {
        const float *from = orple_view_row (&image, c, y) + left;
        float *restrict to = orple_view_row (out, c, y) + left;
        for (int i = 0; i < n; i++)
          to[i] = orple_cubic_sample (from + offsets[i], stride, right[i], down[i]);
      }
    }
  }
}

static double
amount_of (const OrpleNode *node, const OrpleInfo *info)
{
  return orple_node_number (node, "amount") * orple_node_unit (node, info);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  return orple_node_match_size (node, "map", info, error)
         && (fabs (amount_of (node, info)) <= ORPLE_MAX_WARP
             || orple_node_refuse (error, _ ("'amount' comes to %.0f pixels; the limit is %d"),
                                   fabs (amount_of (node, info)), ORPLE_MAX_WARP));
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "displace", ORPLE_OP_WIDE, 64, need, run };
  const double amount = ldexp (amount_of (node, request->info), -request->level);
  if (fabs (amount) > ORPLE_MAX_WARP)
    return orple_node_magnified (node, request);

  const double angle = orple_node_number (node, "angle") * G_PI / 180;
  const OrpleRaster *map = orple_straighten (orple_node_image (node, "map", request->level));
  const gboolean is_grey = orple_raster_channels (map) == 1;
  return orple_raster ((OrpleRasterSpec){
    &op, request->size, .inputs = { orple_node_image (node, "image", request->level), map },
    .borders = orple_edge_borders (orple_node_edge (node, "image")),
    ORPLE_CONSTANTS (is_grey ? amount * cos (angle) : amount, is_grey ? amount * sin (angle) : 0,
                     is_grey ? 0 : amount) });
}

const OrpleNodeType orple_warp_node = {
  .name = "warp",
  .help = N_ ("Pushes the pixels of an image about, as far as another image says."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to move.")),
    ORPLE_IMAGE ("map", .help = N_ ("Mid grey leaves a pixel in place; white and black push it "
                                    "opposite ways. In colour, red pushes right and green down.")),
    ORPLE_NUMBER ("amount", .initial = "20", .min = -ORPLE_MAX_WARP, .max = ORPLE_MAX_WARP,
                  .slider = { 0, 200 },
                  .help = N_ ("How far white pushes, in pixels. Brighter values push no further.")),
    ORPLE_RELATIVE_PORT,
    ORPLE_NUMBER ("angle", .initial = "0", .min = -1e6, .max = 1e6, .slider = { -180, 180 },
                  .help = N_ ("Where a grey map pushes, in degrees clockwise from the right.")),
    ORPLE_INHERITED_EDGE_PORT),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
