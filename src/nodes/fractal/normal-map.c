#include "kernels/vectorise.h"
#include "plan/bands.h"

enum { UP, DOWN };
enum { ACROSS_GAIN, DOWN_GAIN };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (out, 1, 1);
}

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float across = (float) raster->numbers[ACROSS_GAIN] / 2;
  const float down = (float) raster->numbers[DOWN_GAIN] / 2;
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *height = orple_view_row (in, 0, y + 1) + 1;
    float *restrict red = orple_view_row (out, 0, y);
    float *restrict green = orple_view_row (out, 1, y);
    float *restrict blue = orple_view_row (out, 2, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float right = across * (height[x + 1] - height[x - 1]);
      const float up = down * (height[x + stride] - height[x - stride]);
      const float half = 0.5F / sqrtf (1 + right * right + up * up);
      red[x] = 0.5F + half * right;
      green[x] = 0.5F + half * up;
      blue[x] = 0.5F + half;
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_data (info, 3);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "normal", ORPLE_OP_NEAR, 6, need, run };
  const double height = ldexp (
    orple_node_number (node, "height") * orple_node_unit (node, request->info), -request->level);
  return orple_raster ((OrpleRasterSpec){
    &op, .layout = orple_layout_of_floats (3),
    .inputs = { orple_node_mask (node, "image", request->level) },
    .borders = orple_edge_borders (orple_node_edge (node, "image")),
    ORPLE_CONSTANTS (-height, orple_node_int (node, "green") == UP ? height : -height) });
}

const OrpleNodeType orple_normal_map_node = {
  .name = "normal-map",
  .help = N_ ("The direction that a surface faces, as colours for a 3-D material: red to the "
              "right, and blue to the viewer."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The heights.")),
    ORPLE_NUMBER ("height", .initial = "16", .min = -1e6, .max = 1e6, .slider = { 0, 200 },
                  .help = N_ ("How far white stands above black, in pixels.")),
    ORPLE_RELATIVE_PORT,
    ORPLE_CHOICE ("green", .initial = "up", .choices = ORPLE_CHOICES ("up", "down"),
                  .help = N_ ("Where green points: up for OpenGL and Blender, down for DirectX.")),
    ORPLE_INHERITED_EDGE_PORT),
  .describe = describe,
  .build = build,
};
