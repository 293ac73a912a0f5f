/* What light reaches each node of a grid, whoever looks at it. */
#pragma once

#include "chart/camera.h"
#include "chart/mipmap.h"
#include "engine/workshop.h"
#include "kernels/plane.h"

/* The values of a texel. The first two are the normal's, brought from -1..1 to 0..1. */
enum { ORPLE_NORMAL_EAST, ORPLE_NORMAL_NORTH, ORPLE_SUNLIT, ORPLE_OPEN_SKY };

typedef struct {
  OrplePlane heights; /* NaN is a hole, which casts no shadow */
  OrpleVector scale;  /* in the world: of a column, a row, and a unit of height */
  OrpleVector sun;    /* towards it */
  gboolean has_shadows;
  const OrpleRaster *hollows; /* see orple_heights_hollows() */
} OrpleDaylight;

OrpleMipmap *orple_daylight_map (const OrpleDaylight *daylight, OrpleWorkshop shop, OrpleTeam *team,
                                 GError **error);
