/* A view of an image at any scale, from the two levels that lie round that scale.
 *
 * The coarser is enlarged by 1 to 2 and the finer shrunk by 2 to 1. The finer fades in as it grows,
 * so at each whole zoom one level is shown alone, and hands over without a step. */
#include "nodes/geometry/move.h"
#include "nodes/zoom/far-warp.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

enum { CLAMP_EDGE, COLOUR, WRAP };

/* In pixels of level 0. */
typedef struct {
  OrplePivot pivot;
  double zoom, radians;
} Shot;

static Shot
shot_of (const OrpleNode *node, OrpleSize frame)
{
  const OrpleSize image = orple_node_input (node, "image")->size;
  Shot shot = {
    { { orple_node_number_or (node, "x", ((double) image.width - 1) / 2),
        orple_node_number_or (node, "y", ((double) image.height - 1) / 2) },
      { ((double) frame.width - 1) / 2, ((double) frame.height - 1) / 2 } },
    orple_node_number (node, "zoom"),
    fmod (orple_node_number (node, "angle"), 360) * G_PI / 180,
  };
  if (orple_node_int (node, "fit")) {
    const double across = (double) frame.width / (double) image.width;
    const double down = (double) frame.height / (double) image.height;
    shot.zoom += log2 (MAX (across, down));
    shot.pivot.to
      = (OrpleSpot){ CLAMP (shot.pivot.from.x + 0.5, 0, (double) image.width) * across - 0.5,
                     CLAMP (shot.pivot.from.y + 0.5, 0, (double) image.height) * down - 0.5 };
  }
  return shot;
}

/* What a level is drawn on, before any turn. */
typedef struct {
  Shot shot;
  int level;
  OrpleSize size;
  OrpleSpot pivot; /* in its own pixels */
} Stage;

/* The samples of a level for each pixel of level 0. Copies of an image have to repeat alike in all
 * levels, and an image that tiles has its samples spread so already. */
static OrpleSpot
density_of (const OrpleNode *node, int level)
{
  const OrpleInfo *info = orple_node_input (node, "image");
  const OrpleSize size = orple_info_size (info, level);
  if (level > 0 && (info->edge == ORPLE_EDGE_TILE || orple_node_int (node, "outside") == WRAP))
    return (OrpleSpot){ (double) size.width / (double) info->size.width,
                        (double) size.height / (double) info->size.height };
  return (OrpleSpot){ ldexp (1, -level), ldexp (1, -level) };
}

static const OrpleRaster *
draw_level (OrpleNode *node, const Stage *stage, int level)
{
  static const OrpleBorder borders[] = {
    [CLAMP_EDGE] = ORPLE_BORDER_CLAMP, [COLOUR] = ORPLE_BORDER_ZERO, [WRAP] = ORPLE_BORDER_WRAP
  };
  const OrpleBorder border = borders[orple_node_int (node, "outside")];
  const OrpleSpot density = density_of (node, level);
  const OrpleSpot centre = stage->shot.pivot.from;
  const OrplePivot pivot = { { centre.x * density.x, centre.y * density.y }, stage->pivot };
  /* The whole part is kept apart, so that the fraction is rounded alike at every level. Only a
   * level of one pixel can ask for more than the greatest step. */
  const double whole = floor (stage->shot.zoom);
  const double pixel = ldexp (exp2 (whole - stage->shot.zoom), stage->level - (int) whole);
  const OrpleSpot step = { MIN (pixel * density.x, 4), MIN (pixel * density.y, 4) };

  const OrpleRaster *image = orple_node_matched_image (node, "image", level);
  const OrpleRaster *drawn = orple_far_scale (image, pivot, step, stage->size, border);
  const OrpleRaster *white = orple_move_white (node, image, border);
  return white != NULL ? orple_move_fill (node, drawn,
                                          orple_far_scale (white, pivot, step, stage->size, border))
                       : drawn;
}

