/* What `orple info` says of places on a map. `json` is NULL for text. */
#pragma once

#include "cli/json.h"
#include "io/format.h"

enum { ORPLE_INFO_COLUMN = 16 };

void orple_tell_georeference (const OrpleHeader *header, OrpleJson *json);
gboolean orple_tell_features (const char *path, OrpleJson *json, GError **error);
