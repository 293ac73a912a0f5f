/* Surface interpolation with variational splines (Szeliski, 1989). */
#include "maps/crs.h"
#include "nodes/terrain/layout.h"
#include "nodes/terrain/order.h"
#include "nodes/terrain/refine.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/warp.h"
#include "plan/features.h"
#include "plan/plot.h"

enum { HEIGHTS, UNCERTAINTY, HISTORY, FIT };
enum { EXACT, GIBBS };

/* A preview is solved on a grid of at least this many nodes, and reduced from there. */
enum { LEAST_PREVIEW = 1 << 16 };
enum { MULTIGRID_ITERATIONS = 2000, OTHER_ITERATIONS = 200000 };

static const char *const survey_ports[]
  = { "points", "contours", "tears", "creases", "lakes", "peaks" };
static const char *const image_ports[]
  = { "grid", "grid-noise", "stiffness", "lower", "upper", "tear-mask", "crease-mask" };
static const char *const history_columns[] = { "iteration", "residual", "error", NULL };
static const char *const fit_columns[]
  = { "data", "smoothing", "membrane", "temperature", "misfit", NULL };

/* The nodes of a coarser grid count as points, since resampling would only guess at what lies
 * between them. This is where they are, or else all zeros. */
static OrpleGeo
grid_as_points (const OrpleNode *node, int level)
{
  const OrpleInfo *grid = orple_node_input (node, "grid");
  const OrpleGeo own = orple_geo_at_level (orple_node_output (node)->geo, level);
  if (grid == NULL || grid->is_sizeless || !orple_crs_agree (grid->geo.crs, own.crs))
    return (OrpleGeo){ 0 };
  const OrpleGeo geo = orple_geo_or_pixels (&grid->geo, grid->size);
  return fabs (geo.dx * geo.dy) > 1.1 * fabs (own.dx * own.dy) ? geo : (OrpleGeo){ 0 };
}

/* Grey, on the grid of a level. An image without a georeference is stretched over it. */
static const OrpleRaster *
image_on_grid (OrpleNode *node, OrpleRelaxImage kind, int level)
{
  const char *port = image_ports[kind];
  const OrpleInfo *input = orple_node_input (node, port);
  const OrpleInfo *info = orple_node_output (node);
  const OrpleSize size = orple_info_size (info, level);
  const gboolean is_mask = kind == ORPLE_RELAX_TEAR_MASK || kind == ORPLE_RELAX_CREASE_MASK;
  const OrpleRaster *image = NULL;
  if (kind == ORPLE_RELAX_GRID && grid_as_points (node, level).dx != 0) {
    image = orple_node_image (node, port, 0);
  } else if (input->is_sizeless) {
    image = orple_node_image (node, port, 0);
    image
      = is_mask || kind == ORPLE_RELAX_GRID ? orple_cut (image, orple_rect_of_size (size)) : image;
  } else if (orple_geo_is_known (&input->geo) || kind == ORPLE_RELAX_GRID) {
    image = orple_node_image_on (node, port, orple_geo_at_level (info->geo, level), size);
  } else {
    const OrpleAffine stretch
      = { (double) (input->size.width - 1) / (double) MAX (info->size.width - 1, 1),   0, 0, 0,
          (double) (input->size.height - 1) / (double) MAX (info->size.height - 1, 1), 0 };
    image = orple_warp (orple_node_image (node, port, level), stretch, size, ORPLE_FILTER_LINEAR,
                        ORPLE_BORDER_CLAMP);
  }
  return orple_brightness_of (image);
}

/* One that has to be reprojected says no more for being resampled to many nodes. */
static double
grid_share (const OrpleNode *node)
{
  const OrpleInfo *grid = orple_node_input (node, "grid");
  const OrpleGeo own = orple_node_output (node)->geo;
  if (grid == NULL || grid->geo.crs.is_degrees != own.crs.is_degrees)
    return 1;
  const OrpleGeo geo = orple_geo_or_pixels (&grid->geo, grid->size);
  return fmin (fabs (own.dx * own.dy / (geo.dx * geo.dy)), 1);
}

