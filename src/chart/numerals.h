/* Writes numbers as strokes, which need no font and can be saved as lines. */
#pragma once

#include "kernels/affine.h"
#include "maps/features.h"

/* Both pass over all but digits, points and minus signs. A digit is 1 high. */
double orple_numerals_width (const char *text);
/* Adds lines at the height `z`. `to_map` takes the middle of the text from 0, 0, with y up. */
void orple_numerals_write (OrpleFeatures *features, const char *text, OrpleAffine to_map, double z);
