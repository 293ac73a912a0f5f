#include "nodes/source/file.h"

#include "ops/nodata.h"
#include "ops/packing.h"
#include "ops/warp.h"

enum { AS_AUTO, AS_PICTURE, AS_DATA };

gboolean
orple_node_open_file (OrpleNode *node, const char *path, GError **error)
{
  OrpleReader *reader = orple_reader_new (path, error);
  if (reader == NULL)
    return FALSE;
  if (reader->header.is_turned)
    orple_node_warn (node,
                     _ ("%s: its rows do not run from west to east, so it is loaded without its "
                        "place on the map; gdalwarp can set it north up"),
                     path);
  if (reader->header.n_bands > 1)
    orple_node_warn (node, _ ("%s: only the first of its %d bands is read"), path,
                     reader->header.n_bands);
  orple_node_keep (node, orple_source_new (reader));
  return TRUE;
}

static gboolean
is_taken_for_data (const OrpleNode *node, const OrpleHeader *header)
{
  const int as = orple_node_int (node, "as");
  return as == AS_AUTO ? header->is_data : as == AS_DATA;
}

static gboolean
has_own_units (const OrpleNode *node, const OrpleHeader *header)
{
  return header->coding.scale != 0 && is_taken_for_data (node, header);
}

/* Its scale is 0 if the samples need none. A grid of floats that names no value for nodata may have
 * the usual ones. */
static OrpleDecoding
decoding_of (const OrpleNode *node, const OrpleHeader *header)
{
  const OrpleCoding coding = header->coding;
  const OrpleValue *nodata = orple_node_value (node, "nodata");
  const gboolean is_grid_of_floats
    = coding.scale != 0 && header->packing.depth == ORPLE_DEPTH_FLOAT;
  const gboolean guesses = is_grid_of_floats && !coding.has_nodata && nodata->is_auto;
  const gboolean has_holes = is_grid_of_floats || coding.has_nodata || !nodata->is_auto;
  OrpleDecoding decoding
    = { header->packing.depth, has_holes ? 1 / orple_header_white (header) : 0,
        .blanks = { guesses ? -9999 : (double) NAN, guesses ? -32768 : (double) NAN },
        .adds_alpha = has_holes };
  if (coding.has_nodata)
    decoding.blanks[0] = coding.nodata;
  if (!nodata->is_auto)
    decoding.blanks[1] = nodata->number;
  if (has_own_units (node, header)) {
    decoding.scale = coding.scale;
    decoding.offset = coding.offset;
  }
  return decoding;
}

OrpleInfo
orple_node_file_info (const OrpleNode *node, int index)
{
  const OrpleResource *source = orple_node_resource (node, index);
  const OrpleHeader *header = orple_source_header (source);
  const gboolean is_data = is_taken_for_data (node, header);
  const int channels = header->packing.channels;
  return (OrpleInfo){
    .size = orple_size_upright (header->orientation, header->size),
    .channels
    = decoding_of (node, header).adds_alpha ? orple_colour_count (channels) + 1 : channels,
    .depth = has_own_units (node, header) ? ORPLE_DEPTH_FLOAT : header->packing.depth,
    .profile = is_data ? NULL : header->profile,
    .exif = header->exif,
    .is_data = is_data,
    .origin = orple_source_path (source),
    .geo = header->geo,
  };
}

const OrpleRaster *
orple_node_file_image (const OrpleNode *node, int index, int level)
{
  OrpleResource *source = orple_node_resource (node, index);
  const OrpleHeader *header = orple_source_header (source);
  const OrpleDecoding decoding = decoding_of (node, header);
  const OrpleRaster *stored = orple_unpack (orple_node_rasters (node), source);
  const OrpleRaster *upright
    = orple_warp (decoding.scale != 0 ? orple_decode (stored, decoding) : stored,
                  orple_affine_of_orientation (header->orientation, header->size),
                  orple_size_upright (header->orientation, header->size), ORPLE_FILTER_NEAREST,
                  ORPLE_BORDER_CLAMP);
  return orple_reduce_times (upright, level, ORPLE_EDGE_MIRROR);
}
