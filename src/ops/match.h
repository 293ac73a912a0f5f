/* Matches the frames of a stack with each other, holding only a few of them at a time. */
#pragma once

#include "engine/workshop.h"
#include "kernels/align.h"

typedef struct OrpleMatcher OrpleMatcher;

/* The level at which frames of this size are matched. */
int orple_match_level (OrpleSize size);

OrpleMatcher *orple_matcher_new (OrpleMotion motion);
void orple_matcher_free (OrpleMatcher *matcher);

/* The images are of one size, and the map is between their pixels. The engine remembers it. */
gboolean orple_matcher_match (OrpleMatcher *matcher, OrpleWorkshop shop, const OrpleRaster *fixed,
                              const OrpleRaster *moving, OrpleMatch *match, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleMatcher, orple_matcher_free)
