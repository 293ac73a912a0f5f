/* A program with its source files opened and its sizes known, which gives rasters on request.
 *
 * Making a plan reads file headers, so keep it off a user interface's thread. Use a plan from one
 * thread at a time. Its rasters live as long as it does, or as a job that uses them. */
#pragma once

#include "engine/workshop.h"
#include "graph/program.h"
#include "plan/info.h"

typedef struct OrplePlan OrplePlan;

/* A node whose inputs do not suit it spoils only what depends on it. A node whose size depends on
 * pixels computes them now, in `shop`; if that is NULL it guesses, and the plan is only for
 * checking. */
OrplePlan *orple_plan_new (OrpleProgram *program, const OrpleWorkshop *shop);
void orple_plan_free (OrplePlan *plan);

const OrpleProgram *orple_plan_program (const OrplePlan *plan);
/* Every raster asked for so far. An owner's node is an index into the program's instances. */
const OrpleRasterSet *orple_plan_rasters (const OrplePlan *plan);

/* What is wrong with this node itself, or NULL. */
const GError *orple_plan_fault (const OrplePlan *plan, const OrpleInstance *instance);
/* What the user should know of it besides, a message to a line; or NULL. */
const char *orple_plan_warnings (const OrplePlan *plan, const OrpleInstance *instance);

/* Warnings that only computing brings to light, such as that of a solver which gave up. */
typedef struct {
  const OrpleInstance *instance;
  const char *text; /* a message to a line */
} OrpleFinding;

/* Of OrpleFinding: those of the procedures that have run so far. */
GArray *orple_plan_findings (const OrplePlan *plan);

/* Fails if the outlet is spoiled, or is not an image or pyramid that a node gives. */
const OrpleInfo *orple_plan_info (const OrplePlan *plan, const OrpleOutlet *outlet, GError **error);

/* `outlet` has an info. `band` is ignored for an image, and chooses the frame of a stack. */
const OrpleRaster *orple_plan_raster (OrplePlan *plan, const OrpleOutlet *outlet, int level,
                                      int band);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrplePlan, orple_plan_free)
