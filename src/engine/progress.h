/* How far a render has come. Most of a pyramid is computed before its first row can be written,
 * so this counts tasks, not rows. */
#pragma once

#include "engine/engine.h"

typedef struct OrpleProgress OrpleProgress;

OrpleProgress *orple_progress_new (const OrpleEngine *engine, const OrpleRaster *raster,
                                   OrpleRect rect);
void orple_progress_free (OrpleProgress *progress);

/* 0 to 1, and never falling. Tiles that were cached make it end below 1. */
double orple_progress_fraction (const OrpleProgress *progress);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleProgress, orple_progress_free)
