/* Takes places from one coordinate system to another. Heights stay as they are. For any thread. */
#pragma once

#include "kernels/affine.h"
#include "maps/features.h"

/* In place. One that has no place in `to` becomes NaN. */
gboolean orple_spots_to_crs (OrpleSpot *spots, gsize n, OrpleCrs from, OrpleCrs to, GError **error);
/* Bounds that hold all of these. */
gboolean orple_bounds_to_crs (OrpleBounds *bounds, OrpleCrs from, OrpleCrs to, GError **error);

/* A new reference; to the same object if either system is unknown or they agree. */
OrpleFeatures *orple_features_in_crs (OrpleFeatures *features, OrpleCrs crs, GError **error);
