/* What a node type's `describe` and `build` work with. See docs/architecture.md.
 *
 * Ports are named as in the descriptor; a wrong name is a programming error. */
#pragma once

#include "base/error.h"
#include "base/i18n.h"
#include "base/limits.h"
#include "engine/workshop.h"
#include "graph/value.h"
#include "plan/info.h"

struct OrpleRequest {
  int output;
  int level;
  int band;        /* of a pyramid, from `level` up; for an image it equals `level` */
  int frame;       /* of a stack */
  gboolean is_top; /* the band is the pyramid's last */
  OrpleSize size;  /* of the raster to be built */
  const OrpleInfo *info;
};

// clang-format off
#define ORPLE_SEED_PORT \
  ORPLE_INT ("seed", .initial = "1", .min = 0, .max = G_MAXINT, .slider = { 0, 100 }, \
             .help = N_("Each number gives another picture, and always the same one."))

#define ORPLE_ANGLE_PORT(degrees) \
  ORPLE_NUMBER ("angle", .initial = (degrees), .min = -1e6, .max = 1e6, .slider = { -180, 180 }, \
                .help = N_("In degrees, clockwise."))

#define ORPLE_RELATIVE_PORT \
  ORPLE_BOOL ("relative", .initial = "false", \
              .help = N_("Count in thousandths of the image's shorter side and not in pixels, " \
                         "so that it looks alike at any size."))
// clang-format on

const char *orple_node_name (const OrpleNode *node);

/* Constants. An int, a bool and the index of a choice are whole numbers. */
const OrpleValue *orple_node_value (const OrpleNode *node, const char *port);
double orple_node_number (const OrpleNode *node, const char *port);
int orple_node_int (const OrpleNode *node, const char *port);
/* `otherwise` where the port says auto. */
double orple_node_number_or (const OrpleNode *node, const char *port, double otherwise);
int64_t orple_node_int_or (const OrpleNode *node, const char *port, int64_t otherwise);
/* NULL where a text is empty or says auto. */
const char *orple_node_text_or_null (const OrpleNode *node, const char *port);
/* For a node with ORPLE_RELATIVE_PORT: the pixels of level 0 that a length of 1 stands for. */
double orple_node_unit (const OrpleNode *node, const OrpleInfo *info);
/* The same constants, as `map_row` sees them. */
double orple_arg (const OrpleArgs *args, const char *port);

/* NULL if an optional port is left empty. */
const OrpleInfo *orple_node_input (const OrpleNode *node, const char *port);
const OrpleInfo *orple_node_output (const OrpleNode *node);

/* The whole `describe` of a node that gives grey data as large as its first input. */
gboolean orple_describe_data (OrpleNode *node, OrpleInfo *info, GError **error);

/* For `describe`. Each passes over an empty port. */

/* Requires that an input is the size of `info`, or gives `info` its size if that has none. */
gboolean orple_node_match_size (OrpleNode *node, const char *port, OrpleInfo *info, GError **error);
/* Part of that: gives `info` the georeference and system of `input`, which is called `name`, as far
 * as it has none, and warns if they lie in different places. */
void orple_node_match_place (OrpleNode *node, const char *name, const OrpleInfo *input,
                             OrpleInfo *info);
/* Gives `info` the channels for an input as well, and its profile unless it has one. */
void orple_node_match_colour (OrpleNode *node, const char *port, OrpleInfo *info);
/* Both. */
gboolean orple_node_match (OrpleNode *node, const char *port, OrpleInfo *info, GError **error);
/* Takes `resource`, for `build` to use. They are numbered in turn from 0. */
void orple_node_keep (OrpleNode *node, OrpleResource *resource);

/* For a size that depends on pixels. NULL if the graph is only being checked. */
const OrpleWorkshop *orple_node_workshop (const OrpleNode *node);
void orple_node_warn (OrpleNode *node, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Refuses the node's inputs. The node and its place are added to the message. */
#define orple_node_refuse(error, ...) orple_fail (error, ORPLE_ERROR_GRAPH, __VA_ARGS__)

/* For `build`. */

OrpleRasterSet *orple_node_rasters (const OrpleNode *node);
OrpleResource *orple_node_resource (const OrpleNode *node, int index);
/* For a node that builds all of a level at once: room for ORPLE_N_NOTES rasters, at first NULL. */
enum { ORPLE_N_NOTES = ORPLE_MAX_LEVEL + 4 };
const OrpleRaster **orple_node_notes (OrpleNode *node, int level);

/* What a request below level 0 gets from a node that does not magnify: level 0, expanded. */
const OrpleRaster *orple_node_magnified (OrpleNode *node, const OrpleRequest *request);

const OrpleRaster *orple_node_image (OrpleNode *node, const char *port, int level);
/* In the profile of the node's first output, with at least its channels. */
const OrpleRaster *orple_node_matched_image (OrpleNode *node, const char *port, int level);
/* For a node that makes detail finer than its input's, which would alias in a preview: the input
 * at that level, expanded to the one below. The result is then reduced. */
const OrpleRaster *orple_node_finer_image (OrpleNode *node, const char *port, int level);
/* See orple_mask_of(). */
const OrpleRaster *orple_node_mask (OrpleNode *node, const char *port, int level);
const OrpleRaster *orple_node_band (OrpleNode *node, const char *port, int level, int band);

/* The fewest channels that hold a colour; its premultiplied values; and a 1x1 image of it. */
int orple_colour_channels (OrpleColour colour);
void orple_colour_values (OrpleColour colour, int channels, double values[ORPLE_MAX_PLANES]);
const OrpleRaster *orple_node_colour (const OrpleNode *node, OrpleColour colour, int channels);
/* From the profile of one to that of the other, unless either is data. */
const OrpleRaster *orple_node_convert (const OrpleNode *node, const OrpleRaster *image,
                                       const OrpleInfo *from, const OrpleInfo *to);
/* From sRGB to the first output, for orple_convert_colour(); or NULL. The plan owns it. */
OrpleResource *orple_node_conversion (const OrpleNode *node);
/* Brings `image`, of which `from` tells, to the first output's profile and at least its channels.
 */
const OrpleRaster *orple_node_conform (const OrpleNode *node, const OrpleRaster *image,
                                       const OrpleInfo *from);
