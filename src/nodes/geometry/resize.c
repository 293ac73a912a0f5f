#include "nodes/geometry/move.h"
#include "ops/warp.h"

static int64_t
scaled (int64_t length, double scale)
{
  return MAX (llround ((double) length * scale), 1);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *like = orple_node_input (node, "like");
  const OrpleSize had = info->size;
  const int64_t width = orple_node_int_or (node, "width", 0);
  const int64_t height = orple_node_int_or (node, "height", 0);

  OrpleSize size = like != NULL && !like->is_sizeless ? like->size : had;
  if (width > 0 || height > 0)
    size
      = (OrpleSize){ width > 0 ? width : scaled (had.width, (double) height / (double) had.height),
                     height > 0 ? height
                                : scaled (had.height, (double) width / (double) had.width) };

  const double scale = orple_node_number (node, "scale");
  size = (OrpleSize){ scaled (size.width, scale), scaled (size.height, scale) };
  const double across = (double) had.width / (double) size.width;
  const double down = (double) had.height / (double) size.height;
  orple_info_move (info, size,
                   (OrpleAffine){ across, 0, (across - 1) / 2, 0, down, (down - 1) / 2 });
  if (like != NULL && !orple_geo_is_known (&info->geo) && orple_size_equal (size, like->size))
    info->geo = like->geo;
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleSize had = orple_node_input (node, "image")->size;
  const double across = (double) had.width / (double) request->info->size.width;
  const double down = (double) had.height / (double) request->info->size.height;

  /* The preview of an enlargement reads a finer level, which has no more pixels than it has. */
  const int finer = -ilogb (MAX (across, down));
  const int level = request->level - CLAMP (finer - 1, 0, request->level);
  const double step = ldexp (1, request->level - level);

  /* The outer edges of the two images coincide, not their outer samples. */
  const OrpleAffine affine = { across * step, 0, (across - 1) / 2, 0, down * step, (down - 1) / 2 };
  const OrpleFilter filter
    = request->level > 0 ? ORPLE_FILTER_CUBIC : (OrpleFilter) orple_node_int (node, "filter");
  return orple_warp (orple_node_image (node, "image", level), orple_affine_at_level (affine, level),
                     request->size, filter, ORPLE_BORDER_CLAMP);
}

const OrpleNodeType orple_resize_node = {
  .name = "resize",
  .help = N_ ("Scales an image to a new size."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to scale.")),
    ORPLE_INT ("width", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto keeps the proportions.")),
    ORPLE_INT ("height", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto keeps the proportions.")),
    ORPLE_IMAGE ("like", .optional = TRUE,
                 .help = N_ ("An image to take the size from, if width and height are both auto.")),
    ORPLE_NUMBER ("scale", .initial = "1", .min = 1e-6, .max = 1e6, .slider = { 0.1, 4 },
                  .help = N_ ("Multiplies the size.")),
    ORPLE_CHOICE ("filter", .initial = "lanczos",
                  .choices = ORPLE_CHOICES ("lanczos", "cubic", "linear", "nearest"),
                  .help = N_ ("From the sharpest to the plainest; nearest copies pixels."))),
  .describe = describe,
  .build = build,
};
