/* Finds the points, or the stretches of line, that lie in a part of the map. One thread makes an
 * atlas; after that any may search it. */
#pragma once

#include "maps/features.h"

typedef struct OrpleAtlas OrpleAtlas;

/* The first member of a struct that holds the caller's own state. */
typedef struct OrpleFinder OrpleFinder;
struct OrpleFinder {
  /* A point is a stretch of one vertex. */
  void (*take) (const OrpleFinder *finder, OrpleLine stretch);
};

/* It borrows `features`. */
OrpleAtlas *orple_atlas_new (const OrpleFeatures *features);
void orple_atlas_free (OrpleAtlas *atlas);

/* Gives all that touches `bounds`, and a little that is near them. */
void orple_atlas_search (const OrpleAtlas *atlas, OrpleBounds bounds, const OrpleFinder *finder);
