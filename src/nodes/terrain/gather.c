/* From features and images on a map to a problem on a grid. */
#include "base/error.h"
#include "base/i18n.h"
#include "engine/render.h"
#include "nodes/terrain/order.h"
#include "ops/survey.h"

/* Of any height. The weight of a smaller sigma would not fit a float. */
#define LEAST_SIGMA 1e-9
/* Of a point to the least trusted datum, or to 1: a hundredth of the sigma. */
#define MOST_WEIGHT_RATIO 1e4

typedef struct {
  const OrpleProcedure *procedure;
  const OrpleRelaxOrder *order;
  OrpleWorkshop shop;
  OrpleProblem *problem;
  OrpleRelaxCensus *census;
  OrpleStore *store;
} Gathering;

/* Either may be NaN or 0 for none. */
static double
sigma_or (double own, double noise)
{
  return own > 0 ? fmax (own, LEAST_SIGMA) : noise > 0 ? noise : 1;
}

static OrpleSample
sample_of (const OrpleRelaxOrder *order, const OrpleVertex *vertex, double noise)
{
  const double sigma = sigma_or (vertex->sigma, noise);
  return (OrpleSample){ (vertex->x - order->x) / order->dx, (vertex->y - order->y) / order->dy,
                        vertex->z, 1 / (sigma * sigma) };
}

static OrpleSegment
segment_of (const OrpleRelaxOrder *order, const OrpleVertex *from)
{
  const OrpleSample a = sample_of (order, from, 1);
  const OrpleSample b = sample_of (order, from + 1, 1);
  return (OrpleSegment){ a.x, a.y, b.x, b.y };
}

static gboolean
is_within (const OrpleProblem *problem, OrpleSample sample)
{
  OrpleSegment place = { sample.x, sample.y, sample.x, sample.y };
  return !isnan (sample.height) && orple_problem_clip (problem, 0.5, &place);
}

/* The solver keeps the smoothing above a millionth of the mean weight. A few nearly exact points
 * would so raise it until no other datum counted. They are met as well with a lesser weight. */
static void
limit_weights (const OrpleRelaxOrder *order, GArray *samples)
{
  double least = INFINITY;
  if (order->surveys[ORPLE_RELAX_CONTOURS] >= 0)
    least = pow (sigma_or (0, order->contour_noise), -2);
  if (order->images[ORPLE_RELAX_GRID] >= 0)
    least = fmin (least, pow (sigma_or (0, order->noise), -2));
  for (guint i = 0; i < samples->len; i++)
    least = fmin (least, g_array_index (samples, OrpleSample, i).weight);

  const double most
    = fmax (MOST_WEIGHT_RATIO * fmax (least, 1), order->smoothing / ORPLE_LEAST_SMOOTHING);
  for (guint i = 0; i < samples->len; i++) {
    OrpleSample *sample = &g_array_index (samples, OrpleSample, i);
    sample->weight = fmin (sample->weight, most);
  }
}

/* They come before all other samples. */
static void
add_points (Gathering *gathering, const OrpleFeatures *features)
{
  for (guint i = 0; i < features->vertices->len; i++) {
    const OrpleVertex *vertex = orple_features_vertex (features, i);
    const OrpleSample sample = sample_of (gathering->order, vertex, gathering->order->noise);
    if (!is_within (gathering->problem, sample))
      continue;
    g_array_append_val (gathering->problem->samples, sample);
    gathering->census->count++;
    gathering->census->has_noise |= vertex->sigma > 0;
  }
  limit_weights (gathering->order, gathering->problem->samples);
}

static void
add_peaks (Gathering *gathering, const OrpleFeatures *features)
{
  for (guint i = 0; i < features->vertices->len; i++) {
    const OrpleSample peak = sample_of (gathering->order, orple_features_vertex (features, i), 1);
    if (is_within (gathering->problem, peak))
      g_array_append_val (gathering->problem->peaks, peak);
  }
}

