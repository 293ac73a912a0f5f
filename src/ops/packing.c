#include "ops/packing.h"

#include "engine/flat.h"
#include "io/plain.h"

typedef struct {
  OrpleResource resource;
  OrpleReader *reader;
} Source;

enum { DEPTH, PREMULTIPLIED };
enum { LINE = 64, ROWS_AHEAD = 2 };

static void
finish (OrpleResource *resource)
{
  orple_reader_free (((Source *) resource)->reader);
}

static gboolean
read_source (OrpleResource *resource, const OrpleView *out, GError **error)
{
  const OrpleRows rows = { out->rect, out->data[0], out->stride };
  return orple_reader_read (((Source *) resource)->reader, &rows, error);
}

static gboolean
read_apart (OrpleResource *resource, const OrpleView *views, int n, GError **error)
{
  const OrpleReader *reader = ((Source *) resource)->reader;
  OrpleRows parts[ORPLE_MOST_READ_APART];
  for (int i = 0; i < n; i++)
    parts[i] = (OrpleRows){ views[i].rect, views[i].data[0], views[i].stride };
  return orple_plain_read (reader->plain, &reader->file, parts, n, error);
}

static OrpleFlat
survey (const OrpleResource *resource, const OrpleView *pixels)
{
  const OrplePacking packing = orple_source_header (resource)->packing;
  const unsigned alpha = orple_has_alpha (packing.channels) ? 1U << (packing.channels - 1) : 0;
  const unsigned alike = orple_alike_channels (packing, pixels->data[0], pixels->stride,
                                               (int) pixels->rect.width, (int) pixels->rect.height);
  if (alike == 0 || (alike & alpha) != alpha)
    return (OrpleFlat){ 0 };

  float first[ORPLE_MAX_PLANES] = { 0 };
  orple_unpack_row (packing, pixels->data[0],
                    (float *const[]){ first, first + 1, first + 2, first + 3 }, 1);
  const gboolean is_hidden = alpha != 0 && first[packing.channels - 1] == 0
                             && !packing.premultiplied && packing.depth != ORPLE_DEPTH_FLOAT;
  return orple_flat_of (first, is_hidden ? orple_all_planes (packing.channels) : alike);
}

OrpleResource *
orple_source_new (OrpleReader *reader)
{
  Source *source = g_new (Source, 1);
  orple_resource_init (&source->resource, g_bytes_ref (reader->file.identity), finish);
  source->resource.read = read_source;
  source->resource.survey = survey;
  source->resource.is_sequential = reader->is_sequential;
  source->resource.read_apart = reader->plain != NULL ? read_apart : NULL;
  source->resource.block = reader->block;
  source->reader = reader;
  return &source->resource;
}

const OrpleHeader *
orple_source_header (const OrpleResource *source)
{
  return &((const Source *) source)->reader->header;
}

const char *
orple_source_path (const OrpleResource *source)
{
  return ((const Source *) source)->reader->file.path;
}

static OrpleLayout
packed_layout (OrplePacking packing)
{
  return (OrpleLayout){ 1, orple_pixel_bytes (packing), TRUE };
}

static void
unpack_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrplePacking packing = { (OrpleDepth) raster->numbers[DEPTH], out->layout.planes,
                                 raster->numbers[PREMULTIPLIED] != 0 };
  for (int64_t y = 0; y < out->rect.height; y++) {
    /* The rows of a tile are too short for the CPU to see a stream in them. */
    for (int64_t later = y > 0 ? y + ROWS_AHEAD : 1;
         later <= MIN (y + ROWS_AHEAD, in->rect.height - 1); later++) {
      for (int64_t i = 0; i < in->rect.width * in->layout.pixel_bytes; i += LINE)
        __builtin_prefetch (orple_view_bytes (in, 0, later) + i);
    }
    float *planes[ORPLE_MAX_PLANES] = { NULL };
    for (int c = 0; c < packing.channels; c++)
      planes[c] = orple_view_row (out, c, y);
    orple_unpack_row (packing, orple_view_bytes (in, 0, y), planes, (int) out->rect.width);
  }
}

const OrpleRaster *
orple_unpack (OrpleRasterSet *set, OrpleResource *source)
{
  static const OrpleOp op
    = { "unpack", ORPLE_OP_POINT, 1, NULL, unpack_run, .foresee = orple_foresee_kept };
  const OrpleHeader *header = orple_source_header (source);
  const OrpleRaster *packed = orple_raster_in (
    set, (OrpleRasterSpec){ &orple_read_op, header->size, packed_layout (header->packing),
                            .resource = source });
  return orple_raster ((OrpleRasterSpec){
    &op, .layout = orple_layout_of_floats (header->packing.channels), .inputs = { packed },
    ORPLE_CONSTANTS (header->packing.depth, header->packing.premultiplied) });
}

static void
pack_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  /* Opaque colours are the same either way, which spares a division. */
  const OrplePacking packing
    = { (OrpleDepth) raster->numbers[DEPTH], in->layout.planes,
        raster->numbers[PREMULTIPLIED] != 0 || orple_flat_is (in->flat, in->layout.planes - 1, 1) };
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *planes[ORPLE_MAX_PLANES] = { NULL };
    for (int c = 0; c < packing.channels; c++)
      planes[c] = orple_view_row (in, c, y);
    orple_pack_row (packing, planes, orple_view_bytes (out, 0, y), (int) out->rect.width);
  }
}

const OrpleRaster *
orple_pack (const OrpleRaster *image, OrpleDepth depth, bool premultiplied)
{
  static const OrpleOp op = { "pack", ORPLE_OP_POINT, 1, NULL, pack_run };
  const OrplePacking packing = { depth, orple_raster_channels (image), premultiplied };
  return orple_raster ((OrpleRasterSpec){ &op, .layout = packed_layout (packing),
                                          .inputs = { image },
                                          ORPLE_CONSTANTS (depth, premultiplied) });
}
