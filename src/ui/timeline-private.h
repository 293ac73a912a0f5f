/* Shared by the files of the timeline. */
#pragma once

#include "ui/player.h"
#include "ui/timeline.h"

enum { ORPLE_NO_KEY = -1 };

struct _OrpleRuler {
  GtkWidget parent;
  OrplePlayer player;
  GHashTable *layouts;
  GArray *keys; /* of int: the frames of those that it shows, rising */
  int held;     /* the frame of the key that is being dragged, or ORPLE_NO_KEY */
  int target;   /* where that would go */
};

/* timeline-draw.c */
double orple_ruler_x (OrpleRuler *ruler, double frame);
int orple_ruler_frame_at (OrpleRuler *ruler, double x);
/* Or ORPLE_NO_KEY. */
int orple_ruler_key_at (OrpleRuler *ruler, double x, double y);
void orple_ruler_draw (GtkWidget *widget, GtkSnapshot *snapshot);
