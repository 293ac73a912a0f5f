#include "nodes/terrain/layout.h"

#include "maps/crs.h"
#include "plan/features.h"

/* Of an automatic grid, in cells along its longer side. */
enum { LEAST_SIDE = 100, MOST_SIDE = 4000 };

/* In cells: a region this close to a whole number of them was meant to be one. */
#define SLACK 0.01

static const char *const data_ports[] = { "points", "contours" };

typedef struct {
  OrpleBounds bounds;
  double cell; /* 0 if nothing suggests one */
  OrpleGeo grid;
  OrpleSize size; /* of `grid`, if that is known */
} Extent;

char *
orple_region_print (OrpleBounds bounds)
{
  const double numbers[] = { bounds.west, bounds.east, bounds.south, bounds.north };
  char texts[4][G_ASCII_DTOSTR_BUF_SIZE];
  for (int i = 0; i < 4; i++)
    g_ascii_formatd (texts[i], sizeof texts[i], "%.10g", numbers[i]);
  return g_strjoin ("/", texts[0], texts[1], texts[2], texts[3], NULL);
}

static gboolean
parse_region (const char *text, OrpleBounds *bounds, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, "/", -1);
  double n[4] = { 0 };
  gboolean is_sound = g_strv_length (parts) == G_N_ELEMENTS (n);
  for (gsize i = 0; is_sound && i < G_N_ELEMENTS (n); i++)
    is_sound = orple_number_parse (g_strstrip (parts[i]), &n[i]);
  *bounds = (OrpleBounds){ n[0], n[1], n[2], n[3] };
  if (!is_sound)
    return orple_node_refuse (
      error, _ ("the region '%s' is not xmin/xmax/ymin/ymax, such as 0/500/0/300"), text);
  return (n[0] < n[1] && n[2] < n[3])
         || orple_node_refuse (error,
                               _ ("the region '%s' is empty; it is written xmin/xmax/ymin/ymax, "
                                  "each minimum below its maximum"),
                               text);
}

/* The first that any input has; or else degrees without a name, as enlarge-grid may give. */
static OrpleCrs
choose_crs (const OrpleNode *node)
{
  static const char *const ports[] = { "like", "points", "contours", "grid" };
  for (gsize i = 0; i < G_N_ELEMENTS (ports); i++) {
    const OrpleInfo *input = orple_node_input (node, ports[i]);
    if (input != NULL && input->geo.crs.wkt != NULL)
      return input->geo.crs;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (ports); i++) {
    const OrpleInfo *input = orple_node_input (node, ports[i]);
    if (input != NULL && input->geo.crs.is_degrees)
      return input->geo.crs;
  }
  return (OrpleCrs){ 0 };
}

/* Half the mean distance between points, and a quarter of that between contours. */
static double
suitable_cell (const OrpleFeatures *features)
{
  const OrpleBounds bounds = features->bounds;
  const double area = (bounds.east - bounds.west) * (bounds.north - bounds.south);
  double length = 0;
  for (guint i = 0; i < features->starts->len; i++) {
    const OrpleLine line = orple_features_line (features, i);
    for (const OrpleVertex *to = line.vertices + 1; line.n > 0 && to < line.vertices + line.n; to++)
      length += hypot (to->x - to[-1].x, to->y - to[-1].y);
  }
  return length > 0 ? area / length / 4 : sqrt (area / features->vertices->len) / 2;
}

static void
take_cell (Extent *extent, double cell)
{
  if (cell > 0 && (extent->cell == 0 || cell < extent->cell))
    extent->cell = cell;
}

