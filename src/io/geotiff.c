#include "io/geotiff.h"

#include <string.h>

#include "io/ifd.h"
#include "maps/crs.h"
#include "maps/decimal.h"

enum {
  PIXEL_SCALE = 33550,
  TIE_POINTS = 33922,
  TRANSFORMATION = 34264,
  KEYS = 34735,
  KEY_NUMBERS = 34736,
  KEY_TEXTS = 34737,
  METADATA = 42112,
  NODATA = 42113,
};

enum { KEY_SHORTS = 4, RASTER_TYPE_KEY = 1025, PIXEL_IS_POINT = 2, MOST_TAG_BYTES = 1 << 20 };

/* Grey with a georeference is taken for heights, unless it has this item. */
#define PICTURE_ITEM "<Item name=\"ORPLE_CONTENT\">picture</Item>"

static gboolean
is_wanted (int tag)
{
  return tag == TIFFTAG_BITSPERSAMPLE || tag == TIFFTAG_SAMPLEFORMAT || tag == TIFFTAG_PHOTOMETRIC
         || tag == TIFFTAG_SAMPLESPERPIXEL || tag == PIXEL_SCALE || tag == TIE_POINTS
         || tag == TRANSFORMATION || (tag >= KEYS && tag <= KEY_TEXTS) || tag == METADATA
         || tag == NODATA;
}

static GArray *
read_tags (OrpleIfdSource source)
{
  GArray *tags = orple_ifd_new ();
  source.allowance = MOST_TAG_BYTES;
  const uint64_t first = orple_ifd_open (&source);
  if (first != 0)
    orple_ifd_read (tags, &source, first, is_wanted);
  return tags;
}

static GArray *
read_file_tags (const OrpleFile *file, int fd)
{
  return read_tags ((OrpleIfdSource){ .fd = fd, .size = file->stamp.size });
}

static const OrpleField *
find (const GArray *tags, int tag, TIFFDataType type, uint32_t fewest)
{
  const OrpleField *field = orple_ifd_find (tags, tag);
  return field != NULL && field->type == type && field->count >= fewest ? field : NULL;
}

static const char *
text_of (const GArray *tags, int tag)
{
  const OrpleField *field = find (tags, tag, TIFF_ASCII, 1);
  return field != NULL ? (const char *) field->value : "";
}

static const double *
doubles_of (const GArray *tags, int tag, uint32_t fewest)
{
  const OrpleField *field = find (tags, tag, TIFF_DOUBLE, fewest);
  return field != NULL ? (const double *) field->value : NULL;
}

static int
short_of (const GArray *tags, int tag, int otherwise)
{
  const OrpleField *field = find (tags, tag, TIFF_SHORT, 1);
  return field != NULL ? *(const uint16_t *) field->value : otherwise;
}

typedef struct {
  gboolean has_system;
  gboolean is_point; /* coordinates are those of the middles of pixels */
} Keys;

static Keys
read_keys (const GArray *tags)
{
  const OrpleField *field = find (tags, KEYS, TIFF_SHORT, KEY_SHORTS);
  Keys keys = { 0 };
  for (uint32_t i = KEY_SHORTS; field != NULL && i + KEY_SHORTS <= field->count; i += KEY_SHORTS) {
    const uint16_t *key = (const uint16_t *) field->value + i;
    keys.has_system |= key[0] > RASTER_TYPE_KEY;
    keys.is_point |= key[0] == RASTER_TYPE_KEY && key[3] == PIXEL_IS_POINT;
  }
  return keys;
}

static gboolean
is_placed (const GArray *tags)
{
  return doubles_of (tags, TIE_POINTS, 6) != NULL || doubles_of (tags, TRANSFORMATION, 16) != NULL;
}

static double
read_item (const GArray *tags, const char *role, double otherwise)
{
  g_autofree char *start = g_strdup_printf ("sample=\"0\" role=\"%s\">", role);
  const char *item = strstr (text_of (tags, METADATA), start);
  const double number = item != NULL ? g_ascii_strtod (item + strlen (start), NULL) : otherwise;
  return isfinite (number) ? number : otherwise;
}

