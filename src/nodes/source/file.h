/* What the nodes that read image files share. */
#pragma once

#include "plan/node.h"

// clang-format off
#define ORPLE_AS_PORT \
  ORPLE_CHOICE ("as", .initial = "auto", .choices = ORPLE_CHOICES ("auto", "picture", "data"), \
                .help = N_("Data, such as a mask or heights, is never converted to another " \
                           "profile; auto takes for data a grid of heights, a grey float TIFF " \
                           "without a profile, and an OpenEXR file with one channel that is not Y."))

#define ORPLE_NODATA_PORT \
  ORPLE_NUMBER ("nodata", .initial = "auto", .automatic = TRUE, .slider = { -9999, 9999 }, \
                .help = N_("A value, as the file stores it, that marks a hole, beside the one " \
                           "that the file names. Holes are transparent."))
// clang-format on

/* These are for a node with both ports. */

/* Reads the header, and keeps the file as the node's next resource. */
gboolean orple_node_open_file (OrpleNode *node, const char *path, GError **error);
/* These are of the file that is resource `index`, upright. */
OrpleInfo orple_node_file_info (const OrpleNode *node, int index);
const OrpleRaster *orple_node_file_image (const OrpleNode *node, int index, int level);
