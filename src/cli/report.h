/* What `orple render --stats` writes. */
#pragma once

#include "engine/engine.h"

/* `costs` are of OrpleCost. */
char *orple_report_json (const GArray *costs, OrpleEngine *engine, double seconds);
void orple_report_print (const GArray *costs, OrpleEngine *engine, double seconds);
