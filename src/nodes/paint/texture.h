/* What the texture nodes share. */
#pragma once

#include "graph/stroke.h"
#include "nodes/source/canvas.h"
#include "ops/texture.h"

// clang-format off
#define ORPLE_AMPLITUDE_PORT \
  ORPLE_NUMBER ("amplitude", .initial = "1", .min = -1e6, .max = 1e6, .slider = { 0, 2 }, \
                .help = N_("What the texture, which runs from 0 to 1, is multiplied by."))

#define ORPLE_SCALE_PORTS \
  ORPLE_PERIOD_PORT, \
  ORPLE_INT ("base", .initial = "0", .min = ORPLE_MIN_LEVEL, .max = ORPLE_MAX_STROKE_LEVEL, \
             .slider = { -20, 4 }, \
             .help = N_("The base level: each step below 0 halves the texture."))

#define ORPLE_TEXTURE_OUTPUTS \
  ORPLE_PORTS ( \
    ORPLE_IMAGE ("image", .help = N_("The result.")), \
    ORPLE_PYRAMID ("pyramid", .help = N_("The same as bands, for drift or band-gain.")))
// clang-format on

gboolean orple_describe_texture (OrpleNode *node, OrpleInfo *outputs, GError **error);
const OrpleRaster *orple_build_texture (OrpleNode *node, const OrpleRequest *request,
                                        OrpleTextureKind kind);
