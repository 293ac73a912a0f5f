/* Pixels that lie in a file just as they do in memory, in strips of whole rows. */
#pragma once

#include "io/format.h"

struct OrplePlain {
  OrplePacking packing;
  gboolean is_swapped; /* its byte order is not the machine's */
  int64_t width;
  int64_t strip_rows;
  int64_t strip_offsets[];
};

/* Fills `n` parts that lie side by side, from left to right. Safe on any thread. */
gboolean orple_plain_read (const OrplePlain *plain, const OrpleFile *file, const OrpleRows *parts,
                           int n, GError **error);
