#include "chart/heights.h"
#include "engine/procedure.h"
#include "engine/render.h"
#include "kernels/hash.h"
#include "nodes/chart/sheet.h"

typedef enum { RANDOM, REGULAR, AT_POINTS } Pattern;
enum { PATTERN, AMOUNT, SEED, N_NUMBERS };

/* In nodes: a point that rounding has put this far from a node is on it. */
#define SNAP 1e-6

typedef struct {
  OrpleSurvey survey;
  const OrpleRaster *heights;
  OrpleSurvey *places;
  double numbers[N_NUMBERS];
  const OrpleRaster *report; /* with `places`: its procedure warns of those that are lost */
  guint n_lost;
} Samples;

typedef struct {
  OrpleSink sink;
  const Samples *samples;
  OrpleFeatures *points;
  const OrpleFeatures *places;
  double *sums; /* for each of those */
} Gatherer;

static gboolean
take_nodes (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  const Gatherer *own = (const Gatherer *) sink;
  const double *n = own->samples->numbers;
  const OrpleGeo geo = own->samples->survey.grid;
  const int64_t step = n[PATTERN] == REGULAR ? (int64_t) n[AMOUNT] : 1;
  for (int64_t y = strip->rect.y; y < strip->rect.y + strip->rect.height; y++) {
    const float *heights = orple_view_row (strip, 0, y - strip->rect.y);
    const uint64_t row = orple_hash (orple_hash (0, (uint64_t) n[SEED]), y);
    for (int64_t x = 0; y % step == 0 && x < strip->rect.width; x += step) {
      const gboolean is_drawn
        = n[PATTERN] == REGULAR || (double) (orple_hash (row, x) >> 11) * 0x1p-53 < n[AMOUNT];
      if (is_drawn && !isnan (heights[x]))
        orple_features_add (own->points,
                            (OrpleVertex){ geo.x + geo.dx * (double) x, geo.y + geo.dy * (double) y,
                                           (double) heights[x], NAN });
    }
  }
  return TRUE;
}

/* Among `count` nodes, or NAN outside them. */
static double
node_at (double value, double first, double step, int64_t count)
{
  const double place = (value - first) / step;
  const double snapped = fabs (place - round (place)) < SNAP ? round (place) : place;
  return snapped >= 0 && snapped <= (double) (count - 1) ? snapped : (double) NAN;
}

/* Bilinear. The two rows of a point may come in different strips. */
static gboolean
take_places (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  const Gatherer *own = (const Gatherer *) sink;
  const OrpleGeo geo = own->samples->survey.grid;
  const OrpleSize size = own->samples->heights->size;
  for (guint i = 0; i < own->places->vertices->len; i++) {
    const OrpleVertex *place = orple_features_vertex (own->places, i);
    const double roughly = (place->y - geo.y) / geo.dy - (double) strip->rect.y;
    if (strip->rect.y > 0 && (roughly < -2 || roughly > (double) strip->rect.height + 1))
      continue;
    const double x = node_at (place->x, geo.x, geo.dx, size.width);
    const double y = node_at (place->y, geo.y, geo.dy, size.height);
    if (isnan (x + y))
      own->sums[i] = NAN;
    for (int corner = 0; corner < 4 && !isnan (own->sums[i]); corner++) {
      const int64_t column = (int64_t) x + corner % 2;
      const int64_t row = (int64_t) y + corner / 2;
      const double weight = (1 - fabs (x - (double) column)) * (1 - fabs (y - (double) row));
      if (weight > 0 && row >= strip->rect.y && row < strip->rect.y + strip->rect.height)
        own->sums[i] += weight * (double) orple_view_row (strip, 0, row - strip->rect.y)[column];
    }
  }
  return TRUE;
}

