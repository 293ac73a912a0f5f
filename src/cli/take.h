/* One frame of a render: its plan, and the files that it goes to. */
#pragma once

#include "cli/terminal.h"
#include "cli/workload.h"

typedef struct {
  char *path;
  OrpleExport *export;
} OrpleTarget;

typedef struct {
  const OrpleWorkload *work;
  const OrpleBatchItem *item; /* NULL outside a batch */
  int frame;
  OrplePlan *plan;
  GArray *targets;    /* of OrpleTarget, one for each -o that is not skipped */
  GPtrArray *rasters; /* what each of them renders */
} OrpleTake;

/* In this order, once the first three fields are set. Clear it whatever the outcome. `shop` is as
 * for orple_plan_new(). */
gboolean orple_take_plan (OrpleTake *take, const OrpleWorkshop *shop, GError **error);
gboolean orple_take_add_targets (OrpleTake *take, GError **error);
/* Files that were not committed stay as they were. */
void orple_take_clear (OrpleTake *take);
void orple_take_warn (const OrpleTake *take);
/* Once it is computed. They say that a result is not what was asked for, so --quiet keeps them. */
void orple_take_report_findings (const OrpleTake *take, OrpleProgressBar *bar);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleTake, orple_take_clear)
