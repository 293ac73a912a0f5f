/* Writes points or lines as text. */
#pragma once

#include "base/draft.h"
#include "maps/features.h"

typedef enum {
  ORPLE_STYLE_CSV, /* with a header; lines are numbered in the first column */
  ORPLE_STYLE_XYZ, /* bare numbers; lines have an empty row between them */
  ORPLE_STYLE_GMT, /* OGR/GMT, which alone holds the coordinate system */
} OrpleTextStyle;

gboolean orple_features_print (const OrpleFeatures *features, gboolean is_lines,
                               OrpleTextStyle style, OrpleDraft *draft, GError **error);