static OrpleRelaxOrder
order_of (const OrpleNode *node, int level, gboolean is_uncertainty)
{
  const OrpleGeo geo = orple_geo_at_level (orple_node_output (node)->geo, level);
  const gboolean is_default = orple_node_int (node, "solver") == ORPLE_SOLVER_MULTIGRID;
  const gboolean is_gibbs = orple_node_int (node, "sampler") == GIBBS;
  const OrpleGeo grid = grid_as_points (node, level);
  const double noise = orple_node_number_or (node, "noise", (double) NAN);
  const double contour_noise = orple_node_number_or (node, "contour-noise", (double) NAN);
  return (OrpleRelaxOrder){
    geo.x,
    geo.y,
    geo.dx,
    geo.dy,
    level,
    .grid_x = grid.x,
    .grid_y = grid.y,
    .grid_dx = grid.dx,
    .grid_dy = grid.dy,
    .noise = noise,
    .contour_noise = isnan (contour_noise) ? noise : contour_noise,
    .grid_share = grid_share (node),
    .peak_radius = orple_node_number (node, "peak-radius"),
    .smoothing = orple_node_number_or (node, "smoothing", (double) NAN),
    .membrane = orple_node_number_or (node, "membrane", (double) NAN),
    .plate = orple_node_number (node, "plate"),
    .anisotropy = orple_node_number (node, "anisotropy"),
    .angle = orple_node_number (node, "grain"),
    .solver = orple_node_int (node, "solver"),
    .levels = orple_node_int (node, "levels"),
    .iterations = (double) orple_node_int_or (node, "iterations",
                                              is_default ? MULTIGRID_ITERATIONS : OTHER_ITERATIONS),
    .tolerance = orple_node_number (node, "tolerance"),
    .temperature = orple_node_number_or (node, "temperature", (double) NAN),
    .seed = orple_node_int (node, "seed"),
    .sweeps = is_gibbs ? orple_node_int (node, "sweeps") : 0,
    .n_samples = is_uncertainty ? orple_node_int (node, "samples") : 0,
  };
}

static const OrpleRaster *
result_of (OrpleNode *node, int level, gboolean is_uncertainty, OrpleRelaxResult result)
{
  const OrpleInfo *info = orple_node_output (node);
  OrpleRelaxOrder order = order_of (node, level, is_uncertainty);
  OrpleResource *surveys[ORPLE_N_RELAX_SURVEYS];
  const OrpleRaster *images[ORPLE_N_RELAX_IMAGES + 1];
  int n_surveys = 0;
  int n_images = 0;
  for (int kind = 0; kind < ORPLE_N_RELAX_SURVEYS; kind++) {
    order.surveys[kind] = orple_node_input (node, survey_ports[kind]) != NULL ? n_surveys : -1;
    if (order.surveys[kind] >= 0)
      surveys[n_surveys++]
        = &orple_node_survey_in (node, survey_ports[kind], info->geo.crs, NULL)->resource;
  }
  for (int kind = 0; kind < ORPLE_N_RELAX_IMAGES; kind++) {
    order.images[kind] = orple_node_input (node, image_ports[kind]) != NULL ? n_images : -1;
    if (order.images[kind] >= 0)
      images[n_images++] = image_on_grid (node, (OrpleRelaxImage) kind, level);
  }
  order.fit
    = is_uncertainty && (isnan (order.smoothing) || !(order.temperature > 0)) ? n_images : -1;
  if (order.fit >= 0)
    images[n_images++] = result_of (node, level, FALSE, ORPLE_RELAX_FIT);

  const OrpleSize size = orple_info_size (info, level);
  const gboolean has_bounds
    = order.images[ORPLE_RELAX_LOWER] >= 0 || order.images[ORPLE_RELAX_UPPER] >= 0;
  const OrpleShape shapes[] = {
    [ORPLE_RELAX_HEIGHTS] = { size, info->channels },
    [ORPLE_RELAX_HISTORY]
    = { { G_N_ELEMENTS (history_columns) - 1, (int64_t) order.iterations + 2 }, 1 },
    [ORPLE_RELAX_FIT] = { { G_N_ELEMENTS (fit_columns) - 1, 2 }, 1 },
    [ORPLE_RELAX_LEEWAY] = { has_bounds || order.temperature != 0 ? size : (OrpleSize){ 1, 1 },
                             has_bounds ? ORPLE_N_LEEWAYS : 1 },
  };
  const OrpleRaster *results[ORPLE_N_RELAX_RESULTS];
  orple_procedure_add ((OrpleProcedure){ "relax", orple_relax_run, images, n_images, n_images,
                                         (const double *) &order, sizeof order / sizeof (double),
                                         shapes, ORPLE_N_RELAX_RESULTS, surveys, n_surveys,
                                         orple_node_rasters (node) },
                       results);
  return results[result];
}

