#include "nodes/map/loader.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  return orple_describe_loader (node, ORPLE_WANTS_POINTS, info, error);
}

const OrpleNodeType orple_load_points_node = {
  .name = "load-points",
  .help = N_ ("Reads points with heights from CSV, XYZ, GMT text, GeoJSON, a shapefile or a "
              "GeoPackage. Lines give their vertices."),
  .inputs = ORPLE_PORTS (
    ORPLE_PATH ("path", .help = N_ ("The file, relative to the graph's folder.")),
    ORPLE_COLUMN_PORT ("z", N_ ("The column or attribute with the heights, by name or by its "
                                "number from 1, or none; auto looks for a name such as z or "
                                "elevation, and takes those of 3-D points.")),
    ORPLE_LOADER_PORTS),
  .outputs = ORPLE_PORTS (ORPLE_POINTS ("points", .help = N_ ("The points."))),
  .describe = describe,
  .build = orple_build_features,
  .magnifies = TRUE,
};