/* Eight bits are a picture, such as a scanned map, unless a scale says otherwise. */
static gboolean
holds_heights (const GArray *tags)
{
  const gboolean is_bytes = short_of (tags, TIFFTAG_BITSPERSAMPLE, 1) <= 8
                            && short_of (tags, TIFFTAG_SAMPLEFORMAT, 0) != SAMPLEFORMAT_INT;
  return short_of (tags, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK) == PHOTOMETRIC_MINISBLACK
         && strstr (text_of (tags, METADATA), PICTURE_ITEM) == NULL
         && (read_item (tags, "scale", 0) != 0
             || (!is_bytes && (is_placed (tags) || *text_of (tags, NODATA) != '\0')));
}

/* The TIFF reader passes these on as they are. */
static gboolean
has_plain_samples (const GArray *tags)
{
  const int bits = short_of (tags, TIFFTAG_BITSPERSAMPLE, 1);
  const int format = short_of (tags, TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
  const int photometric = short_of (tags, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  return (photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_RGB)
         && (format == SAMPLEFORMAT_IEEEFP
               ? bits == 32
               : format == SAMPLEFORMAT_UINT && (bits == 8 || bits == 16));
}

gboolean
orple_geotiff_is_for_gdal (const OrpleFile *file, int fd)
{
  g_autoptr (GArray) tags = read_file_tags (file, fd);
  return holds_heights (tags)
         && (!has_plain_samples (tags) || short_of (tags, TIFFTAG_SAMPLESPERPIXEL, 1) > 1
             || (read_keys (tags).has_system && orple_cartographer (NULL) != NULL));
}

static OrpleGeo
read_geo (const GArray *tags)
{
  const double *step = doubles_of (tags, PIXEL_SCALE, 2);
  const double *tie = doubles_of (tags, TIE_POINTS, 6);
  const double *m = doubles_of (tags, TRANSFORMATION, 16);
  OrpleAffine a = { 0 };
  if (step != NULL && tie != NULL)
    a = (OrpleAffine){
      step[0], 0, tie[3] - tie[0] * step[0], 0, -step[1], tie[4] + tie[1] * step[1]
    };
  else if (m != NULL)
    a = (OrpleAffine){ m[0], m[1], m[3], m[4], m[5], m[7] };
  if (read_keys (tags).is_point)
    a = orple_affine_then ((OrpleAffine){ 1, 0, -0.5, 0, 1, -0.5 }, a);
  return orple_geo_of_corner (a);
}

static OrpleCrs
read_crs (const char *path)
{
  const OrpleCartographer *gdal = orple_cartographer (NULL);
  OrpleBandFacts facts = { 0 };
  OrpleDataset *dataset = gdal != NULL ? gdal->open_grid (path, &facts, NULL) : NULL;
  if (dataset != NULL)
    gdal->close_grid (dataset);
  return facts.geo.crs;
}

void
orple_geotiff_read (OrpleHeader *header, const OrpleFile *file, int fd)
{
  g_autoptr (GArray) tags = read_file_tags (file, fd);
  header->geo = read_geo (tags);
  header->is_turned = is_placed (tags) && !orple_geo_is_known (&header->geo);
  if (orple_geo_is_known (&header->geo)) {
    header->orientation = 1;
    header->geo.crs = read_keys (tags).has_system ? read_crs (file->path) : (OrpleCrs){ 0 };
  }
  if (!has_plain_samples (tags))
    return;

  const char *nodata = text_of (tags, NODATA);
  const gboolean is_marked = strstr (text_of (tags, METADATA), PICTURE_ITEM) != NULL;
  header->coding
    = (OrpleCoding){ .has_nodata = *nodata != '\0', .nodata = g_ascii_strtod (nodata, NULL) };
  header->is_data = holds_heights (tags) || (header->is_data && !is_marked);
  if (holds_heights (tags) || (is_placed (tags) && !is_marked && header->packing.channels < 3)) {
    header->coding.scale = read_item (tags, "scale", 1);
    header->coding.offset = read_item (tags, "offset", 0);
  }
}

/* Some versions of libtiff know some of these tags, each in its own way. */
static void
set_tag (TIFF *tiff, uint32_t tag, TIFFDataType type, uint32_t count, const void *value)
{
  static char name[] = "GeoTIFF";
  const TIFFFieldInfo info
    = { tag, TIFF_VARIABLE, TIFF_VARIABLE, type, FIELD_CUSTOM, TRUE, type != TIFF_ASCII, name };
  if (TIFFFindField (tiff, tag, TIFF_ANY) == NULL)
    TIFFMergeFieldInfo (tiff, &info, 1);
  if (TIFFFieldPassCount (TIFFFindField (tiff, tag, TIFF_ANY)))
    TIFFSetField (tiff, tag, count, value);
  else
    TIFFSetField (tiff, tag, value);
}

static void
set_text (TIFF *tiff, uint32_t tag, const GString *text)
{
  set_tag (tiff, tag, TIFF_ASCII, (uint32_t) text->len + 1, text->str);
}

/* The tags give the outer corner of the first pixel. */
static void
write_geo (TIFF *tiff, OrpleGeo geo)
{
  const double x = geo.x - geo.dx / 2;
  const double y = geo.y - geo.dy / 2;
  if (geo.dx > 0 && geo.dy < 0) {
    set_tag (tiff, PIXEL_SCALE, TIFF_DOUBLE, 3, (const double[]){ geo.dx, -geo.dy, 0 });
    set_tag (tiff, TIE_POINTS, TIFF_DOUBLE, 6, (const double[]){ 0, 0, 0, x, y, 0 });
  } else {
    set_tag (tiff, TRANSFORMATION, TIFF_DOUBLE, 16,
             (const double[16]){ geo.dx, 0, 0, x, 0, geo.dy, 0, y, [15] = 1 });
  }
}

/* GDAL knows the keys for any system, so they are copied from a file that it makes. */
static gboolean
write_crs (TIFF *tiff, OrpleCrs crs, GError **error)
{
  static const uint16_t wgs84[] = { 1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 1, 2048, 0, 1, 4326 };
  if (crs.wkt == orple_crs_wgs84 ().wkt) {
    set_tag (tiff, KEYS, TIFF_SHORT, G_N_ELEMENTS (wgs84), wgs84);
    return TRUE;
  }
  const OrpleCartographer *gdal = orple_cartographer (error);
  g_autoptr (GBytes) model = gdal != NULL ? gdal->make_geotiff (crs) : NULL;
  g_autoptr (GArray) tags = model != NULL ? read_tags ((OrpleIfdSource){
                              g_bytes_get_data (model, NULL), .size = g_bytes_get_size (model) })
                                          : orple_ifd_new ();
  for (int tag = KEYS; tag <= KEY_TEXTS; tag++) {
    const OrpleField *field = orple_ifd_find (tags, tag);
    if (field != NULL)
      set_tag (tiff, tag, field->type, field->count, field->value);
  }
  return gdal != NULL;
}

static void
write_coding (TIFF *tiff, const OrpleHeader *header)
{
  const OrpleCoding coding = header->coding;
  g_autoptr (GString) text = g_string_new (NULL);
  if (coding.has_nodata) {
    orple_append_double (text, coding.nodata);
    set_text (tiff, NODATA, g_string_ascii_down (text));
  }

  g_string_assign (text, "<GDALMetadata>");
  if (coding.scale != 0 && header->packing.depth != ORPLE_DEPTH_FLOAT) {
    g_autofree char *range = orple_header_print_range (header);
    g_string_append_printf (text, "<Item name=\"HEIGHT_RANGE\">%s</Item>", range);
    g_string_append (text, "<Item name=\"OFFSET\" sample=\"0\" role=\"offset\">");
    orple_append_double (text, coding.offset);
    g_string_append (text, "</Item><Item name=\"SCALE\" sample=\"0\" role=\"scale\">");
    orple_append_double (text, coding.scale);
    set_text (tiff, METADATA, g_string_append (text, "</Item></GDALMetadata>"));
  } else if (coding.scale == 0 && header->packing.channels < 3
             && orple_geo_is_known (&header->geo)) {
    set_text (tiff, METADATA, g_string_append (text, PICTURE_ITEM "</GDALMetadata>"));
  }
}

gboolean
orple_geotiff_write (TIFF *tiff, const OrpleHeader *header, GError **error)
{
  write_coding (tiff, header);
  if (!orple_geo_is_known (&header->geo))
    return TRUE;
  write_geo (tiff, header->geo);
  return header->geo.crs.wkt == NULL || write_crs (tiff, header->geo.crs, error);
}
