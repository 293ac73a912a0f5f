#include "preview/pace.h"

/* The first frame at a level also computes what stands still, so one late frame says little. */
enum { LATE_IN_A_ROW = 2, EARLY_IN_A_ROW = 8, MOST_COARSER = 3 };

/* A finer level has four times the pixels, but part of the time does not depend on those. */
#define COST_OF_FINER 3.2

void
orple_pace_learn (OrplePace *pace, double seconds)
{
  if (seconds > pace->deadline)
    pace->trend = MAX (pace->trend, 0) + 1;
  else
    pace->trend = seconds * COST_OF_FINER < pace->deadline ? MIN (pace->trend, 0) - 1 : 0;

  if (pace->trend >= LATE_IN_A_ROW || pace->trend <= -EARLY_IN_A_ROW) {
    pace->coarser = CLAMP (pace->coarser + (pace->trend > 0 ? 1 : -1), 0, MOST_COARSER);
    pace->trend = 0;
  }
}