static gboolean
check_inputs (OrpleNode *node, const OrpleInfo *info, GError **error)
{
  const OrpleInfo *lower = orple_node_input (node, "lower");
  const OrpleInfo *upper = orple_node_input (node, "upper");
  if (orple_node_number (node, "plate") == 0
      && orple_node_number_or (node, "membrane", (double) NAN) == 0)
    return orple_node_refuse (
      error, _ ("membrane and plate are both 0, so nothing holds the surface together"));
  if (lower != NULL && upper != NULL && orple_node_value (node, "lower")->type == ORPLE_TYPE_NUMBER
      && orple_node_value (node, "upper")->type == ORPLE_TYPE_NUMBER
      && orple_node_value (node, "lower")->colour.red
           > orple_node_value (node, "upper")->colour.red)
    return orple_node_refuse (error, _ ("'lower' is above 'upper'"));

  for (int kind = 0; kind < ORPLE_N_RELAX_SURVEYS; kind++) {
    if (orple_node_input (node, survey_ports[kind]) == NULL)
      continue;
    const OrpleSurvey *survey
      = orple_node_survey_in (node, survey_ports[kind], info->geo.crs, error);
    if (survey == NULL)
      return FALSE;
    orple_relax_warn_if_astray (node, survey_ports[kind], survey->bounds);
  }
  for (int kind = 0; kind < ORPLE_N_RELAX_IMAGES; kind++) {
    const OrpleInfo *image = orple_node_input (node, image_ports[kind]);
    if (image != NULL && orple_geo_is_known (&image->geo)
        && orple_crs_agree (image->geo.crs, info->geo.crs))
      orple_relax_warn_if_astray (node, image_ports[kind],
                                  orple_geo_bounds (image->geo, image->size));
  }
  return TRUE;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  const gboolean may_lose
    = orple_node_input (node, "tears") != NULL || orple_node_input (node, "tear-mask") != NULL;
  OrpleInfo *info = &outputs[HEIGHTS];
  *info = (OrpleInfo){ .channels = 1 + may_lose, .depth = ORPLE_DEPTH_FLOAT, .is_data = TRUE };
  if (!orple_relax_lay_out (node, info, error) || !check_inputs (node, info, error))
    return FALSE;

  outputs[UNCERTAINTY] = *info;
  orple_describe_table (
    &outputs[HISTORY],
    (OrpleTable){ history_columns, result_of (node, 0, FALSE, ORPLE_RELAX_HISTORY) });
  orple_describe_table (&outputs[FIT],
                        (OrpleTable){ fit_columns, result_of (node, 0, FALSE, ORPLE_RELAX_FIT) });
  return TRUE;
}

