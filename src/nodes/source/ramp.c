#include "nodes/source/canvas.h"
#include "nodes/source/stops.h"

enum { LINEAR, RADIAL, CONIC };

/* Lengths are in pixels of level 0. */
enum { KIND, BEYOND, PIXEL, FROM_X, FROM_Y, ALONG_X, ALONG_Y, STOPS };

/* 0 at the start of the ramp and 1 at its end. */
ORPLE_INLINE double
position_at (const double *numbers, double x, double y)
{
  const double squared = numbers[ALONG_X] * numbers[ALONG_X] + numbers[ALONG_Y] * numbers[ALONG_Y];
  const double along = x * numbers[ALONG_X] + y * numbers[ALONG_Y];
  if (squared == 0)
    return 0;
  if (numbers[KIND] == LINEAR)
    return along / squared;
  if (numbers[KIND] == RADIAL)
    return sqrt ((x * x + y * y) / squared);

  const double turns = atan2 (y * numbers[ALONG_X] - x * numbers[ALONG_Y], along) / (2 * G_PI);
  return turns - floor (turns);
}

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *numbers = raster->numbers;
  for (int64_t row = 0; row < out->rect.height; row++) {
    const double y = (double) (out->rect.y + row) * numbers[PIXEL] - numbers[FROM_Y];
    for (int64_t left = 0; left < out->rect.width; left += ORPLE_RAMP_SPAN) {
      const int n = (int) MIN (ORPLE_RAMP_SPAN, out->rect.width - left);
      float positions[ORPLE_RAMP_SPAN];
      for (int i = 0; i < n; i++) {
        const double x = (double) (out->rect.x + left + i) * numbers[PIXEL] - numbers[FROM_X];
        positions[i] = orple_ramp_fold ((OrpleBeyond) numbers[BEYOND], position_at (numbers, x, y));
      }
      orple_stops_paint (raster, STOPS, positions, n, out, left, row);
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_describe_canvas (node, info, orple_stops_channels (node));
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "ramp", ORPLE_OP_POINT, 5, NULL, run };
  /* Stripes would alias in a preview, so they are drawn one level finer and reduced. */
  const int finer = request->level > 0 && orple_node_int (node, "beyond") != ORPLE_BEYOND_HOLD;
  const int level = request->level - finer;
  const int channels = request->info->channels;
  const double right = (double) request->info->size.width - 1;
  const double bottom = (double) request->info->size.height - 1;
  const double from_x = orple_node_number (node, "from-x") * right;
  const double from_y = orple_node_number (node, "from-y") * bottom;
  const double geometry[STOPS] = {
    [KIND] = orple_node_int (node, "kind"),
    [BEYOND] = orple_node_int (node, "beyond"),
    [PIXEL] = ldexp (1, level),
    [FROM_X] = from_x,
    [FROM_Y] = from_y,
    [ALONG_X] = orple_node_number (node, "to-x") * right - from_x,
    [ALONG_Y] = orple_node_number (node, "to-y") * bottom - from_y,
  };

  g_autoptr (GArray) numbers = orple_stops_after (node, geometry, STOPS);
  const OrpleRaster *drawn = orple_raster_in (
    orple_node_rasters (node), (OrpleRasterSpec){ &op, orple_info_size (request->info, level),
                                                  orple_layout_of_floats (channels),
                                                  .numbers = &g_array_index (numbers, double, 0),
                                                  .n_numbers = (int) numbers->len });
  return orple_reduce_times (drawn, finer, ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_ramp_node = {
  .name = "ramp",
  .help = N_ ("A gradient between two points; with its default colours, a soft mask."),
  .inputs = ORPLE_PORTS (
    ORPLE_CHOICE ("kind", .initial = "linear",
                  .choices = ORPLE_CHOICES ("linear", "radial", "conic"),
                  .help = N_ ("Along a line, outwards from the first point, or round it.")),
    ORPLE_RAMP ("colours", .initial = "[black, white]",
                .help = N_ ("The colours from start to end.")),
    ORPLE_NUMBER ("from-x", .initial = "0", .slider = { 0, 1 },
                  .help = N_ ("Where it starts: 0 is the left edge and 1 the right.")),
    ORPLE_NUMBER ("from-y", .initial = "0.5", .slider = { 0, 1 },
                  .help = N_ ("Where it starts: 0 is the top edge and 1 the bottom.")),
    ORPLE_NUMBER ("to-x", .initial = "1", .slider = { 0, 1 },
                  .help = N_ ("Where it ends, across.")),
    ORPLE_NUMBER ("to-y", .initial = "0.5", .slider = { 0, 1 },
                  .help = N_ ("Where it ends, down.")),
    ORPLE_BEYOND_PORT, ORPLE_CANVAS_PORTS),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