static gboolean
measure_data (OrpleNode *node, OrpleCrs crs, Extent *extent, GError **error)
{
  *extent = (Extent){ ORPLE_NO_BOUNDS };
  for (gsize i = 0; i < G_N_ELEMENTS (data_ports); i++) {
    if (orple_node_input (node, data_ports[i]) == NULL)
      continue;
    const OrpleSurvey *survey = orple_node_survey_in (node, data_ports[i], crs, error);
    if (survey == NULL)
      return FALSE;
    extent->bounds = orple_bounds_join (extent->bounds, survey->bounds);
    if (orple_geo_is_known (&survey->grid)) {
      extent->grid = survey->grid;
      extent->size = (OrpleSize){
        llround ((survey->bounds.east - survey->bounds.west) / fabs (survey->grid.dx)) + 1,
        llround ((survey->bounds.north - survey->bounds.south) / fabs (survey->grid.dy)) + 1
      };
    } else if (survey->make == NULL && survey->features->vertices->len > 0) {
      take_cell (extent, suitable_cell (survey->features));
    }
  }

  const OrpleInfo *like = orple_node_input (node, "like");
  const OrpleInfo *grid
    = like != NULL && !like->is_sizeless ? like : orple_node_input (node, "grid");
  if (grid != NULL && !grid->is_sizeless && orple_crs_agree (grid->geo.crs, crs)) {
    extent->grid = orple_geo_or_pixels (&grid->geo, grid->size);
    extent->size = grid->size;
  }
  return TRUE;
}

/* The largest of 1, 2, 2.5 and 5 times a power of ten that is no more than `most`. */
static double
round_cell (double most)
{
  const double power = floor (log10 (most * (1 + 1e-9)));
  const double rest = most / pow (10, power) * (1 + 1e-9);
  const double digits = rest >= 5 ? 5 : rest >= 2.5 ? 2.5 : rest >= 2 ? 2 : 1;
  return power < 0 ? digits / pow (10, -power) : digits * pow (10, power);
}

static gboolean
is_whole (double length, double cell)
{
  return fabs (length / cell - round (length / cell)) <= SLACK;
}

/* A region that is given should come out whole, if any round cell nearby does that. */
static double
choose_cell (Extent extent, OrpleBounds region, gboolean is_given)
{
  if (orple_geo_is_known (&extent.grid))
    return fmin (fabs (extent.grid.dx), fabs (extent.grid.dy));
  const double width = region.east - region.west;
  const double height = region.north - region.south;
  const double longer = fmax (width, height) > 0 ? fmax (width, height) : LEAST_SIDE;
  const double first = round_cell (CLAMP (extent.cell > 0 ? extent.cell : longer / LEAST_SIDE,
                                          2 * longer / MOST_SIDE, longer / LEAST_SIDE));
  double cell = first;
  for (int i = 0; is_given && i < 3; i++) {
    if (is_whole (width, cell) && is_whole (height, cell))
      return cell;
    cell = round_cell (cell * 0.99);
  }
  return first;
}

static gboolean
check_cell (OrpleBounds region, double cell, GError **error)
{
  const double width = region.east - region.west;
  const double height = region.north - region.south;
  const double longer = fmax (width, height);
  const double least = 1e-100; /* any coordinate, in cells, still has a square */
  const gboolean is_too_small = !(cell > least) || longer / cell >= ORPLE_MAX_SIDE
                                || (width / cell + 1) * (height / cell + 1) > ORPLE_MAX_RELAXED;
  if (!is_too_small && (cell <= longer || longer == 0))
    return TRUE;

  g_autofree char *given = orple_number_print (cell);
  g_autofree char *better = orple_number_print (round_cell (longer > 0 ? longer / 500 : 1));
  g_autofree char *place = orple_region_print (region);
  return is_too_small
           ? orple_fail (error, ORPLE_ERROR_LIMIT,
                         _ ("a cell of %s is too small for the region %s: the limit is %d nodes; "
                            "try cell=%s"),
                         given, place, ORPLE_MAX_RELAXED, better)
           : orple_node_refuse (error,
                                _ ("a cell of %s is larger than the region %s; it is in the units "
                                   "of x and y, so try cell=%s"),
                                given, place, better);
}

