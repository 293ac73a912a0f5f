/* The directories of tagged fields that TIFF and EXIF are made of. libtiff and libexif each pass on
 * only the tags that they know, and neither can read what the other holds. */
#pragma once

#include <glib.h>
#include <stdint.h>

enum { ORPLE_FIELD_TEXT = 2, ORPLE_FIELD_SHORT = 3, ORPLE_FIELD_LONG = 4 };
enum { ORPLE_MOST_FIELDS = 256, ORPLE_IFD_HEADER_BYTES = 8 };

typedef struct {
  uint16_t tag, type;
  uint32_t count;
  guint8 *value; /* owned; in the machine's byte order, with a 0 after it */
} OrpleField;

/* A TIFF structure: in `bytes`, or in `fd` if that is NULL. */
typedef struct {
  const guint8 *bytes;
  int fd;
  uint64_t size;
  uint64_t allowance; /* bytes of long values that may still be read */
  gboolean is_swapped, is_big;
} OrpleIfdSource;

/* Reads the header. Returns the offset of the first directory, or 0. */
uint64_t orple_ifd_open (OrpleIfdSource *source);

/* A directory is a GArray of OrpleField, in order of tag. */
GArray *orple_ifd_new (void);
/* Adds the fields that are wanted and sound, and skips the rest. */
void orple_ifd_read (GArray *ifd, OrpleIfdSource *source, uint64_t offset,
                     gboolean (*is_wanted) (int tag));

const OrpleField *orple_ifd_find (const GArray *ifd, int tag);
/* 0 unless the field is one unsigned integer or offset. */
uint64_t orple_ifd_number (const GArray *ifd, int tag);
void orple_ifd_set_number (GArray *ifd, int tag, int type, uint32_t number);
void orple_ifd_remove (GArray *ifd, int tag);

/* Adds to a structure in the machine's byte order that starts where `out` does. Returns the
 * directory's offset. */
uint32_t orple_ifd_write (const GArray *ifd, GByteArray *out, gboolean is_big);
/* Fills in the first ORPLE_IFD_HEADER_BYTES of `out`. */
void orple_ifd_write_header (GByteArray *out, uint32_t first);
