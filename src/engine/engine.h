/* Computes tiles of rasters on a pool of threads, and keeps them within a budget.
 *
 * Every function may be called from any thread. The pixels never depend on the options. */
#pragma once

#include "engine/options.h"
#include "engine/store.h"

typedef struct OrpleEngine OrpleEngine;
typedef struct OrpleJob OrpleJob;

typedef struct {
  gsize peak_bytes;
  gsize spilled_bytes;
} OrpleEngineUsage;

OrpleEngine *orple_engine_new (OrpleEngineOptions options);
/* Every job has to be freed first. It waits for tiles that are being computed. */
void orple_engine_free (OrpleEngine *engine);

/* With the defaults filled in. */
OrpleEngineOptions orple_engine_options (const OrpleEngine *engine);
OrpleEngineUsage orple_engine_usage (OrpleEngine *engine);

/* Keeps a result under its identity for a while. Recalling gives a new reference, or NULL. */
void orple_engine_remember (OrpleEngine *engine, GBytes *identity, OrpleStore *store);
OrpleStore *orple_engine_recall (OrpleEngine *engine, GBytes *identity);
/* Says that these rasters have been read, and that their files will not be needed again soon. */
void orple_engine_move_on (OrpleEngine *engine, const OrpleRaster *const *rasters, int n);

/* Drops the idle tiles that these rasters cannot use, as between the frames of a sequence. */
void orple_engine_keep_only (OrpleEngine *engine, const OrpleRaster *const *rasters, int n);
/* The same for an engine that others use too: drops only those of animated rasters. */
void orple_engine_drop_animated (OrpleEngine *engine);

typedef enum {
  ORPLE_JOB_KEEP,      /* its tiles stay in the cache */
  ORPLE_JOB_READ_ONCE, /* those that only it needs do not */
} OrpleJobKind;

/* Starts on `rect`, which lies within the raster; see orple_prepare() first. Jobs are taken up in
 * the order given. A job's tiles stay in memory until it is freed, so keep jobs small. */
OrpleJob *orple_job_new (OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect,
                         OrpleJobKind kind);
/* Cancels whatever only this job was waiting for, and returns at once. */
void orple_job_free (OrpleJob *job);

/* Whether the job has ended, after waiting up to `microseconds` for that. */
gboolean orple_job_wait (OrpleJob *job, int64_t microseconds);
/* Waits for the job, then copies its pixels. `out` covers its rectangle or a part of it. */
gboolean orple_job_read (OrpleJob *job, const OrpleView *out, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleEngine, orple_engine_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleJob, orple_job_free)