static OrpleFeatures *
make (const OrpleSurvey *survey, OrpleWorkshop shop, GError **error)
{
  const Samples *own = (const Samples *) survey;
  const OrpleFeatures *places
    = own->places != NULL
        ? orple_survey_read (own->places, orple_workshop_part (shop, 0, 0.2), error)
        : NULL;
  if (own->places != NULL && places == NULL)
    return NULL;

  const guint n_places = places != NULL ? places->vertices->len : 0;
  g_autofree double *sums = g_new0 (double, n_places);
  g_autoptr (OrpleFeatures) points = orple_features_new (survey->crs);
  Gatherer gatherer = { { places != NULL ? take_places : take_nodes }, own, points, places, sums };
  if (!orple_render (orple_workshop_part (shop, 0.2, 1), own->heights,
                     orple_rect_of_size (own->heights->size), ORPLE_JOB_READ_ONCE, &gatherer.sink,
                     error))
    return NULL;

  for (guint i = 0; i < n_places; i++) {
    const OrpleVertex *place = orple_features_vertex (places, i);
    if (!isnan (sums[i]))
      orple_features_add (points, (OrpleVertex){ place->x, place->y, sums[i], NAN });
  }
  if (points->vertices->len < n_places) {
    ((Samples *) survey)->n_lost = n_places - points->vertices->len;
    OrpleWorkshop rest = orple_workshop_part (shop, 1, 1);
    if (!orple_prepare (&rest, own->report, error))
      return NULL;
  }
  return g_steal_pointer (&points);
}

static gboolean
report_run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  const guint n = ((const Samples *) procedure->resources[0])->n_lost;
  orple_store_note (store,
                    NGETTEXT ("%u point lies outside the grid or on nodata, and is left out",
                              "%u points lie outside the grid or on nodata, and are left out", n),
                    n);
  return TRUE;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *grid = orple_node_input (node, "heights");
  const Pattern pattern = orple_node_survey (node, "at") != NULL
                            ? AT_POINTS
                            : (Pattern) orple_node_int (node, "pattern");
  const double amount
    = pattern == AT_POINTS ? 0 : orple_node_number (node, pattern == RANDOM ? "share" : "spacing");
  if (!orple_node_check_grid (node, error))
    return FALSE;
  if ((double) (grid->size.width * grid->size.height)
        * (pattern == REGULAR ? 1 / (amount * amount) : amount)
      > ORPLE_MAX_VERTICES)
    return orple_node_refuse (error, _ ("that would be more than %d points; take fewer"),
                              ORPLE_MAX_VERTICES);
  OrpleSurvey *places
    = pattern == AT_POINTS ? orple_node_survey_in (node, "at", grid->geo.crs, error) : NULL;
  if (pattern == AT_POINTS && places == NULL)
    return FALSE;

  const double numbers[N_NUMBERS]
    = { pattern, amount, pattern == RANDOM ? orple_node_number (node, "seed") : 0 };
  const OrpleRaster *heights = orple_heights_or_nan (orple_node_image (node, "heights", 0));
  Samples *own = (Samples *) orple_grid_survey_new (
    grid, (OrpleGridSurvey){
            "sample-grid", sizeof (Samples), make, { heights }, numbers, N_NUMBERS, places });
  own->heights = heights;
  own->places = places;
  memcpy (own->numbers, numbers, sizeof numbers);
  if (places != NULL)
    orple_procedure_add (
      (OrpleProcedure){ "lost-points", report_run, .shapes = &(OrpleShape){ { 1, 1 }, 1 },
                        .n_shapes = 1, .resources = (OrpleResource *[]){ &own->survey.resource },
                        .n_resources = 1, .set = orple_node_rasters (node),
                        .is_for_its_effect = TRUE },
      &own->report);
  orple_describe_features (node, info, &own->survey);
  return TRUE;
}

const OrpleNodeType orple_sample_grid_node = {
  .name = "sample-grid",
  .help = N_ ("Takes points with heights from a grid. Nodata gives none."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_POINTS ("at", .optional = TRUE,
                  .help
                  = N_ ("Places to read the heights at, in place of the pattern. They may lie "
                        "between nodes.")),
    ORPLE_CHOICE ("pattern", .initial = "random", .choices = ORPLE_CHOICES ("random", "regular"),
                  .help = N_ ("Which nodes are taken.")),
    ORPLE_NUMBER ("share", .initial = "0.02", .min = 0, .max = 1, .slider = { 0, 0.2 },
                  .help = N_ ("The chance that a node is taken at random.")),
    ORPLE_INT ("spacing", .initial = "8", .min = 1, .max = ORPLE_MAX_SIDE, .slider = { 1, 64 },
               .help = N_ ("From one regular point to the next, in nodes.")),
    ORPLE_SEED_PORT),
  .outputs = ORPLE_PORTS (ORPLE_POINTS ("points", .help = N_ ("The samples."))),
  .describe = describe,
  .build = orple_build_features,
  .magnifies = TRUE,
};
