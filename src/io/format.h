/* What each image format provides. See io/reader.h and io/writer.h for how they are used. */
#pragma once

#include "base/draft.h"
#include "base/rect.h"
#include "io/file.h"
#include "kernels/samples.h"
#include "maps/geo.h"

typedef struct OrpleFormat OrpleFormat;

/* What the samples of a grid stand for. All zeros for a plain picture. */
typedef struct {
  double scale, offset; /* a code or float times `scale`, plus `offset`, is its height */
  gboolean has_nodata;
  double nodata; /* the code or float for it, which may be NaN */
  double white;  /* if floats are read in place of unsigned codes, the largest of those; or 0 */
} OrpleCoding;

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

  OrpleGeo geo;
  gboolean is_turned; /* it has a georeference that `geo` cannot hold */
  OrpleCoding coding;
  int n_bands; /* of a grid, of which only the first is read; or 0 */
} OrpleHeader;

typedef struct {
  OrpleRect rect;
  guint8 *bytes;
  ptrdiff_t stride;
} OrpleRows;

typedef struct OrplePlain OrplePlain; /* see io/plain.h */

/* A format's reader and writer are structs that start with these. */

typedef struct {
  const OrpleFormat *format;
  OrpleFile file;
  OrpleHeader header;
  gboolean is_sequential; /* these two as in engine/resource.h */
  OrpleSize block;
  const OrplePlain *plain; /* if reading is mere copying */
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
  int threads;                  /* PNG and TIFF: how many may deflate, or 0 for one */
} OrpleWriteOptions;

typedef struct {
  const OrpleFormat *format;
  OrpleDraft *draft; /* borrowed */
  OrpleHeader header;
  OrpleWriteOptions options;
} OrpleWriter;

typedef enum {
  ORPLE_HOLDS_PICTURES, /* and heights too */
  ORPLE_HOLDS_HEIGHTS,
  ORPLE_HOLDS_RECORDS, /* points, lines or a table; it has neither reader nor writer here */
} OrpleContent;

/* `recognise`, `finish` and `clear_writer` may be NULL; so is `start`, if it is only read. */
struct OrpleFormat {
  const char *name;
  const char *const *suffixes; /* in lower case, NULL-terminated */
  OrpleContent content;
  gboolean has_prj; /* its coordinate system goes into a file beside it */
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

extern const OrpleFormat orple_ascii_grid_format, orple_geotiff_grid_format, orple_srtm_format,
  orple_usgs_dem_format;
extern const OrpleFormat orple_csv_format, orple_xyz_format, orple_gmt_format, orple_geojson_format,
  orple_geopackage_format, orple_shapefile_format;

/* For standard output. */
extern const OrpleFormat orple_netpbm_format;

/* NULL if no format fits. */
const OrpleFormat *orple_format_of_content (const guint8 *start);
/* Among those that are read as images. */
const OrpleFormat *orple_format_of_suffix (const char *path);
/* Among those that are written. */
const OrpleFormat *orple_format_of_name (const char *path, GError **error);
/* "PNG, JPEG, TIFF" and so on: those that are read as images. */
char *orple_format_list (void);

/* "120 845.5": the heights that a header's least and largest codes stand for. */
char *orple_header_print_range (const OrpleHeader *header);

/* Of an integer depth. */
static inline double
orple_largest_code (OrpleDepth depth)
{
  return depth == ORPLE_DEPTH_8 ? UINT8_MAX : UINT16_MAX;
}

/* The sample that is white if the file is taken for a picture. */
static inline double
orple_header_white (const OrpleHeader *header)
{
  return header->packing.depth != ORPLE_DEPTH_FLOAT ? orple_largest_code (header->packing.depth)
                                                    : fmax (header->coding.white, 1);
}

static inline guint8 *
orple_rows_at (const OrpleRows *rows, int64_t y)
{
  return rows->bytes + y * rows->stride;
}
