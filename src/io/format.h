/* What each image format provides. See io/reader.h and io/writer.h for how they are used. */
#pragma once

#include "base/draft.h"
#include "base/rect.h"
#include "io/file.h"
#include "kernels/samples.h"

typedef struct OrpleFormat OrpleFormat;

/* An image as it is stored: before its orientation is applied. */
typedef struct {
  OrpleSize size;
  OrplePacking packing;
  GBytes *profile;  /* ICC, or NULL for sRGB */
  int orientation;  /* as in EXIF, 1 to 8 */
  gboolean is_data; /* heights or the like, not light */
  GBytes *exif;     /* a TIFF structure, as follows "Exif\0\0" in a JPEG; or NULL */

  /* Where a layer lies in its panorama, in pixels; and the panorama's size, or an empty one. */
  gboolean has_position;
  int64_t x, y;
  OrpleSize whole;
} OrpleHeader;

typedef struct {
  OrpleRect rect;
  guint8 *bytes;
  ptrdiff_t stride;
} OrpleRows;

/* A format's reader and writer are structs that start with these. */

typedef struct {
  const OrpleFormat *format;
  OrpleFile file;
  OrpleHeader header;
  gboolean is_sequential; /* these two as in engine/resource.h */
  OrpleSize block;
} OrpleReader;

typedef enum {
  ORPLE_COMPRESSION_NONE,
  ORPLE_COMPRESSION_LZW,
  ORPLE_COMPRESSION_DEFLATE
} OrpleCompression;

/* As the command line has them, NULL-terminated. */
extern const char *const orple_compression_names[];

typedef struct {
  int quality;                  /* JPEG: 1 to 100, or 0 for the default */
  OrpleCompression compression; /* TIFF */
  gboolean is_tiled;            /* TIFF and OpenEXR */
  gboolean is_half;             /* OpenEXR: store the floats in 16 bits */
} OrpleWriteOptions;

typedef struct {
  const OrpleFormat *format;
  OrpleDraft *draft; /* borrowed */
  OrpleHeader header;
  OrpleWriteOptions options;
} OrpleWriter;

struct OrpleFormat {
  const char *name;
  const char *const *suffixes; /* in lower case, NULL-terminated */
  OrpleDepth deepest;
  gboolean has_alpha;
  gboolean is_linear; /* written from premultiplied floats, which are linear light or data */
  gboolean is_srgb;   /* it has no room for a profile */
  int longest_side;

  gboolean (*recognise) (const guint8 *start); /* given ORPLE_MAGIC_BYTES */

  gsize reader_size;
  gboolean (*read_header) (OrpleReader *reader, int fd, GError **error);
  gboolean (*read) (OrpleReader *reader, const OrpleRows *rows, GError **error);
  void (*clear_reader) (OrpleReader *reader);

  gsize writer_size;
  gboolean (*start) (OrpleWriter *writer, GError **error);
  gboolean (*write) (OrpleWriter *writer, const OrpleRows *rows, GError **error);
  gboolean (*finish) (OrpleWriter *writer, GError **error);
  void (*clear_writer) (OrpleWriter *writer);
};

enum { ORPLE_MAGIC_BYTES = 12, ORPLE_DEFAULT_QUALITY = 92 };

extern const OrpleFormat orple_png_format, orple_jpeg_format, orple_tiff_format, orple_exr_format;

/* For standard output. */
extern const OrpleFormat orple_netpbm_format;

/* NULL if no format fits. */
const OrpleFormat *orple_format_of_content (const guint8 *start);
const OrpleFormat *orple_format_of_name (const char *path, GError **error);
/* "PNG, JPEG, TIFF, OpenEXR" */
char *orple_format_list (void);

static inline guint8 *
orple_rows_at (const OrpleRows *rows, int64_t y)
{
  return rows->bytes + y * rows->stride;
}
