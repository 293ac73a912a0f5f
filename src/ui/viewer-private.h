/* Shared by the files of the viewer. */
#pragma once

#include "ui/navigator.h"
#include "ui/patch-store.h"
#include "ui/viewer.h"

enum { ORPLE_MOST_STOPS = 10 };

/* It emits "updated" whenever its bar may have something new to show. */
struct _OrpleViewer {
  GtkWidget parent;
  OrpleSession *session;
  GSettings *settings;
  OrpleScreen *screen;
  OrpleNavigator navigator;
  OrplePatchStore store;
  GHashTable *layouts;

  gboolean fits;
  int band, frame;
  OrpleShownChannel channel;
  double exposure;
  gboolean finds_range;
  double wipe; /* from 0 at the left to 1 */
  gboolean is_wiping;
  OrplePoint dragged;

  gboolean is_busy;
  double progress; /* of work on a whole image, or 0 */
  char *message;
  OrpleHistogram histogram;
};

/* Call it after changing a field. */
void orple_viewer_refresh (OrpleViewer *viewer);
/* Screen pixels for one of the image's. */
double orple_viewer_zoom (const OrpleViewer *viewer);
/* The facts of what is viewed, if it has pixels; or NULL. */
const OrpleInfo *orple_viewer_info (const OrpleViewer *viewer);

/* viewer-draw.c: what lies over the picture. */
void orple_viewer_draw_overlay (OrpleViewer *viewer, GtkSnapshot *snapshot);