static void
fit_region (OrpleNode *node, OrpleBounds region, double cell, OrpleInfo *info)
{
  const double width = region.east - region.west;
  const double height = region.north - region.south;
  const double columns = fmax (ceil (width / cell - SLACK), 1);
  const double rows = fmax (ceil (height / cell - SLACK), 1);
  const gboolean fits = is_whole (width, cell) && is_whole (height, cell);

  /* A cell such as 0.000833333 stands for one that cannot be written. */
  const double exact = width >= height ? width / columns : height / rows;
  if (fits && fabs (exact - cell) > 1e-9 * cell)
    cell = exact;
  info->size = (OrpleSize){ (int64_t) columns + 1, (int64_t) rows + 1 };
  info->geo
    = (OrpleGeo){ region.west, fits ? region.north : region.south + rows * cell, cell, -cell };
  if (!fits) {
    g_autofree char *place = orple_region_print (orple_geo_bounds (info->geo, info->size));
    orple_node_warn (node, _ ("the region is no whole number of cells, so it grows to %s"), place);
  }
}

/* Outwards, to nodes that lie at whole cells from `origin`. */
static OrpleBounds
snap (OrpleBounds bounds, OrpleGeo origin, double cell)
{
  const double west = floor ((bounds.west - origin.x) / cell + 1e-6);
  const double south = floor ((bounds.south - origin.y) / cell + 1e-6);
  return (OrpleBounds){
    origin.x + west * cell,
    origin.x + fmax (ceil ((bounds.east - origin.x) / cell - 1e-6), west + 1) * cell,
    origin.y + south * cell,
    origin.y + fmax (ceil ((bounds.north - origin.y) / cell - 1e-6), south + 1) * cell,
  };
}

static gboolean
overlap (OrpleBounds a, OrpleBounds b)
{
  return a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;
}

void
orple_relax_warn_if_astray (OrpleNode *node, const char *port, OrpleBounds bounds)
{
  const OrpleInfo *info = orple_node_output (node);
  const OrpleBounds region = orple_geo_bounds (info->geo, info->size);
  if (!(bounds.west <= bounds.east) || overlap (bounds, region))
    return;
  g_autofree char *wanted = orple_region_print (region);
  g_autofree char *found = orple_region_print (bounds);
  orple_node_warn (node,
                   info->geo.crs.wkt != NULL
                     ? _ ("'%s' has no effect: it lies in %s, and the region is %s")
                     : _ ("'%s' has no effect: it lies in %s, and the region is %s; if they are in "
                          "different systems, name that of the data, as in points.crs=EPSG:32633"),
                   port, found, wanted);
}

static gboolean
check_overlap (OrpleBounds data, OrpleBounds region, GError **error)
{
  if (overlap (data, region))
    return TRUE;
  g_autofree char *wanted = orple_region_print (region);
  g_autofree char *found = orple_region_print (data);
  return orple_node_refuse (
    error, _ ("there are no points in the region %s; the data lie in %s (xmin/xmax/ymin/ymax)"),
    wanted, found);
}

gboolean
orple_relax_lay_out (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleCrs crs = choose_crs (node);
  const char *text = orple_node_value (node, "region")->text;
  const gboolean is_given = !g_str_equal (text, "auto");
  const gboolean has_cell = !orple_node_value (node, "cell")->is_auto;
  Extent extent;
  if (!measure_data (node, crs, &extent, error))
    return FALSE;

  const gboolean has_grid = orple_geo_is_known (&extent.grid);
  OrpleBounds region = has_grid ? orple_geo_bounds (extent.grid, extent.size) : extent.bounds;
  if (!(region.west <= region.east)
      || (!(extent.bounds.west <= extent.bounds.east) && orple_node_input (node, "grid") == NULL))
    return orple_node_refuse (error,
                              _ ("there are no heights to fit; wire points, contours or a grid"));
  if (is_given && !parse_region (text, &region, error))
    return FALSE;
  if (orple_node_input (node, "grid") == NULL && !check_overlap (extent.bounds, region, error))
    return FALSE;

  const double cell
    = has_cell ? orple_node_number (node, "cell") : choose_cell (extent, region, is_given);
  if (!check_cell (region, cell, error))
    return FALSE;
  if (has_grid && !is_given && !has_cell) {
    info->size = extent.size;
    info->geo = extent.grid;
  } else {
    fit_region (node, is_given ? region : snap (region, extent.grid, cell), cell, info);
  }
  info->geo.crs = crs;
  return TRUE;
}
