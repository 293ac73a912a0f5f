#include "chart/heights.h"
#include "chart/palettes.h"
#include "nodes/chart/sheet.h"
#include "nodes/source/stops.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

/* Each of the first three may be NAN. One ramp holds the sea's stops and then the land's. */
enum { LOW, HIGH, SEA_LEVEL, INTERVAL, STOPS };

/* Where the sea's ramp starts. It ends well short of the land's, which starts at 0. */
#define SEA_START (-2.0F)

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return input == 0 ? out : (OrpleRect){ 0, 0, 1, 1 };
}

/* From heights to shares of a ramp. */
typedef struct {
  float low, slope, start;
} Scale;

/* Where there is no range, every share is `otherwise`. */
static Scale
scale_of (double low, double high, float otherwise)
{
  const gboolean has_range = high != low && isfinite (low);
  return has_range ? (Scale){ (float) low, (float) (1 / (high - low)) }
                   : (Scale){ .start = otherwise };
}

ORPLE_INLINE float
share_of (float height, Scale scale)
{
  return orple_clamp (scale.start + (height - scale.low) * scale.slope, 0, 1);
}

ORPLE_VECTORISED static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *n = raster->numbers;
  const OrpleRange range = raster->n_inputs > 1 ? orple_range_in (&in[1]) : (OrpleRange){ 0 };
  const double low = isnan (n[LOW]) ? range.low : n[LOW];
  const double high = isnan (n[HIGH]) ? range.high : n[HIGH];
  const double sea = isnan (n[SEA_LEVEL]) ? -(double) INFINITY : n[SEA_LEVEL];
  const Scale water = scale_of (MIN (low, sea), MIN (high, sea), 1);
  const Scale land = scale_of (MAX (low, sea), MAX (high, sea), 0);
  const float coast = (float) sea;
  const double interval = n[INTERVAL];

  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t left = 0; left < out->rect.width; left += ORPLE_RAMP_SPAN) {
      const int count = (int) MIN (ORPLE_RAMP_SPAN, out->rect.width - left);
      const float *heights = orple_view_row (in, 0, y) + left;
      float positions[ORPLE_RAMP_SPAN];
      memcpy (positions, heights, count * sizeof *heights);
      for (int x = 0; interval > 0 && x < count; x++)
        positions[x] = (float) ((floor ((double) heights[x] / interval) + 0.5) * interval);
      for (int x = 0; x < count; x++)
        positions[x] = heights[x] <= coast ? SEA_START + share_of (positions[x], water)
                                           : share_of (positions[x], land);
      orple_stops_paint (raster, STOPS, positions, count, out, left, y);
    }
  }
}

static GArray *
stops_of (const OrpleNode *node, const char *port, OrplePalette otherwise)
{
  GArray *own = orple_node_value (node, port)->stops;
  return own != NULL ? g_array_ref (own) : orple_palette_stops (otherwise);
}

static int
channels_of_stops (const OrpleNode *node)
{
  static const char *const ports[] = { "colours", "sea-colours" };
  gboolean is_opaque = TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (ports); i++) {
    const GArray *stops = orple_node_value (node, ports[i])->stops;
    for (guint j = 0; stops != NULL && j < stops->len; j++)
      is_opaque &= g_array_index (stops, OrpleStop, j).colour.alpha >= 1;
  }
  return is_opaque ? 3 : 4;
}

/* The two ends are repeated outside 0 to 1, so that neither ramp runs into the other. */
static void
append_stops (GArray *numbers, const GArray *stops, double start, int channels)
{
  for (int i = -1; i <= (int) stops->len; i++) {
    const OrpleStop *stop = &g_array_index (stops, OrpleStop, CLAMP (i, 0, (int) stops->len - 1));
    const double position = start
                            + (i < 0                   ? -0.25
                               : i == (int) stops->len ? 1.25
                                                       : CLAMP (stop->position, 0, 1));
    double values[ORPLE_MAX_PLANES];
    orple_colour_values (stop->colour, channels, values);
    g_array_append_val (numbers, position);
    g_array_append_vals (numbers, values, channels);
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_describe_map (
    info, orple_channels_of_both (channels_of_stops (node), 1 + orple_has_alpha (info->channels)));
  return orple_node_check_grid (node, error);
}

/* Steps and coasts are finer than the heights, so a preview is tinted a level finer and reduced. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "tint", ORPLE_OP_KEPT, 16, need, run };
  const double sea = orple_node_number_or (node, "sea-level", NAN);
  const double own[STOPS]
    = { orple_node_number_or (node, "low", NAN), orple_node_number_or (node, "high", NAN),
        isnan (sea) && orple_geo_is_known (&request->info->geo) ? 0 : sea,
        orple_node_number (node, "interval") };
  const int channels = channels_of_stops (node);
  g_autoptr (GArray) water = stops_of (node, "sea-colours", ORPLE_PALETTE_SEA);
  g_autoptr (GArray) land = stops_of (node, "colours", orple_node_int (node, "palette"));
  g_autoptr (GArray) numbers
    = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (double)), own, STOPS);
  append_stops (numbers, water, (double) SEA_START, channels);
  append_stops (numbers, land, 0, channels);

  const int finer = request->level > 0;
  const OrpleRaster *image = orple_node_image (node, "heights", request->level - finer);
  const OrpleRaster *range
    = isnan (own[LOW] + own[HIGH])
        ? orple_heights_range (orple_node_image (node, "heights", MAX (request->level - finer, 0)))
        : NULL;
  const OrpleRaster *tinted = orple_raster ((OrpleRasterSpec){
    &op, image->size, orple_layout_of_floats (channels),
    .inputs = { orple_heights_and_alpha (image), range },
    .numbers = &g_array_index (numbers, double, 0), .n_numbers = (int) numbers->len });
  if (orple_has_alpha (orple_raster_channels (image)))
    tinted = orple_weigh (orple_widen (tinted, ORPLE_MAX_PLANES, 1), orple_alpha (image));
  return orple_reduce_times (tinted, finer, request->info->edge);
}

const OrpleNodeType orple_tint_node = {
  .name = "tint",
  .help = N_ ("Colours land by its height, and the sea by its depth."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_CHOICE ("palette", .initial = "natural", .choices = ORPLE_PALETTE_CHOICES,
                  .help = N_ ("The colours of the land.")),
    ORPLE_RAMP ("colours", .optional = TRUE,
                .help = N_ ("Your own colours for the land, from low to high.")),
    ORPLE_NUMBER ("low", .initial = "auto", .automatic = TRUE, .min = -1e30, .max = 1e30,
                  .slider = { 0, 4000 },
                  .help = N_ ("The height that gets the first colour; auto is the lowest.")),
    ORPLE_NUMBER ("high", .initial = "auto", .automatic = TRUE, .min = -1e30, .max = 1e30,
                  .slider = { 0, 4000 },
                  .help = N_ ("The height that gets the last colour; auto is the highest.")),
    ORPLE_NUMBER ("sea-level", .initial = "auto", .automatic = TRUE, .min = -1e30, .max = 1e30,
                  .slider = { -100, 1000 },
                  .help = N_ ("All that is no higher is sea; auto is 0 with a georeference, and "
                              "no sea without one.")),
    ORPLE_RAMP ("sea-colours", .optional = TRUE,
                .help = N_ ("Your own colours for the sea, from deep to shallow.")),
    ORPLE_NUMBER ("interval", .initial = "0", .min = 0, .max = 1e30, .slider = { 0, 500 },
                  .help = N_ ("Gives each step of this height one colour; with 0 they blend."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
