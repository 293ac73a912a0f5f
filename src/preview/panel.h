/* What the viewer lays out in its world: an image, one band, or every band of a pyramid.
 * A unit of the world is a pixel of level 0. */
#pragma once

#include "plan/plan.h"
#include "preview/patch.h"

enum { ORPLE_ALL_BANDS = -1, ORPLE_PATCH_SIDE = 256 };

typedef struct {
  int side;       /* of the wipe */
  int band;       /* or ORPLE_ALL_BANDS for an image */
  OrpleBox box;   /* in the world */
  double unit;    /* the size there of one of its own pixels */
  OrpleSize size; /* in those */
  int frame;      /* of a stack */
  OrpleTone tone;
  uint64_t look; /* its place and tone */
  uint64_t content;
  int channels;
  OrpleGeo geo; /* unknown unless it is a plain image */
  gboolean is_table;
  gboolean is_land;    /* grey and alone, so that it can be shown in 3-D */
  gboolean is_heights; /* data that lies far outside the range from 0 to 1 */

  /* Only for the thread that has the plan. */
  const OrpleOutlet *outlet;
  const OrpleInfo *info;
} OrplePanel;

/* Adds the panels of an outlet. `band` matters only for a pyramid, and `frame` for a stack. */
void orple_panels_add (GArray *panels, const OrpleOutlet *outlet, const OrpleInfo *info, int band,
                       int frame, int side);
/* Sets the tone, and the content that follows from it. */
void orple_panel_set_tone (OrplePanel *panel, OrplePlan *plan, OrpleTone tone);

/* The coarsest level that still has a pixel for each of the screen's. */
int orple_level_for_zoom (double zoom);
/* The same, of those that a panel has. */
int orple_panel_level (const OrplePanel *panel, double zoom, gboolean magnifies);
/* The finest level at which it is at most `side` pixels a side. */
int orple_panel_level_within (const OrplePanel *panel, int side);
const OrpleRaster *orple_panel_raster (const OrplePanel *panel, OrplePlan *plan, int level);

/* The pixels of a level that lie in a part of the world; empty if none do. */
OrpleRect orple_panel_rect (const OrplePanel *panel, int level, OrpleBox box);
/* Says where in the world a patch of these pixels lies. */
void orple_panel_place (const OrplePanel *panel, int level, OrplePatch *patch);
