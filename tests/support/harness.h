/* Takes a test from the text of a graph to pixels. */
#pragma once

#include <string.h>

#include "engine/render.h"
#include "graph/library.h"
#include "graph/value.h"
#include "plan/plan.h"
#include "support/picture.h"

/* The seed is fixed unless --seed is given. */
void harness_init (int *argc, char ***argv);
/* Enters a new, empty folder, which is removed at exit. Call it before using files. */
void harness_enter_folder (void);
/* Folders are made as needed. */
void harness_write (const char *path, const char *text);

/* `nodes` are the lines under "nodes:". The graph has to link, but may have faults. */
OrplePlan *harness_plan (const char *nodes);
OrplePlan *harness_plan_graph (const OrpleGraph *graph);

/* The first output of the node called "out". */
const OrpleRaster *harness_raster (OrplePlan *plan, int level, int band);
Picture *harness_window (OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect);
Picture *harness_pixels (OrpleEngine *engine, const OrpleRaster *raster);
/* All of "out" at level 0, on a new engine. */
Picture *harness_render (const char *nodes);

/* The tiles computed by one kind of step, or by all if it is NULL. */
int64_t harness_count_tiles (const OrplePlan *plan, const char *step);

#define assert_contains(text, part) \
  G_STMT_START \
  { \
    if (strstr ((text), (part)) == NULL) \
      g_error ("%s: \"%s\" lacks \"%s\"", G_STRLOC, (text), (part)); \
  } \
  G_STMT_END
