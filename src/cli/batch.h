/* The files of --batch, and the names of their outputs. */
#pragma once

#include "cli/cli.h"
#include "export/numbering.h"

#define ORPLE_NAME_MARK "{name}"

typedef struct {
  char *path;
  char *name; /* what ORPLE_NAME_MARK stands for */
} OrpleBatchItem;

/* Of OrpleBatchItem, in an order that is the same on every machine. Fails if two outputs would
 * have one name, or one would replace or join the inputs. */
GArray *orple_batch_new (const OrpleCall *call, const OrpleGraph *graph, OrpleFrames frames,
                         GError **error);

/* The FILE of "[OUTPUT=]FILE". */
const char *orple_output_pattern (const char *argument);
/* `item` is NULL outside a batch. */
char *orple_output_path (const char *pattern, const OrpleBatchItem *item, OrpleFrames frames,
                         int frame);
