#include "nodes/source/file.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_open_file (node, orple_node_value (node, "path")->text, error))
    return FALSE;
  *info = orple_node_file_info (node, 0);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_node_file_image (node, 0, request->level);
}

const OrpleNodeType orple_load_node = {
  .name = "load",
  .help = N_ ("Reads a PNG, JPEG, TIFF or OpenEXR file, upright and with its colour profile."),
  .inputs = ORPLE_PORTS (
    ORPLE_PATH ("path", .help = N_ ("The file, relative to the graph's folder.")), ORPLE_AS_PORT),
  .describe = describe,
  .build = build,
};
