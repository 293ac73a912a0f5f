#include "nodes/map/loader.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  return orple_describe_loader (node, ORPLE_WANTS_LINES, info, error);
}

const OrpleNodeType orple_load_lines_node = {
  .name = "load-lines",
  .help = N_ ("Reads contours or break lines from GeoJSON, a shapefile, a GeoPackage, GMT text or "
              "CSV. Polygons give their rings."),
  .inputs = ORPLE_PORTS (
    ORPLE_PATH ("path", .help = N_ ("The file, relative to the graph's folder.")),
    ORPLE_COLUMN_PORT ("z", N_ ("The attribute or column with the heights, by name or by its "
                                "number from 1, or none; auto looks for a name such as z or "
                                "elevation, and takes those of 3-D lines.")),
    ORPLE_LOADER_PORTS),
  .outputs = ORPLE_PORTS (ORPLE_LINES ("lines", .help = N_ ("The lines."))),
  .describe = describe,
  .build = orple_build_features,
  .magnifies = TRUE,
};
