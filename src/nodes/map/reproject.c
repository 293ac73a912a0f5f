#include "maps/reproject.h"
#include "maps/crs.h"
#include "nodes/geometry/move.h"
#include "ops/regrid.h"

enum { CUBIC, NEAREST };
enum { UTM_NORTH = 32600, UTM_SOUTH = 32700, N_ZONES = 60, ARCTIC = 3413, ANTARCTIC = 3031 };

static OrpleSpot
middle_of (OrpleBounds bounds)
{
  return (OrpleSpot){ (bounds.west + bounds.east) / 2, (bounds.south + bounds.north) / 2 };
}

static int
code_of_zone (OrpleSpot place)
{
  if (place.y > 84 || place.y < -80)
    return place.y > 0 ? ARCTIC : ANTARCTIC;
  const int zone = (int) ((remainder (place.x, 360) + 180) / 6) % N_ZONES + 1;
  return (place.y >= 0 ? UTM_NORTH : UTM_SOUTH) + zone;
}

static gboolean
choose_crs (OrpleNode *node, OrpleMapGrid from, OrpleCrs *crs, GError **error)
{
  const char *wanted = orple_node_text_or_null (node, "crs");
  *crs = from.geo.crs;
  if (wanted != NULL && from.geo.crs.wkt == NULL)
    orple_node_warn (node,
                     _ ("%s: the image has no coordinate system, so it is taken to be in %s "
                        "already; to say otherwise, set 'crs' where it is loaded"),
                     orple_node_name (node), wanted);
  if (wanted != NULL)
    return orple_crs_parse (wanted, crs, error);
  if (!from.geo.crs.is_degrees)
    return TRUE;
  g_autofree char *zone = g_strdup_printf (
    "EPSG:%d", code_of_zone (middle_of (orple_geo_bounds (from.geo, from.size))));
  return orple_crs_parse (zone, crs, error);
}

/* The side of a square as large as the middle cell is in `crs`. */
static gboolean
measure_cell (OrpleMapGrid from, OrpleCrs crs, double *cell, GError **error)
{
  const OrpleSpot m = middle_of (orple_geo_bounds (from.geo, from.size));
  OrpleSpot p[] = { m, { m.x + from.geo.dx, m.y }, { m.x, m.y + from.geo.dy } };
  if (!orple_spots_to_crs (p, G_N_ELEMENTS (p), from.geo.crs, crs, error))
    return FALSE;
  *cell
    = sqrt (fabs ((p[1].x - p[0].x) * (p[2].y - p[0].y) - (p[1].y - p[0].y) * (p[2].x - p[0].x)));
  if (!isnormal (*cell))
    return orple_node_refuse (error, _ ("the middle of the image has no place in that system"));
  /* Two digits, unless the cell is already right. */
  const double unit = pow (10, floor (log10 (*cell)) - 1);
  *cell = orple_crs_agree (from.geo.crs, crs) ? *cell : round (*cell / unit) * unit;
  return TRUE;
}

/* In a new system, nodes lie on multiples of the cell, so that neighbouring sheets fit together. */
static gboolean
choose_grid (OrpleNode *node, OrpleMapGrid from, OrpleMapGrid *to, GError **error)
{
  OrpleCrs crs;
  OrpleBounds b = orple_geo_bounds (from.geo, from.size);
  double cell = orple_node_number (node, "cell");
  if (!choose_crs (node, from, &crs, error) || !orple_bounds_to_crs (&b, from.geo.crs, crs, error)
      || (orple_node_value (node, "cell")->is_auto && !measure_cell (from, crs, &cell, error)))
    return FALSE;
  if (!orple_crs_agree (from.geo.crs, crs))
    b = (OrpleBounds){ floor (b.west / cell) * cell, ceil (b.east / cell) * cell,
                       floor (b.south / cell) * cell, ceil (b.north / cell) * cell };

  const double width = floor ((b.east - b.west) / cell + 1e-6) + 1;
  const double height = floor ((b.north - b.south) / cell + 1e-6) + 1;
  if (!(width <= ORPLE_MAX_SIDE && height <= ORPLE_MAX_SIDE
        && width * height <= (double) ORPLE_MAX_PIXELS))
    return orple_node_refuse (
      error, _ ("the grid would have %.0f x %.0f nodes; set a larger 'cell'"), width, height);
  *to = (OrpleMapGrid){ { b.west, b.north, cell, -cell, crs },
                        { (int64_t) width, (int64_t) height } };
  return TRUE;
}

static OrpleMapGrid
grid_of (const OrpleInfo *info)
{
  return (OrpleMapGrid){ orple_geo_or_pixels (&info->geo, info->size), info->size };
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *like = orple_node_input (node, "like");
  const OrpleMapGrid from = grid_of (info);
  OrpleMapGrid to = from;
  if (!orple_node_check_sized (node, error))
    return FALSE;
  if (like != NULL && !like->is_sizeless)
    to = grid_of (like);
  else if (!choose_grid (node, from, &to, error))
    return FALSE;
  if (to.geo.crs.wkt == NULL)
    to.geo.crs = from.geo.crs;

  orple_info_set_size (info, to.size);
  info->geo = to.geo;
  info->edge = ORPLE_EDGE_MIRROR;
  info->channels = orple_colour_count (info->channels) + 1;
  /* This is the way that pixels are looked up. */
  OrpleSpot middle = middle_of (orple_geo_bounds (to.geo, to.size));
  return orple_spots_to_crs (&middle, 1, to.geo.crs, from.geo.crs, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleInfo *input = orple_node_input (node, "image");
  const OrpleSize size = request->info->size;
  /* The preview of an enlargement reads a finer level, which has no more pixels than it has. */
  const int finer = ilogb ((double) size.width / (double) input->size.width);
  const int level = request->level - CLAMP (finer, 0, request->level);
  const OrpleRegridding how = orple_node_int (node, "filter") == NEAREST && request->level == 0
                                ? ORPLE_REGRID_NEAREST
                              : input->is_data && request->level == 0 ? ORPLE_REGRID_DATA
                                                                      : ORPLE_REGRID_PICTURE;
  return orple_regrid (
    orple_node_image (node, "image", level), orple_geo_at_level (grid_of (input).geo, level),
    (OrpleMapGrid){ orple_geo_at_level (request->info->geo, request->level), request->size }, how,
    NULL);
}

const OrpleNodeType orple_reproject_node = {
  .name = "reproject",
  .help = N_ ("Resamples a grid or a georeferenced picture in another coordinate system, with "
              "another cell, or onto another grid. What lies outside it is nodata."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The grid or picture.")),
    ORPLE_TEXT ("crs", .initial = "auto",
                .help = N_ ("The new system, such as EPSG:32633; auto takes degrees to their UTM "
                            "zone, and keeps any other.")),
    ORPLE_NUMBER ("cell", .initial = "auto", .automatic = TRUE, .min = 1e-9, .slider = { 1, 100 },
                  .help = N_ ("The distance between nodes, in the units of the new system; auto "
                              "keeps the detail.")),
    ORPLE_IMAGE ("like", .optional = TRUE,
                 .help = N_ ("A grid whose system, cell and region to take instead.")),
    ORPLE_CHOICE ("filter", .initial = "cubic", .choices = ORPLE_CHOICES ("cubic", "nearest"),
                  .help = N_ ("Nearest copies values, as classes of land need."))),
  .describe = describe,
  .build = build,
};
