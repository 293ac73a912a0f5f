/* What the TIFF reader and writer share. */
#pragma once

#include <pthread.h>
#include <tiffio.h>

#include "io/inks.h"
#include "io/pieces.h"
#include "io/tiff-samples.h"
#include "io/writer.h"

enum { ORPLE_TIFF_MESSAGE_BYTES = 200 };

/* libtiff on a descriptor, for reading, or on a draft, for writing. It must not move. */
typedef struct {
  TIFF *tiff;
  int fd;
  OrpleDraft *draft;
  int64_t position, size;
  gboolean is_truncated;
  GError *cause;                          /* from the draft */
  char message[ORPLE_TIFF_MESSAGE_BYTES]; /* libtiff's first error */
} OrpleTiff;

/* Set `fd` and `size`, or `draft`, first. Close it whatever the outcome; that leaves `fd` open. */
gboolean orple_tiff_open (OrpleTiff *handle, const char *mode);
void orple_tiff_close (OrpleTiff *handle);

typedef struct {
  OrpleReader reader;
  OrpleTiffSamples samples;
  OrpleInks *inks;   /* for CMYK, or NULL */
  OrplePlain *plain; /* if the samples can be read without libtiff */

  pthread_mutex_t lock;
  GQueue idle; /* of OrpleTiff: one for each thread that decodes tiles, or each plane of strips */
  int64_t n_read; /* pixels, since those were last closed */
} OrpleTiffReader;

gboolean orple_tiff_read_header (OrpleReader *reader, int fd, GError **error);
gboolean orple_tiff_read (OrpleReader *reader, const OrpleRows *rows, GError **error);
void orple_tiff_clear_reader (OrpleReader *reader);

typedef struct {
  OrpleWriter writer;
  OrpleTiff handle;
  OrpleSize block;     /* a strip or tile */
  guint8 *rows;        /* one row of blocks */
  OrplePieces *pieces; /* in place of `rows`, for deflate */
} OrpleTiffWriter;

extern const OrplePieceCoder orple_tiff_deflate_coder;

gboolean orple_tiff_start (OrpleWriter *writer, GError **error);
gboolean orple_tiff_write (OrpleWriter *writer, const OrpleRows *rows, GError **error);
gboolean orple_tiff_finish (OrpleWriter *writer, GError **error);
void orple_tiff_clear_writer (OrpleWriter *writer);
