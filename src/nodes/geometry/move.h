/* What the nodes share that move the "image" without scaling it, and may see past its edges. */
#pragma once

#include "kernels/resample.h"
#include "plan/node.h"

// clang-format off
#define ORPLE_OUTSIDE_PORTS \
  ORPLE_CHOICE ("outside", .initial = "colour", \
                .choices = ORPLE_CHOICES ("colour", "clamp", "mirror", "wrap"), \
                .help = N_("What lies past the edges: the background colour, the edge " \
                           "pixels, a mirror image, or the other side.")), \
  ORPLE_COLOUR ("background", .initial = "transparent", .help = N_("The colour past the edges."))
// clang-format on

/* Where each pixel of the result comes from, at level 0, and the result's size. */
typedef struct {
  OrpleAffine affine;
  OrpleSize size;
} OrpleMove;

/* Refuses a constant, which has no edges to move. */
gboolean orple_node_check_sized (const OrpleNode *node, GError **error);

/* For a node with ORPLE_OUTSIDE_PORTS. */
gboolean orple_move_describe (OrpleNode *node, OrpleMove move, OrpleInfo *info, GError **error);
const OrpleRaster *orple_move_build (OrpleNode *node, OrpleMove move, const OrpleRequest *request);

/* The "background" goes only where the image is not, so that the image's own transparency stays. To
 * find where that is, a white image is moved in the same way. It is NULL if there is no need. */
const OrpleRaster *orple_move_white (const OrpleNode *node, const OrpleRaster *image,
                                     OrpleBorder border);
const OrpleRaster *orple_move_fill (const OrpleNode *node, const OrpleRaster *moved,
                                    const OrpleRaster *moved_white);

/* For a map that stays within the image. */
const OrpleRaster *orple_move_within (OrpleNode *node, OrpleAffine affine,
                                      const OrpleRequest *request);
