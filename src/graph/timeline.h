/* The frames that a graph's animation is meant to have. Any other can be rendered too. */
#pragma once

#include "graph/port.h"
#include "graph/tree.h"

typedef struct {
  int first, last;
  double rate; /* in frames a second */
} OrpleTimeline;

/* The keys under "timeline", in the order of the fields. */
extern const OrplePort orple_timeline_ports[];

/* `map` may be NULL. `path` is for messages. */
gboolean orple_timeline_read (OrpleTimeline *timeline, const OrpleTree *map, const char *path,
                              GError **error);

static inline int
orple_timeline_length (OrpleTimeline timeline)
{
  return timeline.last - timeline.first + 1;
}
