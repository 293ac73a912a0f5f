/* What the nodes share that paint with the ramp at their port "colours". */
#pragma once

#include "kernels/ramp.h"
#include "plan/node.h"

// clang-format off
#define ORPLE_BEYOND_PORT \
  ORPLE_CHOICE ("beyond", .initial = "hold", \
                .choices = ORPLE_CHOICES ("hold", "repeat", "mirror"), \
                .help = N_("What happens past the two ends."))
// clang-format on

/* The fewest that hold every colour. */
int orple_stops_channels (const OrpleNode *node);
/* Of double: the constants of an operation, which are `own` and then the stops. */
GArray *orple_stops_after (const OrpleNode *node, const double *own, int n_own);
/* For that operation: colours up to ORPLE_RAMP_SPAN pixels of `out`, from (x, y) within it. */
void orple_stops_paint (const OrpleRaster *raster, int n_own, const float *positions, int n,
                        const OrpleView *out, int64_t x, int64_t y);
