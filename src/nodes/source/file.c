#include "nodes/source/file.h"

#include "ops/packing.h"
#include "ops/warp.h"

enum { AS_AUTO, AS_PICTURE, AS_DATA };

gboolean
orple_node_open_file (OrpleNode *node, const char *path, GError **error)
{
  OrpleReader *reader = orple_reader_new (path, error);
  if (reader != NULL)
    orple_node_keep (node, orple_source_new (reader));
  return reader != NULL;
}

OrpleInfo
orple_node_file_info (const OrpleNode *node, int index)
{
  const OrpleResource *source = orple_node_resource (node, index);
  const OrpleHeader *header = orple_source_header (source);
  const int as = orple_node_int (node, "as");
  const gboolean is_data = as == AS_AUTO ? header->is_data : as == AS_DATA;
  return (OrpleInfo){
    .size = orple_size_upright (header->orientation, header->size),
    .channels = header->packing.channels,
    .depth = header->packing.depth,
    .profile = is_data ? NULL : header->profile,
    .exif = header->exif,
    .is_data = is_data,
    .origin = orple_source_path (source),
  };
}

const OrpleRaster *
orple_node_file_image (const OrpleNode *node, int index, int level)
{
  OrpleResource *source = orple_node_resource (node, index);
  const OrpleHeader *header = orple_source_header (source);
  const OrpleRaster *upright
    = orple_warp (orple_unpack (orple_node_rasters (node), source),
                  orple_affine_of_orientation (header->orientation, header->size),
                  orple_size_upright (header->orientation, header->size), ORPLE_FILTER_NEAREST,
                  ORPLE_BORDER_CLAMP);
  return orple_reduce_times (upright, level, ORPLE_EDGE_MIRROR);
}
