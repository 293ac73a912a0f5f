/* What the pyramid nodes share. */
#pragma once

#include "plan/node.h"

// clang-format off
#define ORPLE_EDGE_PORT \
  ORPLE_CHOICE ("edge", .initial = "mirror", \
                .choices = ORPLE_CHOICES ("mirror", "wrap-x", "wrap"), \
                .help = N_("What lies past the edges: a mirror image, the other side " \
                           "left and right (panoramas), or all round (tiling textures)."))

#define ORPLE_INHERITED_EDGE_PORT \
  ORPLE_CHOICE ("edge", .initial = "auto", \
                .choices = ORPLE_CHOICES ("mirror", "wrap-x", "wrap", "auto"), \
                .help = N_("What lies past the edges: a mirror image, the other side " \
                           "left and right, or all round; auto wraps a tileable fractal."))

#define ORPLE_TRANSPARENT_PORT(text) \
  ORPLE_CHOICE ("transparent", .initial = "keep", \
                .choices = ORPLE_CHOICES ("keep", "extend"), .help = (text))

/* The inputs of a node that makes a pyramid of an image. */
#define ORPLE_PYRAMID_MAKER_PORTS \
  ORPLE_PORTS ( \
    ORPLE_IMAGE ("image", .help = N_("The image to take apart.")), \
    ORPLE_INT ("levels", .initial = "auto", .automatic = TRUE, .min = 0, \
               .max = ORPLE_MAX_LEVEL, .slider = { 0, 12 }, \
               .help = N_("How many times to halve the image; auto stops when the " \
                          "shorter side is 8 pixels or fewer.")), \
    ORPLE_EDGE_PORT, \
    ORPLE_TRANSPARENT_PORT (N_("Keep alpha as one more channel, or extend the colours " \
                               "into the transparent parts and drop it.")))

#define ORPLE_BAND_INDEX_PORT \
  ORPLE_INT ("index", .initial = "0", .min = 0, .max = ORPLE_MAX_LEVEL, .slider = { 0, 12 }, \
             .help = N_("Which band: 0 is the finest, and the number of levels is the top."))

#define ORPLE_PYRAMID_OUTPUT \
  ORPLE_PORTS (ORPLE_PYRAMID ("pyramid", .help = N_("The result.")))
// clang-format on

typedef enum { ORPLE_TRANSPARENT_KEEP, ORPLE_TRANSPARENT_EXTEND } OrpleTransparent;

/* Gives an input's image at a level; orple_node_image() is one. */
typedef const OrpleRaster *OrpleImageGetter (OrpleNode *node, const char *port, int level);

/* The pyramid of an image, in the shape that the request's info has. */
typedef struct {
  OrpleNode *node;
  const char *port;
  OrpleImageGetter *get;
  OrpleTransparent transparent;
} OrpleAnalysis;

const OrpleRaster *orple_lowpass (OrpleAnalysis analysis, const OrpleRequest *request);
const OrpleRaster *orple_bandpass (OrpleAnalysis analysis, const OrpleRequest *request);

/* For a node with ORPLE_PYRAMID_MAKER_PORTS. */
void orple_describe_pyramid (OrpleNode *node, OrpleInfo *info, OrplePyramidKind kind);
OrpleAnalysis orple_analysis_of (OrpleNode *node);

/* An OrpleImageGetter for a bandpass pyramid. */
const OrpleRaster *orple_node_collapse (OrpleNode *node, const char *port, int level);

/* As orple_node_match(), for a second pyramid, which has to be built like the first. */
gboolean orple_node_match_pyramid (OrpleNode *node, const char *port, OrpleInfo *info,
                                   GError **error);
/* The band that is asked for, in the profile and channels of the result. */
const OrpleRaster *orple_node_matched_band (OrpleNode *node, const char *port,
                                            const OrpleRequest *request);

/* For a node with ORPLE_INHERITED_EDGE_PORT, which inherits from `port`. */
OrpleEdge orple_node_edge (const OrpleNode *node, const char *port);

/* How many levels `auto` gives. */
int orple_automatic_levels (OrpleSize size);
/* Refuses an "index" that the "pyramid" does not have. */
gboolean orple_node_check_band_index (const OrpleNode *node, GError **error);
