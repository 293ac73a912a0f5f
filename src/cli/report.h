/* What `orple render --stats` writes. */
#pragma once

#include "engine/engine.h"
#include "plan/plan.h"

char *orple_report_json (const OrplePlan *plan, OrpleEngine *engine, double seconds);
void orple_report_print (const OrplePlan *plan, OrpleEngine *engine, double seconds);
