/* Chooses the level at which the frames of an animation keep their deadline. */
#pragma once

#include <glib.h>

typedef struct {
  double deadline; /* in seconds; 0 unless it is playing */
  gint64 start;    /* of the work on this frame */
  int coarser;     /* levels above the one that suits the screen */
  int trend;       /* frames in a row that were late, or below 0 that had much time to spare */
} OrplePace;

/* Once a frame is painted. */
void orple_pace_learn (OrplePace *pace, double seconds);
