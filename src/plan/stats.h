/* What a plan's rasters have cost, by node and level. */
#pragma once

#include "plan/plan.h"

typedef struct {
  const OrpleInstance *instance; /* NULL for work after the last node, such as packing for a file */
  int level;                     /* 0 is the node's own size */
  const char *step;              /* the operation */
  int64_t tiles, hits, nanoseconds;
} OrpleCost;

/* Of OrpleCost, in the order of the program, then by level and step. Work that two nodes share
 * is listed under the first that asked for it. */
GArray *orple_plan_costs (const OrplePlan *plan);

/* The sums over the plans of many frames. It starts as zeros. */
typedef struct {
  GArray *costs;         /* as above */
  GHashTable *instances; /* by name */
  GPtrArray *programs;   /* that hold them */
} OrpleTally;

void orple_tally_add (OrpleTally *tally, const OrplePlan *plan);
void orple_tally_clear (OrpleTally *tally);
