/* One image that many processes render, each a band of its rows, and that one more joins.
 *
 * A part holds the rows as they would have gone to the encoder. The join is the same export with
 * its rows read from the parts, so it writes the same bytes as one that computed them. */
#pragma once

#include "export/export.h"

enum { ORPLE_MAX_SHARDS = 100000 };

/* One of `count` even shares of some work. `index` counts from 1. */
typedef struct {
  int index, count;
} OrpleShard;

typedef struct {
  int64_t first, end;
} OrpleShare;

/* Which of `total` things in a row are the shard's. */
static inline OrpleShare
orple_shard_share (OrpleShard shard, int64_t total)
{
  return (OrpleShare){ total * (shard.index - 1) / shard.count, total * shard.index / shard.count };
}

/* Each takes a new export, and the fingerprint of its job: see export/fingerprint.h. */

/* Makes it write "PATH.2-of-8.part" in place of its own files. */
gboolean orple_export_as_part (OrpleExport *export, OrpleShard shard, OrpleKey job, GError **error);
/* After that: whether the part is there already, whole and from this job. */
gboolean orple_export_part_exists (const OrpleExport *export);

/* Makes it read its rows from parts. Fails unless all are there, whole and from this job. */
gboolean orple_export_from_parts (OrpleExport *export, int count, OrpleKey job, GError **error);
void orple_parts_delete (const char *path, int count);
