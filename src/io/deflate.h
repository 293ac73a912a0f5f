/* Deflate, one buffer at a time. Use a deflater from one thread at a time.
 *
 * ISA-L is two to four times as fast as libdeflate at its fastest, and all but as good on
 * photographs, which have few repeats to find. On flat graphics its output is half as large again.
 */
#pragma once

#include <glib.h>

typedef struct OrpleDeflater OrpleDeflater;

typedef enum {
  ORPLE_EFFORT_QUICK = 0,  /* ISA-L */
  ORPLE_EFFORT_MEDIUM = 4, /* these are libdeflate's levels */
  ORPLE_EFFORT_THOROUGH = 7
} OrpleEffort;

/* It belongs to the deflater, and lasts until that is next used. */
typedef struct {
  const guint8 *bytes;
  gsize length;
} OrpleDeflated;

/* For up to `longest` bytes at a time. */
OrpleDeflater *orple_deflater_new (gsize longest);
void orple_deflater_free (OrpleDeflater *deflater);

/* A whole zlib stream. */
OrpleDeflated orple_deflate_whole (OrpleDeflater *deflater, OrpleEffort effort, const guint8 *bytes,
                                   gsize length);
/* Bare blocks, none marked as the last, that end on a byte. Such parts can be put end to end. */
OrpleDeflated orple_deflate_part (OrpleDeflater *deflater, OrpleEffort effort, const guint8 *bytes,
                                  gsize length);
