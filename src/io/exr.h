/* What the OpenEXR reader and writer share. */
#pragma once

#include <openexr.h>

#include "io/exr-channels.h"
#include "io/writer.h"

/* A text attribute, and its value in a file that holds no picture. */
#define ORPLE_EXR_SPACE "colorInteropID"
#define ORPLE_EXR_DATA "data"

typedef struct {
  OrpleReader reader;
  exr_context_t context; /* shared by all threads; it holds no descriptor */
  OrpleExrChannels channels;
  gboolean is_tiled;
  OrpleRect data, display; /* the two windows, in the file's coordinates */
  OrpleSize chunk;
} OrpleExrReader;

gboolean orple_exr_read_header (OrpleReader *reader, int fd, GError **error);
gboolean orple_exr_read (OrpleReader *reader, const OrpleRows *rows, GError **error);
void orple_exr_clear_reader (OrpleReader *reader);

typedef struct {
  OrpleWriter writer;
  exr_context_t context;
  exr_encode_pipeline_t encoder;
  OrpleSize chunk;
  guint8 *rows;  /* one row of chunks */
  GError *cause; /* from the draft */
} OrpleExrWriter;

gboolean orple_exr_start (OrpleWriter *writer, GError **error);
gboolean orple_exr_write (OrpleWriter *writer, const OrpleRows *rows, GError **error);
gboolean orple_exr_finish (OrpleWriter *writer, GError **error);
void orple_exr_clear_writer (OrpleWriter *writer);