static const OrpleRaster *
draw (OrpleNode *node, const Stage *stage)
{
  const double whole = floor (stage->shot.zoom);
  const double share = stage->shot.zoom - whole;
  const int level = stage->level - (int) whole;
  const OrpleRaster *coarse
    = draw_level (node, stage, CLAMP (level, ORPLE_MIN_LEVEL, ORPLE_MAX_LEVEL));
  if (share == 0 || level <= ORPLE_MIN_LEVEL || level > ORPLE_MAX_LEVEL)
    return coarse;
  return orple_mix (draw_level (node, stage, level - 1), coarse, orple_uniform (coarse, share, 1));
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const Shot shot = shot_of (node, request->info->size);
  const int level = request->level;
  const OrpleSpot pivot = { ldexp (shot.pivot.to.x, -level), ldexp (shot.pivot.to.y, -level) };
  if (shot.radians == 0)
    return draw (node, &(Stage){ shot, level, request->size, pivot });

  /* The stage holds the frame at any angle. Its pixels line up with the frame's, so that a slight
   * turn is as sharp as none. */
  enum { MARGIN = 4 };
  const double width = (double) request->size.width;
  const double height = (double) request->size.height;
  const double reach
    = ceil (hypot (MAX (pivot.x, width - pivot.x), MAX (pivot.y, height - pivot.y))) + MARGIN;
  const OrpleSpot middle
    = { reach + (pivot.x - floor (pivot.x)), reach + (pivot.y - floor (pivot.y)) };
  const int64_t side = 2 * (int64_t) reach + 1;
  return orple_far_turn (draw (node, &(Stage){ shot, level, { side, side }, middle }),
                         (OrplePivot){ middle, pivot }, shot.radians, request->size);
}

/* A side that is auto keeps the image's proportions. */
static OrpleSize
frame_of (const OrpleNode *node, OrpleSize image)
{
  const double aspect = (double) image.width / (double) image.height;
  const int64_t height = orple_node_int_or (node, "height", 0);
  const int64_t width = orple_node_int_or (
    node, "width", height > 0 ? MAX (llround ((double) height * aspect), 1) : image.width);
  return (OrpleSize){ width, height > 0 ? height : MAX (llround ((double) width / aspect), 1) };
}

/* The channels do not depend on what is in view, so all frames of a film have the same. */
static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_check_sized (node, error))
    return FALSE;
  if (orple_node_int (node, "outside") == COLOUR)
    info->channels = orple_channels_of_both (
      info->channels, orple_colour_channels (orple_node_value (node, "background")->colour));
  orple_info_set_size (info, frame_of (node, info->size));
  info->geo = (OrpleGeo){ 0 };
  info->edge = ORPLE_EDGE_MIRROR;
  return TRUE;
}

const OrpleNodeType orple_zoom_node = {
  .name = "zoom",
  .help = N_ ("Looks at an image from any distance, with all the detail that it has there. Animate "
              "the zoom to fly in."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to look at.")),
    ORPLE_NUMBER ("zoom", .initial = "0", .min = -20, .max = -ORPLE_MIN_LEVEL, .slider = { -2, 20 },
                  .help = N_ ("In doublings: 1 is twice as large, and -1 half as large.")),
    ORPLE_NUMBER ("x", .initial = "auto", .automatic = TRUE, .min = -ORPLE_MAX_SIDE,
                  .max = ORPLE_MAX_SIDE, .slider = { 0, 4096 },
                  .help = N_ ("The point to fly to, across, in pixels of the image; auto is the "
                              "middle.")),
    ORPLE_NUMBER ("y", .initial = "auto", .automatic = TRUE, .min = -ORPLE_MAX_SIDE,
                  .max = ORPLE_MAX_SIDE, .slider = { 0, 4096 }, .help = N_ ("The same, down.")),
    ORPLE_ANGLE_PORT ("0"),
    ORPLE_INT ("width", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto keeps the proportions.")),
    ORPLE_INT ("height", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 4096 }, .help = N_ ("In pixels; auto keeps the proportions.")),
    ORPLE_BOOL ("fit", .initial = "false",
                .help = N_ ("At zoom 0 the image fills the frame, and the point keeps its place "
                            "there. Otherwise zoom 0 is pixel for pixel, with the point in the "
                            "middle.")),
    ORPLE_CHOICE ("outside", .initial = "clamp",
                  .choices = ORPLE_CHOICES ("clamp", "colour", "wrap"),
                  .help = N_ ("What lies past the edges: the edge pixels, the background colour, "
                              "or the other side.")),
    ORPLE_COLOUR ("background", .initial = "transparent",
                  .help = N_ ("The colour past the edges."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
