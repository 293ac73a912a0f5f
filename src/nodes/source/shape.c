#include <float.h>

#include "nodes/source/canvas.h"

enum { ELLIPSE, RECTANGLE, POLYGON, STAR };

/* Lengths are in pixels of level 0. */
enum { KIND, PIXEL, CENTRE_X, CENTRE_Y, RADIUS, ASPECT, ANGLE, SIDES, INNER, EDGE_WIDTH };

typedef struct {
  double x, y;
} Point;

static double
length (Point p)
{
  return sqrt (p.x * p.x + p.y * p.y);
}

/* These give the distance from the outline, negative inside. */

/* Near any point an ellipse is a circle about its centre of curvature, so stepping to the nearest
 * point of that circle closes in fast on the nearest point of the ellipse. */
static double
from_ellipse (Point p, double across, double down, double far)
{
  enum { STEPS = 4 };
  /* The level set bounds the distance, which settles a circle, and any point far from the edge. */
  const double bound = (length ((Point){ p.x / across, p.y / down }) - 1) * MIN (across, down);
  if (across == down || fabs (bound) > far)
    return bound;

  const Point to = { fabs (p.x), fabs (p.y) };
  const double focal = across * across - down * down;
  Point unit = { G_SQRT2 / 2, G_SQRT2 / 2 };
  for (int step = 0; step < STEPS; step++) {
    const Point centre
      = { focal * unit.x * unit.x * unit.x / across, -focal * unit.y * unit.y * unit.y / down };
    const Point ray = { to.x - centre.x, to.y - centre.y };
    const double reach = length ((Point){ across * unit.x - centre.x, down * unit.y - centre.y })
                         / MAX (length (ray), DBL_MIN);
    const Point next = { MAX ((centre.x + ray.x * reach) / across, 0),
                         MAX ((centre.y + ray.y * reach) / down, 0) };
    if (length (next) > 0)
      unit = (Point){ next.x / length (next), next.y / length (next) };
  }
  return copysign (length ((Point){ to.x - across * unit.x, to.y - down * unit.y }), bound);
}

static double
from_rectangle (Point p, double across, double down)
{
  const Point past = { fabs (p.x) - across, fabs (p.y) - down };
  return past.x > 0 && past.y > 0 ? length (past) : MAX (past.x, past.y);
}

static Point
on_ray (double angle, double radius, double aspect)
{
  return (Point){ aspect * radius * sin (angle), -radius * cos (angle) };
}

/* A polygon is a star whose dips lie on its sides. Only the side in the point's sector counts. */
static double
from_star (Point p, const double *numbers)
{
  const double half = G_PI / numbers[SIDES];
  const double inner = numbers[KIND] == STAR ? numbers[INNER] : cos (half);
  const double angle = atan2 (p.x / numbers[ASPECT], -p.y);
  const double tip_angle = 2 * half * round (angle / (2 * half));
  const double turn = angle >= tip_angle ? 1 : -1;
  const Point tip = on_ray (tip_angle, numbers[RADIUS], numbers[ASPECT]);
  const Point dip = on_ray (tip_angle + turn * half, inner * numbers[RADIUS], numbers[ASPECT]);

  const Point side = { dip.x - tip.x, dip.y - tip.y };
  const Point to = { p.x - tip.x, p.y - tip.y };
  const double share = (to.x * side.x + to.y * side.y) / (side.x * side.x + side.y * side.y);
  const double along = CLAMP (share, 0, 1);
  return copysign (length ((Point){ to.x - along * side.x, to.y - along * side.y }),
                   turn * (to.x * side.y - to.y * side.x));
}

