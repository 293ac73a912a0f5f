/* Reads a file of points or lines in any format, told by its content. For any thread. */
#pragma once

#include "maps/features.h"
#include "maps/query.h"

/* A new reference. `identity`, if given, is set to one that only equal features have. */
OrpleFeatures *orple_features_load (const char *path, const OrpleQuery *query, GBytes **identity,
                                    GError **error);
/* "text", "GeoJSON" and so on; or NULL if the file cannot be one of points or lines. */
const char *orple_features_format (const char *path);
