#include "ops/packing.h"
#include "ops/warp.h"
#include "plan/node.h"

enum { AS_AUTO, AS_PICTURE, AS_DATA };

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const char *path = orple_node_value (node, "path")->text;
  OrpleReader *reader = orple_reader_new (path, error);
  if (reader == NULL)
    return FALSE;
  orple_node_keep (node, orple_source_new (reader));

  const OrpleHeader *header = &reader->header;
  const int as = orple_node_int (node, "as");
  const gboolean is_data = as == AS_AUTO ? header->is_data : as == AS_DATA;
  *info = (OrpleInfo){
    .size = orple_size_upright (header->orientation, header->size),
    .channels = header->packing.channels,
    .depth = header->packing.depth,
    .profile = is_data ? NULL : header->profile,
    .is_data = is_data,
    .origin = path,
  };
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  OrpleResource *source = orple_node_resource (node);
  const OrpleHeader *header = orple_source_header (source);
  const OrpleRaster *upright
    = orple_warp (orple_unpack (orple_node_rasters (node), source),
                  orple_affine_of_orientation (header->orientation, header->size),
                  request->info->size, ORPLE_FILTER_NEAREST, ORPLE_BORDER_CLAMP);
  return orple_reduce_times (upright, request->level, ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_load_node = {
  .name = "load",
  .help = N_ ("Reads a PNG, JPEG or TIFF file, upright and with its colour profile."),
  .inputs = ORPLE_PORTS (
    ORPLE_PATH ("path", .help = N_ ("The file, relative to the graph's folder.")),
    ORPLE_CHOICE ("as", .initial = "auto", .choices = ORPLE_CHOICES ("auto", "picture", "data"),
                  .help
                  = N_ ("Data, such as a mask or heights, is never converted to another profile; "
                        "auto takes a grey float TIFF without a profile for data."))),
  .describe = describe,
  .build = build,
};
