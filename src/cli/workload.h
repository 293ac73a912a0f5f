/* All that a command line asks to have rendered, and which share of it is this process's. */
#pragma once

#include "cli/batch.h"
#include "export/parts.h"

typedef enum { ORPLE_SPLIT_FRAMES, ORPLE_SPLIT_FILES, ORPLE_SPLIT_WINDOWS } OrpleSplit;

typedef struct {
  const OrpleCall *call;
  const OrpleGraph *graph;
  OrpleEngineOptions engine_options;
  OrpleExportOptions options;
  GArray *batch; /* of OrpleBatchItem, or NULL */
  gboolean is_quiet, skips_existing;

  OrpleSplit split;
  OrpleShard shard; /* zeros without --shard */
  int n_joined;     /* 0 without --join */
} OrpleWorkload;

/* Clear it whatever the outcome. */
gboolean orple_workload_read (OrpleWorkload *work, const OrpleCall *call, GError **error);
void orple_workload_clear (OrpleWorkload *work);

/* Whether an output is standard output. */
gboolean orple_workload_has_stream (const OrpleWorkload *work);

/* Indices for orple_workload_item(). Without a batch there is one, whose item is NULL. */
OrpleShare orple_workload_files (const OrpleWorkload *work);
const OrpleBatchItem *orple_workload_item (const OrpleWorkload *work, int64_t index);
/* Frame numbers. */
OrpleShare orple_workload_frames (const OrpleWorkload *work);

gboolean orple_workload_writes_parts (const OrpleWorkload *work);
/* Whether --skip-existing spares this output, or all those of a frame. */
gboolean orple_workload_skips_file (const OrpleWorkload *work, const char *path);
gboolean orple_workload_skips_frame (const OrpleWorkload *work, const OrpleBatchItem *item,
                                     int frame);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleWorkload, orple_workload_clear)
