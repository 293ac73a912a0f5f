/* What `orple render --stats` writes. */
#pragma once

#include "engine/engine.h"

/* How an engine was set up, and what it took. */
typedef struct {
  OrpleEngineOptions options;
  OrpleEngineUsage usage;
} OrpleEngineRecord;

/* Of many engines, the record keeps the one that took most, and the sum of what they spilled. */
void orple_engine_record_add (OrpleEngineRecord *record, OrpleEngine *engine);

/* `costs` are of OrpleCost, or NULL if nothing was rendered. */
char *orple_report_json (const GArray *costs, const OrpleEngineRecord *engine, double seconds);
void orple_report_print (const GArray *costs, const OrpleEngineRecord *engine, double seconds);
