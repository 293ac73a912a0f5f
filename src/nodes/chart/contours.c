#include "chart/isolines.h"
#include "engine/render.h"
#include "nodes/chart/sheet.h"

enum { LINES, INDEX };
enum { INTERVAL, BASE, EVERY, N_NUMBERS };
enum { MOST_AUTO_STEPS = 32, MOST_NODES = 1 << 29 };

typedef struct {
  OrpleSurvey survey;
  const OrpleRaster *heights, *range;
  double numbers[N_NUMBERS];
} Contours;

static OrpleFeatures *
make (const OrpleSurvey *survey, OrpleWorkshop shop, GError **error)
{
  const Contours *own = (const Contours *) survey;
  OrpleView heights;
  const gboolean is_read
    = orple_render_whole (orple_workshop_part (shop, 0, 0.4), own->heights, &heights, error);
  g_autofree guint8 *memory = heights.data[0];
  OrpleRange range = { 0 };
  if (!is_read
      || (own->range != NULL
          && !orple_range_read (orple_workshop_part (shop, 0.4, 0.5), own->range, &range, error)))
    return NULL;

  const double interval
    = own->range != NULL ? orple_round_interval (range, MOST_AUTO_STEPS) : own->numbers[INTERVAL];
  return orple_trace_isolines (orple_view_plane (&heights, 0), survey->grid,
                               (OrpleLevels){ own->numbers[BASE], interval * own->numbers[EVERY] },
                               orple_workshop_part (shop, 0.5, 1), error);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  const OrpleInfo *grid = orple_node_input (node, "heights");
  if (!orple_node_check_grid (node, error))
    return FALSE;
  if (grid->size.width * grid->size.height > MOST_NODES)
    return orple_node_refuse (
      error, _ ("'heights' is %dx%d, and contours take at most %d nodes; crop or reduce it"),
      (int) grid->size.width, (int) grid->size.height, MOST_NODES);

  const gboolean is_auto = orple_node_value (node, "interval")->is_auto;
  const char *ranged = orple_node_input (node, "range") != NULL ? "range" : "heights";
  const OrpleRaster *heights = orple_heights_or_nan (orple_node_image (node, "heights", 0));
  const OrpleRaster *range
    = is_auto ? orple_heights_range (orple_node_image (node, ranged, 0)) : NULL;
  for (int output = LINES; output <= INDEX; output++) {
    const double numbers[N_NUMBERS]
      = { is_auto ? 0 : orple_node_number (node, "interval"), orple_node_number (node, "base"),
          output == INDEX ? orple_node_number (node, "index-every") : 1 };
    Contours *own = (Contours *) orple_grid_survey_new (
      grid, (OrpleGridSurvey){
              "contours", sizeof (Contours), make, { heights, range }, numbers, N_NUMBERS });
    own->heights = heights;
    own->range = range;
    memcpy (own->numbers, numbers, sizeof numbers);
    orple_describe_features (node, &outputs[output], &own->survey);
  }
  return TRUE;
}

const OrpleNodeType orple_contours_node = {
  .name = "contours",
  .help = N_ ("Traces lines of equal height, to draw, to save, or to relax into a grid again."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_NUMBER ("interval", .initial = "auto", .automatic = TRUE, .min = 1e-30, .max = 1e30,
                  .slider = { 0.1, 200 },
                  .help = N_ ("The height from one line to the next; auto is a round number that "
                              "gives 12 to 32 steps.")),
    ORPLE_NUMBER ("base", .initial = "0", .min = -1e30, .max = 1e30, .slider = { 0, 100 },
                  .help = N_ ("A height that gets a line. The others are counted from it.")),
    ORPLE_INT ("index-every", .initial = "5", .min = 1, .max = 1000, .slider = { 2, 10 },
               .help = N_ ("How many intervals lie between index contours.")),
    ORPLE_IMAGE ("range", .optional = TRUE,
                 .help = N_ ("Other heights to choose an automatic interval for, so that several "
                             "maps agree."))),
  .outputs = ORPLE_PORTS (
    ORPLE_LINES ("lines", .help = N_ ("All the contours, with higher ground on their left.")),
    ORPLE_LINES ("index", .help = N_ ("Only the index contours."))),
  .describe = describe,
  .build = orple_build_features,
  .magnifies = TRUE,
};
