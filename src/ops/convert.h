/* Conversion between colour profiles. */
#pragma once

#include "engine/raster.h"

/* NULL if the profiles are alike. See io/profile.h. */
OrpleResource *orple_conversion_new (GBytes *from, GBytes *to);

/* The channels stay as they are. `conversion` may be NULL. */
const OrpleRaster *orple_convert (const OrpleRaster *image, OrpleResource *conversion);
/* The same for one straight colour, on any thread. */
void orple_convert_colour (const OrpleResource *conversion, float colour[3]);
