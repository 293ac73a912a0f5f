/* How an engine uses the machine. The pixels never depend on it. */
#pragma once

#include "engine/raster.h"

/* A field that is 0 gets a default. */
typedef struct {
  int threads;
  gsize memory;               /* for tiles; see orple_cache_is_full() for when it is exceeded */
  gsize store_memory;         /* the result of a procedure goes to a file if it is larger */
  gboolean is_for_one_render; /* so nothing is kept for later */
  OrpleSize tile;
  gboolean measures_time;
  /* Idle threads touch up to this much memory ahead of need, so that a job does not wait for the
   * system to clear it. */
  gsize reserve;
} OrpleEngineOptions;

/* Fills in defaults that suit the machine, container limits included. */
OrpleEngineOptions orple_options_complete (OrpleEngineOptions options);
/* The same, for an engine that will look at the frames of a stack one at a time. */
OrpleEngineOptions orple_options_for_planning (OrpleEngineOptions options);
/* The same, for an engine that will render these rasters once and nothing else. */
OrpleEngineOptions orple_options_for_one_render (OrpleEngineOptions options,
                                                 const OrpleRaster *const *rasters, int n);
/* The same, for one that will go on to render others like them, and keep what those share. */
OrpleEngineOptions orple_options_for_sequence (OrpleEngineOptions options,
                                               const OrpleRaster *const *rasters, int n);

/* In bytes: the least of the machine's memory and the limits on this process. */
guint64 orple_usable_memory (void);
