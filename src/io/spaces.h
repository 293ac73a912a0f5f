/* The profiles that a graph can name. */
#pragma once

#include <glib.h>

typedef enum {
  ORPLE_SPACE_SRGB,
  ORPLE_SPACE_LINEAR,
  ORPLE_SPACE_DISPLAY_P3,
  ORPLE_SPACE_ADOBE_RGB,
  ORPLE_SPACE_PROPHOTO,
  ORPLE_SPACE_REC2020,
  ORPLE_SPACE_LINEAR_REC2020,
  ORPLE_N_SPACES,
} OrpleSpace;

/* It lasts as long as the program, and is NULL for sRGB. Any thread may ask. */
GBytes *orple_space_profile (OrpleSpace space);

/* An RGB profile that colours can be converted to. */
GBytes *orple_profile_read (const char *path, GError **error);
