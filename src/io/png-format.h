/* What the PNG reader and writer share. libpng reports errors by longjmp. */
#pragma once

#include <png.h>

#include "io/pieces.h"
#include "io/writer.h"

enum { ORPLE_PNG_MESSAGE_BYTES = 200 };

/* libpng's handlers. Its error pointer is to ORPLE_PNG_MESSAGE_BYTES for the message. */
void orple_png_on_error (png_structp png, png_const_charp message);
void orple_png_on_warning (png_structp png, png_const_charp message);

typedef struct {
  png_structp png;
  png_infop info;
  int fd;
  int64_t offset;
  gboolean is_truncated;
  char message[ORPLE_PNG_MESSAGE_BYTES];
} OrplePngDecoder;

/* An interlaced file is seven small images in a row. A decoder for each lets it be read from the
 * top down, in the memory of one row. */
typedef struct {
  OrpleReader reader;
  gboolean is_interlaced;
  int n_decoders; /* 0 while the file is closed */
  OrplePngDecoder decoders[PNG_INTERLACE_ADAM7_PASSES];
  guint8 *row;
} OrplePngReader;

gboolean orple_png_read_header (OrpleReader *reader, int fd, GError **error);
gboolean orple_png_read (OrpleReader *reader, const OrpleRows *rows, GError **error);
void orple_png_clear_reader (OrpleReader *reader);

typedef struct {
  OrpleWriter writer;
  png_structp png;
  png_infop info;
  GError *cause; /* from the draft */
  char message[ORPLE_PNG_MESSAGE_BYTES];
  OrplePieces *pieces;
  uint32_t checksum; /* Adler-32, of the filtered rows so far */
} OrplePngWriter;

gboolean orple_png_start (OrpleWriter *writer, GError **error);
gboolean orple_png_write (OrpleWriter *writer, const OrpleRows *rows, GError **error);
gboolean orple_png_finish (OrpleWriter *writer, GError **error);
void orple_png_clear_writer (OrpleWriter *writer);
