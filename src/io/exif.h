/* EXIF data, on its way from a source to an output. What is damaged or too large is left out, so
 * nothing here fails, and a block always fits in a JPEG. */
#pragma once

#include "io/format.h"
#include "io/ifd.h"

/* How an EXIF block starts in a JPEG. */
#define ORPLE_EXIF_MARK "Exif\0\0"
enum { ORPLE_EXIF_MARK_BYTES = 6, ORPLE_N_ORIENTATIONS = 8 };

/* These set the header's `orientation` and `exif`. The block may lack the mark. */
void orple_exif_read_block (OrpleHeader *header, const guint8 *block, gsize length);
void orple_exif_read_tiff (OrpleHeader *header, int fd, int64_t size);

/* The header's `exif`, corrected for an upright image of the header's size; or NULL. */
GBytes *orple_exif_for_output (const OrpleHeader *header);

/* Adds the Exif and GPS directories to the start of a TIFF, which is in `out`. Returns the fields
 * that belong in its main directory. */
GArray *orple_exif_write_branches (GBytes *exif, GByteArray *out, gboolean is_big);
