#include "nodes/geometry/move.h"

static OrpleMove
move_of (const OrpleNode *node)
{
  /* Quarter turns have to be exact, so that they copy pixels. */
  const double degrees = fmod (orple_node_number (node, "angle"), 360);
  const gboolean is_square = fmod (degrees, 90) == 0;
  const double radians = degrees * G_PI / 180;
  const double cosine = is_square ? round (cos (radians)) : cos (radians);
  const double sine = is_square ? round (sin (radians)) : sin (radians);

  OrpleSize size = orple_node_input (node, "image")->size;
  const double width = (double) size.width;
  const double height = (double) size.height;
  if (orple_node_int (node, "fit"))
    size = (OrpleSize){ (int64_t) ceil (fabs (cosine) * width + fabs (sine) * height),
                        (int64_t) ceil (fabs (sine) * width + fabs (cosine) * height) };

  const double centre_x = ((double) size.width - 1) / 2;
  const double centre_y = ((double) size.height - 1) / 2;
  return (OrpleMove){ { cosine, sine, (width - 1) / 2 - cosine * centre_x - sine * centre_y, -sine,
                        cosine, (height - 1) / 2 + sine * centre_x - cosine * centre_y },
                      size };
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (fmod (orple_node_number (node, "angle"), 360) != 0)
    info->geo = (OrpleGeo){ 0 };
  return orple_move_describe (node, move_of (node), info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_move_build (node, move_of (node), request);
}

const OrpleNodeType orple_rotate_node = {
  .name = "rotate",
  .help = N_ ("Turns an image about its centre. Quarter turns lose nothing."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to turn.")), ORPLE_ANGLE_PORT ("90"),
    ORPLE_BOOL ("fit", .initial = "true",
                .help
                = N_ ("Size the frame to hold the whole image; otherwise it stays as it is.")),
    ORPLE_OUTSIDE_PORTS),
  .describe = describe,
  .build = build,
};