static double
from_outline (Point p, const double *numbers)
{
  const double across = numbers[RADIUS] * numbers[ASPECT];
  if (numbers[RADIUS] == 0)
    return INFINITY;
  if (numbers[KIND] == ELLIPSE)
    return from_ellipse (p, across, numbers[RADIUS], numbers[EDGE_WIDTH]);
  return numbers[KIND] == RECTANGLE ? from_rectangle (p, across, numbers[RADIUS])
                                    : from_star (p, numbers);
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *numbers = raster->numbers;
  const double cosine = cos (numbers[ANGLE]);
  const double sine = sin (numbers[ANGLE]);

  for (int64_t row = 0; row < out->rect.height; row++) {
    const double y = (double) (out->rect.y + row) * numbers[PIXEL] - numbers[CENTRE_Y];
    float *values = orple_view_row (out, 0, row);
    for (int64_t column = 0; column < out->rect.width; column++) {
      const double x = (double) (out->rect.x + column) * numbers[PIXEL] - numbers[CENTRE_X];
      const Point p = { cosine * x + sine * y, cosine * y - sine * x };
      const double inside = 0.5 - from_outline (p, numbers) / numbers[EDGE_WIDTH];
      const double t = CLAMP (inside, 0, 1);
      values[column] = (float) (t * t * (3 - 2 * t));
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_describe_canvas (node, info, 1);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "shape", ORPLE_OP_KEPT, 30, NULL, run };
  const double width = (double) request->info->size.width;
  const double height = (double) request->info->size.height;
  const double pixel = ldexp (1, request->level);

  /* Reduce leaves an edge about two of its pixels wide, and a preview should look the same. */
  const double least_edge = request->level > 0 ? 2 * pixel : pixel;
  const double numbers[] = {
    [KIND] = orple_node_int (node, "kind"),
    [PIXEL] = pixel,
    [CENTRE_X] = orple_node_number (node, "x") * width - 0.5,
    [CENTRE_Y] = orple_node_number (node, "y") * height - 0.5,
    [RADIUS] = orple_node_number (node, "radius") * MIN (width, height),
    [ASPECT] = orple_node_number (node, "aspect"),
    [ANGLE] = orple_node_number (node, "angle") * G_PI / 180,
    [SIDES] = orple_node_int (node, "sides"),
    [INNER] = orple_node_number (node, "inner"),
    [EDGE_WIDTH] = hypot (orple_node_number (node, "softness") * MIN (width, height), least_edge),
  };
  return orple_raster_in (orple_node_rasters (node),
                          (OrpleRasterSpec){ &op, request->size, orple_layout_of_floats (1),
                                             .numbers = numbers,
                                             .n_numbers = G_N_ELEMENTS (numbers) });
}

const OrpleNodeType orple_shape_node = {
  .name = "shape",
  .help = N_ ("A white shape on black, for use as a mask. It stays sharp at any zoom."),
  .inputs = ORPLE_PORTS (
    ORPLE_CHOICE ("kind", .initial = "ellipse",
                  .choices = ORPLE_CHOICES ("ellipse", "rectangle", "polygon", "star"),
                  .help = N_ ("The outline.")),
    ORPLE_NUMBER ("x", .initial = "0.5", .min = -1000, .max = 1000, .slider = { 0, 1 },
                  .help = N_ ("The centre: 0 is the left edge and 1 the right.")),
    ORPLE_NUMBER ("y", .initial = "0.5", .min = -1000, .max = 1000, .slider = { 0, 1 },
                  .help = N_ ("The centre: 0 is the top edge and 1 the bottom.")),
    ORPLE_NUMBER (
      "radius", .initial = "0.35", .min = 0, .max = 1000, .slider = { 0, 1 },
      .help
      = N_ ("From the centre to the top of the shape, as a share of the image's shorter side.")),
    ORPLE_NUMBER ("aspect", .initial = "1", .min = 0.001, .max = 1000, .slider = { 0.25, 4 },
                  .help = N_ ("Stretches the shape sideways.")),
    ORPLE_ANGLE_PORT ("0"),
    ORPLE_INT ("sides", .initial = "5", .min = 3, .max = 1000, .slider = { 3, 24 },
               .help = N_ ("The sides of a polygon, or the points of a star.")),
    ORPLE_NUMBER ("inner", .initial = "0.4", .min = 0, .max = 1,
                  .help = N_ ("The radius between a star's points, as a share of its radius.")),
    ORPLE_NUMBER ("softness", .initial = "0", .min = 0, .max = 1000, .slider = { 0, 0.5 },
                  .help = N_ ("The width of the edge, as a share of the image's shorter side.")),
    ORPLE_CANVAS_PORTS),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