/* The detail of a plate halves with its size. A membrane's would not shrink at all. */
static const OrpleRaster *
magnified (OrpleNode *node, int level)
{
  if (level == 0)
    return result_of (node, 0, FALSE, ORPLE_RELAX_HEIGHTS);
  const double decay = orple_node_number (node, "plate") > 0 ? 0.5 : 0.8;
  return orple_refine_surface (magnified (node, level + 1),
                               result_of (node, 0, FALSE, ORPLE_RELAX_LEEWAY),
                               pow (decay, -level - 1), level, orple_node_int (node, "seed"));
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  if (request->output >= HISTORY)
    return orple_plot (node, request->info->table, request->level);
  if (request->level < 0)
    return request->output == HEIGHTS ? magnified (node, request->level)
                                      : orple_node_magnified (node, request);

  int level = request->level;
  while (level > 0
         && orple_info_size (request->info, level).width
                * orple_info_size (request->info, level).height
              < LEAST_PREVIEW)
    level--;
  return orple_reduce_times (
    result_of (node, level, request->output == UNCERTAINTY, ORPLE_RELAX_HEIGHTS),
    request->level - level, ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_relax_node = {
  .name = "relax",
  .help = N_ ("Fits the smoothest surface to points, contours and grids, with cliffs, streams and "
              "lakes where they are known."),
  .inputs = ORPLE_PORTS (
    ORPLE_POINTS ("points", .optional = TRUE, .help = N_ ("Heights at scattered places.")),
    ORPLE_LINES ("contours", .optional = TRUE, .help = N_ ("Lines with heights.")),
    ORPLE_IMAGE ("grid", .optional = TRUE,
                 .help = N_ ("Heights on a grid, which may have gaps or be coarser.")),
    ORPLE_LINES ("tears", .optional = TRUE,
                 .help = N_ ("Lines across which the height may jump, such as cliffs and faults.")),
    ORPLE_LINES ("creases", .optional = TRUE,
                 .help = N_ ("Lines across which the slope may jump, such as streams and ridges.")),
    ORPLE_IMAGE ("tear-mask", .optional = TRUE, .help = N_ ("More tears, as white lines.")),
    ORPLE_IMAGE ("crease-mask", .optional = TRUE, .help = N_ ("More creases, as white lines.")),
    ORPLE_LINES ("lakes", .optional = TRUE,
                 .help
                 = N_ ("Rings round flat water. One without a height gets that of its shore.")),
    ORPLE_POINTS ("peaks", .optional = TRUE,
                  .help = N_ ("Summits, which nothing near them rises above.")),
    ORPLE_IMAGE ("lower", .optional = TRUE,
                 .help = N_ ("A height or an image that the surface stays above.")),
    ORPLE_IMAGE ("upper", .optional = TRUE,
                 .help = N_ ("A height or an image that the surface stays below.")),
    ORPLE_IMAGE ("stiffness", .optional = TRUE,
                 .help = N_ ("Multiplies the smoothing from place to place.")),
    ORPLE_IMAGE ("like", .optional = TRUE,
                 .help = N_ ("A grid to take the region, the cell and the CRS from.")),
    ORPLE_TEXT ("region", .initial = "auto",
                .help = N_ ("The outer nodes, as xmin/xmax/ymin/ymax; auto covers the data.")),
    ORPLE_NUMBER ("cell", .initial = "auto", .automatic = TRUE, .min = 0, .slider = { 1, 100 },
                  .help = N_ ("The distance between nodes, in the units of x and y; auto suits "
                              "the density of the data.")),
    ORPLE_NUMBER ("smoothing", .initial = "0.01", .automatic = TRUE, .min = 0, .max = 1e12,
                  .slider = { 0, 1 },
                  .help = N_ ("How much smoothness counts beside fitting the data; auto matches "
                              "the noise if that is given, and cross-validates otherwise.")),
    ORPLE_NUMBER ("membrane", .initial = "auto", .automatic = TRUE, .min = 0, .max = 1e6,
                  .slider = { 0, 1 },
                  .help = N_ ("The weight of slopes: tension, which stops overshoot; auto follows "
                              "the density of the data.")),
    ORPLE_NUMBER ("plate", .initial = "1", .min = 0, .max = 1e6, .slider = { 0, 1 },
                  .help = N_ ("The weight of bends, which makes the surface round.")),
    ORPLE_NUMBER ("anisotropy", .initial = "1", .min = 1, .max = 10, .slider = { 1, 4 },
                  .help = N_ ("How many times further forms run along the grain than across it.")),
    ORPLE_NUMBER ("grain", .initial = "0", .min = -360, .max = 360, .slider = { 0, 180 },
                  .help = N_ ("Its direction, in degrees clockwise from north.")),
    ORPLE_NUMBER ("noise", .initial = "auto", .automatic = TRUE, .min = 1e-6, .max = 1e9,
                  .slider = { 0.01, 10 },
                  .help = N_ ("The standard error of heights that have no sigma of their own; "
                              "auto is unknown, and weighs as 1.")),
    ORPLE_NUMBER ("contour-noise", .initial = "auto", .automatic = TRUE, .min = 1e-6, .max = 1e9,
                  .slider = { 0.01, 10 }, .help = N_ ("That of the contours, if it differs.")),
    ORPLE_IMAGE ("grid-noise", .optional = TRUE,
                 .help = N_ ("That of the grid, if it differs: a number or an image.")),
    ORPLE_NUMBER ("peak-radius", .initial = "5", .min = 1.5, .max = 1e6, .slider = { 1.5, 50 },
                  .help = N_ ("How far round a peak all is lower, in cells.")),
    ORPLE_NUMBER ("temperature", .initial = "0", .automatic = TRUE, .min = 0, .max = 1e12,
                  .slider = { 0, 1 },
                  .help = N_ ("Adds fractal detail that still fits the data; auto makes it as "
                              "rough as the data are.")),
    ORPLE_SEED_PORT,
    ORPLE_CHOICE ("sampler", .initial = "exact", .choices = ORPLE_CHOICES ("exact", "gibbs"),
                  .help = N_ ("How the detail is made: at all scales at once, or node by node.")),
    ORPLE_INT ("sweeps", .initial = "100", .min = 1, .max = 1000000, .slider = { 1, 1000 },
               .help = N_ ("Of the Gibbs sampler. More of them build larger forms.")),
    ORPLE_INT ("samples", .initial = "50", .min = 1, .max = 100000, .slider = { 4, 200 },
               .help = N_ ("For the uncertainty, which is good to 10% with 50.")),
    ORPLE_CHOICE ("solver", .initial = "multigrid",
                  .choices = ORPLE_CHOICES ("multigrid", "jacobi", "gauss-seidel", "cg",
                                            "hierarchical", "coarse-to-fine"),
                  .help = N_ ("All reach the same surface, and multigrid by far the soonest.")),
    ORPLE_INT ("levels", .initial = "4", .min = 1, .max = 20, .slider = { 1, 8 },
               .help = N_ ("Of the hierarchical solver's basis.")),
    ORPLE_INT ("iterations", .initial = "auto", .automatic = TRUE, .min = 1, .max = 500000,
               .slider = { 1, 500 },
               .help = N_ ("After so many the solver stops, with a warning.")),
    ORPLE_NUMBER (
      "tolerance", .initial = "0.00001", .min = 1e-9, .max = 0.1, .slider = { 1e-6, 1e-3 },
      .help = N_ ("The error at which it is done, as a share of the range of heights."))),
  .outputs = ORPLE_PORTS (
    ORPLE_IMAGE ("heights", .help = N_ ("The surface. Zooming in keeps its nodes and adds more.")),
    ORPLE_IMAGE ("uncertainty", .help = N_ ("The standard deviation of each height.")),
    ORPLE_TABLE ("history", .help = N_ ("The solver's residual and error after each iteration.")),
    ORPLE_TABLE ("fit", .help = N_ ("The values that auto chose, and the misfit of the data."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
