/* Tiles of one raster in a temporary file that has no name and goes when it is closed. */
#pragma once

#include "engine/tile.h"

typedef struct {
  OrpleGrid grid;
  int fd;          /* -1 until it is opened */
  guint8 *present; /* a bit for each tile */
} OrpleSpill;

/* The caller locks round these. */
void orple_spill_init (OrpleSpill *spill, OrpleGrid grid);
void orple_spill_clear (OrpleSpill *spill);
gboolean orple_spill_open (OrpleSpill *spill, GError **error);
gboolean orple_spill_has (const OrpleSpill *spill, const OrpleTile *tile);
void orple_spill_mark (OrpleSpill *spill, const OrpleTile *tile);

/* These need no lock once the file is open. The tile is packed. */
gboolean orple_spill_write (const OrpleSpill *spill, const OrpleTile *tile, GError **error);
gboolean orple_spill_read (const OrpleSpill *spill, const OrpleTile *tile, GError **error);

/* A nameless temporary file, or -1; and the error for when one cannot be used. */
int orple_spill_file_new (GError **error);
gboolean orple_spill_fail (GError **error);
