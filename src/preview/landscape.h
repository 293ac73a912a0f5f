/* One level of a grey image as heights, ready for the 3-D view. Immutable and reference counted,
 * for any thread. */
#pragma once

#include "chart/camera.h"
#include "edit/box.h"
#include "engine/view.h"

enum { ORPLE_LANDSCAPE_SIDE = 2049, ORPLE_SURFACE_CHANNELS = 4 };

typedef struct {
  OrpleLand land;
  int level;
  int width, height;
  /* For each node, as a share of the range from the lowest height to the highest: its height, and
   * how much that rises to the next column and row of level 0. Then 1, or 0 in a hole. */
  float *surface;

  /* A part of a picture is a land of its own, whose level 0 is the level that it was taken from. */
  gboolean is_part;
  OrplePoint first; /* where its first node lies in the viewer's world */
  double pitch;     /* of its nodes there */
} OrpleLandscape;

/* `grey` is all of that level, with alpha or without. Its range is put into `land`. */
OrpleLandscape *orple_landscape_new (const OrpleView *grey, OrpleLand land, int level);
OrpleLandscape *orple_landscape_ref (OrpleLandscape *landscape);
void orple_landscape_unref (OrpleLandscape *landscape);

/* At shares of its width and height. A hole counts as lowest. */
double orple_landscape_height (const OrpleLandscape *landscape, double across, double down);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleLandscape, orple_landscape_unref)
