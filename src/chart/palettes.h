/* Colours for heights. */
#pragma once

#include "graph/value.h"

/* In the order of ORPLE_PALETTE_CHOICES. The last is no choice. */
typedef enum {
  ORPLE_PALETTE_NATURAL,
  ORPLE_PALETTE_PALE,
  ORPLE_PALETTE_ALPINE,
  ORPLE_PALETTE_DESERT,
  ORPLE_PALETTE_NIGHT,
  ORPLE_PALETTE_GREY,
  ORPLE_PALETTE_SEA,
} OrplePalette;

#define ORPLE_PALETTE_CHOICES ORPLE_CHOICES ("natural", "pale", "alpine", "desert", "night", "grey")

/* Of OrpleStop, from low to high. Its corners are rounded, since the eye sees each as a band. */
GArray *orple_palette_stops (OrplePalette palette);
