#include "maps/crs.h"
#include "nodes/source/file.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_open_file (node, orple_node_value (node, "path")->text, error))
    return FALSE;
  *info = orple_node_file_info (node, 0);

  const char *crs = orple_node_text_or_null (node, "crs");
  if (crs != NULL && !orple_geo_is_known (&info->geo))
    return orple_node_refuse (error, _ ("%s has no georeference, so 'crs' cannot apply to it"),
                              info->origin);
  return crs == NULL || orple_crs_parse (crs, &info->geo.crs, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_node_file_image (node, 0, request->level);
}

const OrpleNodeType orple_load_node = {
  .name = "load",
  .help = N_ (
    "Reads a PNG, JPEG, TIFF or OpenEXR file, upright and with its colour profile; or a grid of "
    "heights from GeoTIFF, ESRI ASCII, SRTM or USGS DEM, with its place on the map."),
  .inputs = ORPLE_PORTS (
    ORPLE_PATH ("path", .help = N_ ("The file, relative to the graph's folder.")), ORPLE_AS_PORT,
    ORPLE_NODATA_PORT,
    ORPLE_TEXT ("crs", .initial = "auto",
                .help
                = N_ ("The coordinate system that a grid is in, such as EPSG:32633; auto takes "
                      "the file's own, if it has one."))),
  .describe = describe,
  .build = build,
};
