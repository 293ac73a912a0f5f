/* Shared by the files of this folder. */
#pragma once

#include "plan/node.h"
#include "plan/plan.h"

struct OrpleNode {
  OrplePlan *plan;
  const OrpleInstance *instance;
  OrpleInfo *inputs;     /* by port; of no channels where nothing is plugged in */
  OrpleInfo *outputs;    /* by port */
  const char *size_port; /* the input that the first output has its size from */
  GError *fault;
  const GError *spoiled_by; /* its own fault, or one upstream */
  char *warnings;
  GPtrArray *resources;
  OrpleFrame *frames;
  GHashTable *rasters; /* by output, level and band */
  GHashTable *notes;   /* by level */
};

struct OrplePlan {
  OrpleProgram *program;
  OrpleRasterSet *rasters;
  OrpleNode *nodes; /* by the index of the instance */
  GArray *conversions;
  GHashTable *surveys;       /* by identity */
  const OrpleWorkshop *shop; /* while it is being made */
};

/* Builds a raster once, and remembers it. */
const OrpleRaster *orple_plan_build (OrpleNode *node, int output, int level, int band);
/* NULL if there is nothing to convert. */
OrpleResource *orple_plan_conversion (OrplePlan *plan, const OrpleInfo *from, const OrpleInfo *to);

/* For a node type that has `map_row`. */
const OrpleRaster *orple_map_build (OrpleNode *node, const OrpleRequest *request);
