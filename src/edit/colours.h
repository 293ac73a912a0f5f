/* Colours and ramps as the editor writes them. Reading the text gives back the same value. */
#pragma once

#include "graph/value.h"

/* The nearest colour that 8 bits a channel can give. */
OrpleColour orple_colour_to_codes (OrpleColour colour);
char *orple_colour_print (OrpleColour colour);
/* `stops` are OrpleStop. */
char *orple_ramp_print (const GArray *stops);