/* A contour weighs as much as one point for each cell of its length. */
static void
add_contour (Gathering *gathering, const OrpleVertex *from)
{
  const OrpleRelaxOrder *order = gathering->order;
  const OrpleSegment whole = segment_of (order, from);
  OrpleSegment part = whole;
  if (isnan (from[0].z + from[1].z) || !orple_problem_clip (gathering->problem, 0, &part))
    return;

  const double length = hypot (part.x1 - part.x0, part.y1 - part.y0);
  const int n = (int) ceil (length * 2);
  OrpleSample sample = sample_of (order, from, order->contour_noise);
  sample.weight *= ldexp (length, (int) order->level) / n;
  for (int i = 0; i < n; i++) {
    sample.x = part.x0 + (part.x1 - part.x0) * (i + 0.5) / n;
    sample.y = part.y0 + (part.y1 - part.y0) * (i + 0.5) / n;
    sample.height = from[0].z
                    + (from[1].z - from[0].z) * hypot (sample.x - whole.x0, sample.y - whole.y0)
                        / hypot (whole.x1 - whole.x0, whole.y1 - whole.y0);
    g_array_append_val (gathering->problem->samples, sample);
  }
  gathering->census->count += ldexp (length, (int) order->level);
}

static void
add_line (Gathering *gathering, OrpleRelaxSurvey kind, OrpleLine line)
{
  OrpleProblem *problem = gathering->problem;
  if (kind == ORPLE_RELAX_LAKES && line.n > 2) {
    GArray *ring = g_array_new (FALSE, FALSE, sizeof (OrpleSample));
    for (guint i = 0; i < line.n; i++) {
      const OrpleSample vertex = sample_of (gathering->order, &line.vertices[i], 1);
      g_array_append_val (ring, vertex);
    }
    g_ptr_array_add (problem->lakes, ring);
  }
  for (guint i = 0; kind != ORPLE_RELAX_LAKES && i + 1 < line.n; i++) {
    const OrpleSegment segment = segment_of (gathering->order, &line.vertices[i]);
    if (kind == ORPLE_RELAX_CONTOURS)
      add_contour (gathering, &line.vertices[i]);
    else
      g_array_append_val (kind == ORPLE_RELAX_TEARS ? problem->tears : problem->creases, segment);
  }
}

static gboolean
has_heights (const OrpleFeatures *features)
{
  for (guint i = 0; i < features->vertices->len; i++) {
    if (!isnan (orple_features_vertex (features, i)->z))
      return TRUE;
  }
  return features->vertices->len == 0;
}

static gboolean
add_survey (Gathering *gathering, OrpleRelaxSurvey kind, GError **error)
{
  const int place = (int) gathering->order->surveys[kind];
  if (place < 0)
    return TRUE;
  const OrpleFeatures *features = orple_survey_read (
    (OrpleSurvey *) gathering->procedure->resources[place], gathering->shop, error);
  if (features == NULL)
    return FALSE;

  if (kind == ORPLE_RELAX_CONTOURS && !has_heights (features))
    return orple_fail (error, ORPLE_ERROR_GRAPH, "%s%s%s", _ ("the contours have no heights"),
                       features->hint != NULL ? "; " : "",
                       features->hint != NULL ? features->hint : "");
  if (kind == ORPLE_RELAX_POINTS && !has_heights (features))
    return orple_fail (error, ORPLE_ERROR_GRAPH, _ ("the points have no heights"));
  if (kind == ORPLE_RELAX_POINTS)
    add_points (gathering, features);
  if (kind == ORPLE_RELAX_PEAKS)
    add_peaks (gathering, features);
  for (guint i = 0; i < features->starts->len; i++)
    add_line (gathering, kind, orple_features_line (features, i));
  return TRUE;
}

/* Straight values, with `otherwise` where there is no data. */
static gboolean
read_image (Gathering *gathering, OrpleRelaxImage kind, float otherwise, OrplePlane *plane,
            GError **error)
{
  const int place = (int) gathering->order->images[kind];
  if (place < 0)
    return TRUE;
  OrpleView view;
  const gboolean is_read
    = orple_render_whole (gathering->shop, gathering->procedure->inputs[place], &view, error);
  *plane = orple_view_plane (&view, 0);
  if (!is_read)
    return FALSE;

  const gsize n = (gsize) plane->width * plane->height;
  for (gsize i = 0; i < n; i++) {
    const float alpha = view.layout.planes > 1 ? plane->data[n + i] : 1;
    plane->data[i] = alpha >= ORPLE_LEAST_KNOWN && isfinite (plane->data[i])
                       ? plane->data[i] / alpha
                       : otherwise;
  }
  plane->data = g_renew (float, plane->data, n);
  return TRUE;
}

/* At a node of the problem. */
static double
grid_weight (const OrpleRelaxOrder *order, OrplePlane noise, int x, int y)
{
  return 1 / pow (sigma_or ((double) orple_problem_value (noise, x, y), order->noise), 2);
}

