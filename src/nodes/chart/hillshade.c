#include "chart/heights.h"
#include "kernels/vectorise.h"
#include "nodes/chart/sheet.h"
#include "ops/channels.h"

/* These, and then the east and north of each light's direction, which have length 1. */
enum { ELEVATION, EXAGGERATION, ENHANCES, WIDTH, HEIGHT, GEO, LIGHTS = GEO + ORPLE_GEO_NUMBERS };
enum { N_LIGHTS = 4 };

typedef struct {
  float east[N_LIGHTS], north[N_LIGHTS];
  float level, up; /* the cosine and sine of their elevation */
} Lights;

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return input == 0 ? out : (OrpleRect){ 0, 0, 1, 1 };
}

ORPLE_INLINE float
lit (const Lights *lights, int i, float east, float north)
{
  return orple_at_least (
    lights->up - lights->level * (east * lights->east[i] + north * lights->north[i]), 0);
}

/* Each light counts by the squared cosine between it and the slope. Those add up to 2. */
ORPLE_INLINE float
lit_by_all (const Lights *lights, float east, float north)
{
  float sum = 0;
#pragma GCC unroll 4
  for (int i = 0; i < N_LIGHTS; i++) {
    const float along = east * lights->east[i] + north * lights->north[i];
    sum += along * along * lit (lights, i, east, north);
  }
  const float square = east * east + north * north;
  return square > 1e-20F ? sum / (2 * square) : lights->up;
}

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *n = raster->numbers;
  const int n_lights = (raster->n_numbers - LIGHTS) / 2;
  Lights lights = { .level = (float) cos (n[ELEVATION]), .up = (float) sin (n[ELEVATION]) };
  for (int i = 0; i < n_lights; i++) {
    lights.east[i] = (float) n[LIGHTS + 2 * i];
    lights.north[i] = (float) n[LIGHTS + 2 * i + 1];
  }
  double exaggeration = n[EXAGGERATION];
  if (n[ENHANCES] != 0) {
    const OrpleRange range = orple_range_in (&in[1]);
    exaggeration
      *= orple_land_exaggeration ((OrpleLand){ { (int64_t) n[WIDTH], (int64_t) n[HEIGHT] },
                                               orple_geo_of_numbers (n + GEO),
                                               range.low,
                                               range.high });
  }

  const float gain = (float) exaggeration;
  const float steepest = 1e6F;
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *easts = orple_view_row (in, 0, y);
    const float *norths = orple_view_row (in, 1, y);
    float *restrict shade = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float east = orple_clamp (easts[x] * gain, -steepest, steepest);
      const float north = orple_clamp (norths[x] * gain, -steepest, steepest);
      shade[x] = (n_lights > 1 ? lit_by_all (&lights, east, north) : lit (&lights, 0, east, north))
                 / sqrtf (1 + east * east + north * north);
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_describe_map (info, 1 + orple_has_alpha (info->channels));
  return orple_node_check_grid (node, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "hillshade", ORPLE_OP_KEPT, 8, need, run };
  static const double turns[N_LIGHTS] = { 0, -90, -45, 45 };
  if (request->level < ORPLE_FINEST_RISE)
    return orple_node_magnified (node, request);

  const OrpleInfo *info = request->info;
  const gboolean enhances = orple_node_int (node, "enhance") || !orple_geo_is_known (&info->geo);
  const gboolean is_auto = orple_node_value (node, "exaggeration")->is_auto;
  double numbers[LIGHTS + 2 * N_LIGHTS] = {
    orple_node_number (node, "elevation") * G_PI / 180,
    is_auto ? 1 : orple_node_number (node, "exaggeration"),
    is_auto ? enhances : orple_node_int (node, "enhance"),
    (double) info->size.width,
    (double) info->size.height,
    ORPLE_NUMBERS_OF_GEO (info->geo),
  };
  const int n_lights = orple_node_int (node, "multidirectional") ? N_LIGHTS : 1;
  for (int i = 0; i < n_lights; i++) {
    const OrpleVector light = orple_direction (orple_node_number (node, "azimuth") + turns[i], 0);
    numbers[LIGHTS + 2 * i] = light.x;
    numbers[LIGHTS + 2 * i + 1] = light.y;
  }

  const OrpleRaster *heights = orple_node_image (node, "heights", request->level);
  const OrpleRaster *whole = orple_node_image (node, "heights", MAX (request->level, 0));
  const OrpleRaster *shade = orple_raster (
    (OrpleRasterSpec){ &op, request->size, orple_layout_of_floats (1),
                       .inputs = { orple_node_rise (node, request->level),
                                   numbers[ENHANCES] != 0 ? orple_heights_range (whole) : NULL },
                       .numbers = numbers, .n_numbers = LIGHTS + 2 * n_lights });
  return orple_with_alpha_of (shade, heights);
}

const OrpleNodeType orple_hillshade_node = {
  .name = "hillshade",
  .help = N_ ("Lights heights as seen from above: white faces the sun, and black is turned away."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_NUMBER ("azimuth", .initial = "315", .min = -1e6, .max = 1e6, .slider = { 0, 360 },
                  .help = N_ ("Where the sun stands, in degrees clockwise from north.")),
    ORPLE_NUMBER ("elevation", .initial = "45", .min = 0, .max = 90,
                  .help = N_ ("How high the sun stands, in degrees.")),
    ORPLE_BOOL ("multidirectional", .initial = "false",
                .help = N_ ("Mixes four suns, so that ridges show whichever way they run.")),
    ORPLE_NUMBER ("exaggeration", .initial = "auto", .automatic = TRUE, .min = 0, .max = 1e9,
                  .slider = { 0.5, 5 },
                  .help = N_ ("Multiplies the heights; auto is 1, and also enhances an image that "
                              "has no georeference.")),
    ORPLE_BOOL ("enhance", .initial = "false",
                .help = N_ ("First gives the land a clear relief, as the automatic exaggeration of "
                            "render does.")),
    ORPLE_HEIGHT_UNIT_PORT),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
