/* A quick conversion between two profiles that are each three curves and a matrix, as those of
 * cameras and screens mostly are. It gives what lcms2 does, to a few parts in a million. */
#pragma once

#include <glib.h>
#include <lcms2.h>

typedef struct OrpleShaper OrpleShaper;

/* NULL if a profile is of another kind. Free it with g_free(). */
OrpleShaper *orple_shaper_new (cmsHPROFILE from, cmsHPROFILE to);
/* Rows of red, green and blue. Those of `out` may be one and the same, and then get green. */
void orple_shaper_apply (const OrpleShaper *shaper, const float *const in[3], float *const out[3],
                         int n);