static void
add_grid_points (Gathering *gathering, OrplePlane grid, OrplePlane noise)
{
  const OrpleRelaxOrder *order = gathering->order;
  OrpleProblem *problem = gathering->problem;
  for (int y = 0; y < grid.height; y++) {
    for (int x = 0; x < grid.width; x++) {
      const OrpleVertex vertex
        = { order->grid_x + x * order->grid_dx, order->grid_y + y * order->grid_dy,
            (double) orple_plane_row (grid, y)[x] };
      OrpleSample sample = sample_of (order, &vertex, 1);
      if (!is_within (problem, sample))
        continue;
      sample.weight = grid_weight (order, noise, (int) sample.x, (int) sample.y);
      g_array_append_val (problem->samples, sample);
      gathering->census->count++;
    }
  }
}

static void
weigh_known (Gathering *gathering, OrplePlane noise)
{
  OrpleProblem *problem = gathering->problem;
  const double share = ldexp (gathering->order->grid_share, 2 * (int) gathering->order->level);
  problem->weights = (OrplePlane){ g_new (float, (gsize) problem->width * problem->height),
                                   problem->width, problem->width, problem->height };
  for (int y = 0; y < problem->height; y++) {
    for (int x = 0; x < problem->width; x++) {
      const double count = isnan (orple_problem_value (problem->known, x, y)) ? 0 : share;
      orple_plane_row (problem->weights, y)[x]
        = (float) (count * grid_weight (gathering->order, noise, x, y));
      gathering->census->count += count;
    }
  }
}

static gboolean
add_grid (Gathering *gathering, GError **error)
{
  OrplePlane grid = { 0 };
  OrplePlane noise = { 0 };
  const gboolean is_read = read_image (gathering, ORPLE_RELAX_GRID, NAN, &grid, error)
                           && read_image (gathering, ORPLE_RELAX_GRID_NOISE, 0, &noise, error);
  gathering->census->has_noise |= grid.data != NULL && noise.data != NULL;
  if (is_read && grid.data != NULL && gathering->order->grid_dx != 0) {
    add_grid_points (gathering, grid, noise);
  } else if (is_read && grid.data != NULL) {
    gathering->problem->known = grid;
    grid.data = NULL;
    weigh_known (gathering, noise);
  }
  g_free (grid.data);
  g_free (noise.data);
  return is_read;
}

/* A tear lies between nodes, so it is moved off the mask's own. */
static gboolean
add_mask (Gathering *gathering, OrpleRelaxImage kind, GError **error)
{
  OrplePlane mask = { 0 };
  const gboolean is_read = read_image (gathering, kind, 0, &mask, error);
  g_autofree float *values = mask.data;
  if (!is_read || values == NULL)
    return is_read;

  const gboolean is_tears = kind == ORPLE_RELAX_TEAR_MASK;
  const double share = orple_trace_mask (
    mask, is_tears ? 0.5 : 0, is_tears ? gathering->problem->tears : gathering->problem->creases);
  if (share == 0 || share > ORPLE_MOST_WHITE)
    orple_store_note (gathering->store,
                      _ ("'%s' should have white lines on black, but is %d%% white"),
                      is_tears ? "tear-mask" : "crease-mask", (int) (100 * share));
  return TRUE;
}

gboolean
orple_relax_gather (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleProblem *problem,
                    OrpleRelaxCensus *census, OrpleStore *store, GError **error)
{
  const OrpleRelaxOrder *order = (const OrpleRelaxOrder *) procedure->numbers;
  Gathering gathering = { procedure, order, shop, problem, census, store };
  *census = (OrpleRelaxCensus){ 0, order->noise > 0 || order->contour_noise > 0 };
  problem->peak_radius = fmax (ldexp (order->peak_radius, -(int) order->level), 1.5);
  for (int kind = 0; kind < ORPLE_N_RELAX_SURVEYS; kind++) {
    if (!add_survey (&gathering, (OrpleRelaxSurvey) kind, error))
      return FALSE;
  }
  return add_grid (&gathering, error)
         && read_image (&gathering, ORPLE_RELAX_STIFFNESS, 1, &problem->stiffness, error)
         && read_image (&gathering, ORPLE_RELAX_LOWER, NAN, &problem->lower, error)
         && read_image (&gathering, ORPLE_RELAX_UPPER, NAN, &problem->upper, error)
         && add_mask (&gathering, ORPLE_RELAX_TEAR_MASK, error)
         && add_mask (&gathering, ORPLE_RELAX_CREASE_MASK, error);
}
