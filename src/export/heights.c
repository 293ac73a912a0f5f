/* Grids go to a file as one band: of floats with nodata, or of codes that span a stated range. */
#include <inttypes.h>

#include "export/export-private.h"
#include "io/writer.h"
#include "maps/decimal.h"
#include "ops/nodata.h"
#include "ops/packing.h"
#include "ops/warp.h"

typedef struct {
  OrpleSink sink;
  OrpleRange fixed;
  float lowest, highest;
  int64_t n_blank, n_outside;
} Census;

static gboolean
count (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  Census *census = (Census *) sink;
  const float low = (float) census->fixed.low;
  const float high = (float) census->fixed.high;
  for (int64_t y = 0; y < strip->rect.height; y++) {
    const float *row = orple_view_row (strip, 0, y);
    for (int64_t x = 0; x < strip->rect.width; x++) {
      census->lowest = row[x] < census->lowest ? row[x] : census->lowest;
      census->highest = row[x] > census->highest ? row[x] : census->highest;
      census->n_blank += isnan (row[x]) != 0;
      census->n_outside += row[x] < low || row[x] > high;
    }
  }
  return TRUE;
}

/* The shortest decimal that is this float, so that the range as it is printed is the one used. */
static double
as_decimal (float number)
{
  g_autoptr (GString) text = g_string_new (NULL);
  orple_append_float (text, number);
  return g_ascii_strtod (text->str, NULL);
}

/* A mask stays as it is, and level ground needs some range too. */
static OrpleRange
choose_range (const OrpleExport *export, const Census *census)
{
  if (census->fixed.low < census->fixed.high)
    return census->fixed;
  const gboolean is_level = !(census->lowest < census->highest);
  const gboolean may_be_mask
    = export->info->depth != ORPLE_DEPTH_FLOAT && !export->options.has_range;
  if (census->lowest >= 0 && census->highest <= 1 && (is_level || may_be_mask))
    return (OrpleRange){ 0, 1 };
  const double low = as_decimal (census->lowest);
  return (OrpleRange){ low, is_level ? low + fmax (1, fabs (low) * 1e-6)
                                     : as_decimal (census->highest) };
}

/* With holes, code 0 is theirs alone. */
static gboolean
take_as_codes (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  const OrpleExport *export = (const OrpleExport *) sink;
  const OrpleCoding coding = export->header.coding;
  const OrpleDepth depth = export->header.packing.depth;
  const ptrdiff_t stride = strip->rect.width * orple_pixel_bytes (export->header.packing);
  g_autofree guint8 *bytes = g_malloc_n (strip->rect.height, stride);
  const OrpleRows rows = { strip->rect, bytes, stride };

  for (int64_t y = 0; y < strip->rect.height; y++) {
    const float *row = orple_view_row (strip, 0, y);
    for (int64_t x = 0; x < strip->rect.width; x++) {
      const double exact = ((double) row[x] - coding.offset) / coding.scale + 0.5;
      const int code
        = isnan (exact) ? 0 : (int) CLAMP (exact, coding.has_nodata, orple_largest_code (depth));
      if (depth == ORPLE_DEPTH_8)
        orple_rows_at (&rows, y)[x] = (guint8) code;
      else
        ((uint16_t *) orple_rows_at (&rows, y))[x] = (uint16_t) code;
    }
  }
  return orple_writer_write (export->writer, &rows, error);
}

static char *
print_number (double number)
{
  GString *text = g_string_new (NULL);
  orple_append_double (text, number);
  return g_string_free (text, FALSE);
}

static void
state_range (OrpleExport *export, OrpleRange range, const Census *census)
{
  g_autofree char *low = print_number (range.low);
  g_autofree char *high = print_number (range.high);
  GString *note = g_string_new (NULL);
  g_string_printf (note, _ ("%s: the codes 0 to %d stand for the heights %s to %s"),
                   orple_draft_path (export->draft),
                   (int) orple_largest_code (export->header.packing.depth), low, high);
  if (census->n_blank > 0)
    g_string_append (note, _ ("; 0 itself is nodata"));
  if (census->fixed.low < census->fixed.high && census->n_outside > 0)
    g_string_append_printf (note,
                            NGETTEXT ("; %" PRId64 " height outside them is clipped",
                                      "; %" PRId64 " heights outside them are clipped",
                                      census->n_outside),
                            census->n_outside);
  export->note = g_string_free (note, FALSE);
}

/* The range, and whether there are holes, go before the pixels, so those are rendered twice. */
static gboolean
write_codes (OrpleExport *export, OrpleWorkshop shop, GError **error)
{
  Census census = { { count }, export->options.range, INFINITY, -INFINITY };
  if (!orple_render (orple_workshop_part (shop, 0, 0.8), export->raster,
                     orple_rect_of_size (export->raster->size), ORPLE_JOB_KEEP, &census.sink,
                     error))
    return FALSE;

  const OrpleRange range = choose_range (export, &census);
  export->header.coding
    = (OrpleCoding){ (range.high - range.low) / orple_largest_code (export->header.packing.depth),
                     range.low, .has_nodata = census.n_blank > 0 };
  state_range (export, range, &census);
  export->sink.take = take_as_codes;
  return orple_export_write_pixels (export, orple_workshop_part (shop, 0.8, 1), error);
}

/* ESRI ASCII cannot say that rows run west, or north is down. */
static const OrpleRaster *
set_north_up (const OrpleRaster *image, OrpleGeo *geo)
{
  const OrpleAffine flip = { geo->dx < 0 ? -1 : 1,
                             0,
                             geo->dx < 0 ? (double) image->size.width - 1 : 0,
                             0,
                             geo->dy > 0 ? -1 : 1,
                             geo->dy > 0 ? (double) image->size.height - 1 : 0 };
  *geo = orple_geo_moved (*geo, flip);
  return orple_warp (image, flip, image->size, ORPLE_FILTER_NEAREST, ORPLE_BORDER_CLAMP);
}

gboolean
orple_export_prepare_heights (OrpleExport *export, const OrpleRaster *image, OrpleGeo geo,
                              GError **error)
{
  const OrpleFormat *format = export->format;
  const char *path = orple_draft_path (export->draft);
  if (orple_raster_channels (image) > 2)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s: an ESRI ASCII grid cannot hold colours; write a TIFF"), path);
  if (format->content == ORPLE_HOLDS_HEIGHTS)
    image = set_north_up (image, &geo);

  const gboolean has_choice
    = format->content != ORPLE_HOLDS_HEIGHTS && export->options.depth != ORPLE_DEPTH_NONE;
  const OrpleDepth depth = has_choice ? export->options.depth : format->deepest;
  if (depth == ORPLE_DEPTH_FLOAT && export->options.has_range)
    orple_export_warn (export, _ ("%s holds the heights themselves, so it needs no range"), path);

  export->raster = orple_pack (orple_blank_nodata (image), ORPLE_DEPTH_FLOAT, FALSE);
  export->run = depth == ORPLE_DEPTH_FLOAT ? orple_export_write_pixels : write_codes;
  export->header = (OrpleHeader){ .size = image->size,
                                  .packing = { depth, 1 },
                                  .is_data = TRUE,
                                  .geo = geo,
                                  .coding = { .scale = 1, .has_nodata = TRUE, .nodata = NAN } };
  return TRUE;
}
