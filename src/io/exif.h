/* What Orple takes from EXIF data. */
#pragma once

#include <glib.h>

/* How an EXIF block starts in a JPEG. */
#define ORPLE_EXIF_MARK "Exif\0\0"
enum { ORPLE_EXIF_MARK_BYTES = 6, ORPLE_N_ORIENTATIONS = 8 };

/* 1 to 8; 1 if the block, which may lack the mark, does not say. */
int orple_exif_orientation (const guint8 *block, gsize length);
