#include "chart/ground.h"
#include "chart/heights.h"
#include "nodes/chart/sheet.h"

/* Cells are stretched no more than this, which happens near a pole. */
#define MOST_STRETCH 8.0

/* From one new node to the next, in old ones. */
static double
step_of (int64_t had, int64_t has)
{
  return has > 1 ? (double) (had - 1) / (double) (has - 1) : 1;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_check_grid (node, error))
    return FALSE;
  const OrpleSize had = info->size;
  const OrpleGeo geo = orple_ground_geo (info->geo);
  const OrpleStride stride = orple_ground_stride (geo, (double) (had.height - 1) / 2);
  const double shape = orple_node_value (node, "aspect")->is_auto
                         ? CLAMP (fabs (stride.east / stride.north), 1 / MOST_STRETCH, MOST_STRETCH)
                         : orple_node_number (node, "aspect");
  const double width = (double) (had.width - 1) * MAX (shape, 1);
  const double height = (double) (had.height - 1) * MAX (1 / shape, 1);
  const double scale
    = MAX ((orple_node_number (node, "size") - 1) / MAX (MAX (width, height), 1), 1);
  const OrpleSize size = { llround (width * scale) + 1, llround (height * scale) + 1 };

  orple_info_set_size (info, size);
  orple_info_set_data (info, 1 + orple_has_alpha (info->channels));
  info->geo = (OrpleGeo){ geo.x, geo.y, geo.dx * step_of (had.width, size.width),
                          geo.dy * step_of (had.height, size.height), geo.crs };
  return TRUE;
}

/* A preview reads the coarsest level that has as many nodes as it has itself. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleSize had = orple_node_input (node, "heights")->size;
  const double across = step_of (had.width, request->info->size.width);
  const double down = step_of (had.height, request->info->size.height);
  const int level = CLAMP (request->level - ilogb (1 / MAX (across, down)), 0, request->level);
  return orple_heights_enlarge (orple_node_image (node, "heights", level), request->size,
                                ldexp (across, request->level - level),
                                ldexp (down, request->level - level));
}

const OrpleNodeType orple_enlarge_grid_node = {
  .name = "enlarge-grid",
  .help = N_ ("Gives a grid more nodes, for a crisp map. Cliffs do not overshoot, and the outer "
              "nodes stay where they are."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_INT ("size", .initial = "1024", .min = 1, .max = 65536, .slider = { 600, 4096 },
               .help = N_ ("The fewest nodes on the longer side. A larger grid is not reduced.")),
    ORPLE_NUMBER ("aspect", .initial = "auto", .automatic = TRUE, .min = 1 / MOST_STRETCH,
                  .max = MOST_STRETCH, .slider = { 0.5, 2 },
                  .help = N_ ("The width of a cell over its height, which is evened out with more "
                              "rows or columns; auto measures it on the ground."))),
  .describe = describe,
  .build = build,
};
