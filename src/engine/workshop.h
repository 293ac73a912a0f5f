/* An engine, and someone who follows the work and may stop it. For one thread at a time. */
#pragma once

#include "engine/engine.h"

/* The first member of a struct that holds the caller's own state. */
typedef struct OrpleWatcher OrpleWatcher;
struct OrpleWatcher {
  /* Called many times a second, on the calling thread, with progress from 0 to 1; FALSE cancels. */
  gboolean (*proceed) (OrpleWatcher *watcher, double fraction);
};

typedef struct {
  OrpleEngine *engine;
  OrpleWatcher *watcher; /* or NULL */
  double start, span;    /* the part of the watcher's progress that this work is */
} OrpleWorkshop;

static inline OrpleWorkshop
orple_workshop (OrpleEngine *engine, OrpleWatcher *watcher)
{
  return (OrpleWorkshop){ engine, watcher, 0, 1 };
}

/* For the part of the work between two fractions of it. */
static inline OrpleWorkshop
orple_workshop_part (OrpleWorkshop shop, double from, double to)
{
  return (OrpleWorkshop){ shop.engine, shop.watcher, shop.start + from * shop.span,
                          (to - from) * shop.span };
}

/* Both fail if the watcher cancels. */
gboolean orple_workshop_proceed (OrpleWorkshop shop, double fraction, GError **error);
gboolean orple_workshop_await (OrpleWorkshop shop, OrpleJob *job, double fraction, GError **error);
