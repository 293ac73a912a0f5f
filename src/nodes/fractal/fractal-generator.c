#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/warp.h"
#include "plan/node.h"

typedef enum { BLOB, DISC, RING, LINE, TRIANGLE, WHOLE } Kind;
enum { KIND, HALF_WIDTH, HALF_HEIGHT, ANGLE, SOFTNESS };

/* A pixel is the mean of this many samples each way. */
enum { SAMPLES = 4 };
#define RING_WIDTH 0.25

/* Each kind fills the square from -1 to 1. Its depth is 0 on its outline, and 1 at its core. */
static double
depth_at (Kind kind, double x, double y)
{
  switch (kind) {
  case RING:
    return 1 - fabs (1 - RING_WIDTH / 2 - sqrt (x * x + y * y)) / (RING_WIDTH / 2);
  case LINE:
    return fabs (x) < 1 ? (1 - fabs (y)) * (1 - x * x * x * x) : 0;
  case TRIANGLE:
    return 1.5 * fmin (1 - y, (1 + y) / 2 - fabs (x));
  case WHOLE:
    return 1 - fmax (fabs (x), fabs (y));
  case BLOB:
  case DISC:
    break;
  }
  return 1 - sqrt (x * x + y * y);
}

static double
value_at (const double *numbers, double x, double y)
{
  const double softness = numbers[KIND] == BLOB ? 1 : numbers[SOFTNESS];
  const double depth = depth_at ((Kind) numbers[KIND], x, y);
  const double t = depth <= 0 ? 0 : depth >= softness ? 1 : depth / softness;
  return t * t * (3 - 2 * t);
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *numbers = raster->numbers;
  const double cosine = cos (numbers[ANGLE]);
  const double sine = sin (numbers[ANGLE]);
  for (int64_t row = 0; row < out->rect.height; row++) {
    for (int64_t column = 0; column < out->rect.width; column++) {
      double sum = 0;
      for (int j = 0; j < SAMPLES; j++) {
        const double y
          = (double) (out->rect.y + row) + (j + 0.5) / SAMPLES - (double) raster->size.height / 2;
        for (int i = 0; i < SAMPLES; i++) {
          const double x = (double) (out->rect.x + column) + (i + 0.5) / SAMPLES
                           - (double) raster->size.width / 2;
          sum += value_at (numbers, (cosine * x + sine * y) / numbers[HALF_WIDTH],
                           (cosine * y - sine * x) / numbers[HALF_HEIGHT]);
        }
      }
      orple_view_row (out, 0, row)[column] = (float) (sum / (SAMPLES * SAMPLES));
    }
  }
}

typedef struct {
  Kind kind;
  double width, height; /* before it is turned */
  double angle;
} Figure;

static Figure
figure_of (const OrpleNode *node)
{
  static const struct {
    int detail;
    double aspect;
  } usual[] = { [BLOB] = { 8, 1 },   [DISC] = { 32, 1 },           [RING] = { 48, 1 },
                [LINE] = { 64, 16 }, [TRIANGLE] = { 128, 1.1547 }, [WHOLE] = { 128 } };
  const OrpleInfo *image = orple_node_input (node, "image");
  const Kind kind = image != NULL ? WHOLE : (Kind) orple_node_int (node, "kind");
  const double aspect = orple_node_number (node, "aspect")
                        * (image != NULL ? (double) image->size.width / (double) image->size.height
                                         : usual[kind].aspect);
  /* Stretching a blob keeps its shorter side, or it would be too thin to have a shape. */
  const double automatic = usual[kind].detail * (kind == BLOB ? MAX (aspect, 1 / aspect) : 1);
  const double detail
    = (double) orple_node_int_or (node, "detail", llround (MIN (automatic, ORPLE_MAX_GENERATOR)));
  return (Figure){ kind, MAX (round (detail * MIN (aspect, 1)), 1),
                   MAX (round (detail / MAX (aspect, 1)), 1),
                   orple_node_number (node, "angle") * G_PI / 180 };
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const Figure figure = figure_of (node);
  const double cosine = fabs (cos (figure.angle));
  const double sine = fabs (sin (figure.angle));
  const double rounding = 1e-6;
  if (figure.kind != WHOLE)
    orple_info_set_data (info, 1);
  info->channels = orple_colour_count (info->channels);
  orple_info_set_size (
    info, (OrpleSize){ (int64_t) ceil (cosine * figure.width + sine * figure.height - rounding),
                       (int64_t) ceil (sine * figure.width + cosine * figure.height - rounding) });
  return TRUE;
}

static const OrpleRaster *
fitted_image (OrpleNode *node, Figure figure, const OrpleInfo *info)
{
  const OrpleRaster *image
    = orple_first_channels (orple_node_image (node, "image", 0), info->channels);
  const double across = (double) image->size.width / figure.width;
  const double down = (double) image->size.height / figure.height;
  const OrpleRaster *fitted
    = orple_warp (image, (OrpleAffine){ across, 0, (across - 1) / 2, 0, down, (down - 1) / 2 },
                  (OrpleSize){ (int64_t) figure.width, (int64_t) figure.height },
                  ORPLE_FILTER_LINEAR, ORPLE_BORDER_CLAMP);

  const double cosine = cos (figure.angle);
  const double sine = sin (figure.angle);
  const double x = (double) (info->size.width - 1) / 2;
  const double y = (double) (info->size.height - 1) / 2;
  const OrpleAffine turn = { cosine, sine,   (figure.width - 1) / 2 - cosine * x - sine * y,
                             -sine,  cosine, (figure.height - 1) / 2 + sine * x - cosine * y };
  return orple_warp (fitted, turn, info->size, ORPLE_FILTER_CUBIC, ORPLE_BORDER_CLAMP);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "generator", ORPLE_OP_KEPT, 100, NULL, run };
  const Figure figure = figure_of (node);
  const OrpleRaster *drawn = orple_raster_in (
    orple_node_rasters (node),
    (OrpleRasterSpec){ &op, request->info->size, orple_layout_of_floats (1),
                       ORPLE_CONSTANTS (figure.kind, figure.width / 2, figure.height / 2,
                                        figure.angle, orple_node_number (node, "softness")) });
  if (figure.kind == WHOLE)
    drawn = orple_weigh (fitted_image (node, figure, request->info), drawn);
  return orple_reduce_times (drawn, request->level, ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_fractal_generator_node = {
  .name = "fractal-generator",
  .help = N_ ("The small form that a fractal repeats at every scale."),
  .inputs = ORPLE_PORTS (
    ORPLE_CHOICE ("kind", .initial = "blob",
                  .choices = ORPLE_CHOICES ("blob", "disc", "ring", "line", "triangle"),
                  .help = N_ ("The form.")),
    ORPLE_IMAGE (
      "image", .optional = TRUE,
      .help = N_ ("Any picture, in place of 'kind'. Black and transparent parts add nothing.")),
    ORPLE_NUMBER ("aspect", .initial = "1", .min = 0.01, .max = 100, .slider = { 0.1, 10 },
                  .help = N_ ("Stretches the shape sideways.")),
    ORPLE_ANGLE_PORT ("0"),
    ORPLE_NUMBER (
      "softness", .initial = "0", .min = 0, .max = 1,
      .help = N_ ("How far in from its outline it fades. A blob always fades from its middle.")),
    ORPLE_INT (
      "detail", .initial = "auto", .automatic = TRUE, .min = 4, .max = ORPLE_MAX_GENERATOR,
      .slider = { 4, 256 },
      .help = N_ (
        "Its length in pixels. More keeps the edges of large copies sharp, and takes longer."))),
  .describe = describe,
  .build = build,
};
