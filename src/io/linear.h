/* Profiles in which values are proportional to light. */
#pragma once

#include "io/profile.h"

/* With the primaries of sRGB in place of any that span no colours. */
GBytes *orple_linear_profile_new (const OrplePrimaries *primaries, int channels);

/* Whether `profile`, which may be NULL, is one. If so, sets `primaries` unless that is NULL. */
gboolean orple_profile_is_linear (GBytes *profile, OrplePrimaries *primaries);
