/* The size of an image that a node draws from nothing. */
#pragma once

#include "plan/node.h"

// clang-format off
#define ORPLE_CANVAS_PORTS \
  ORPLE_INT ("width", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE, \
             .slider = { 1, 4096 }, \
             .help = N_("In pixels; auto is that of 'like', or else the height, or else 1024.")), \
  ORPLE_INT ("height", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE, \
             .slider = { 1, 4096 }, \
             .help = N_("In pixels; auto is that of 'like', or else the width.")), \
  ORPLE_IMAGE ("like", .optional = TRUE, .help = N_("An image to take the size from."))
// clang-format on

/* Greys are data, so that they serve as masks; anything with colour is an sRGB picture. */
void orple_describe_canvas (const OrpleNode *node, OrpleInfo *info, int channels);
