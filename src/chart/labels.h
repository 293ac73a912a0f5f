/* Writes the heights of lines along them. */
#pragma once

#include "engine/workshop.h"
#include "maps/features.h"

typedef struct {
  OrpleGeo geo; /* of the image that they are for, whose pixels the rest counts in */
  OrpleSize size;
  double height;  /* of a digit */
  double spacing; /* between labels of one height */
} OrpleLabelling;

/* The strokes of the labels. Each lies on a straight stretch, the right way up, within the image
 * and clear of the others. */
OrpleFeatures *orple_label_lines (const OrpleFeatures *lines, OrpleLabelling labelling,
                                  OrpleWorkshop shop, GError **error);
