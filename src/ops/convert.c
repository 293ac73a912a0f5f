#include "ops/convert.h"

#include "io/profile.h"
#include "ops/channels.h"

typedef struct {
  OrpleResource resource;
  OrpleTransform *transform;
} Conversion;

static void
finish (OrpleResource *resource)
{
  orple_transform_free (((Conversion *) resource)->transform);
}

static char *
digest (GBytes *profile)
{
  return profile != NULL ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, profile)
                         : g_strdup ("sRGB");
}

OrpleResource *
orple_conversion_new (GBytes *from, GBytes *to)
{
  OrpleTransform *transform = orple_transform_new (from, to);
  if (transform == NULL)
    return NULL;

  g_autofree char *source = digest (from);
  g_autofree char *target = digest (to);
  GString *identity = g_string_new (source);
  g_string_append_printf (identity, " to %s", target);

  Conversion *conversion = g_new (Conversion, 1);
  orple_resource_init (&conversion->resource, g_string_free_to_bytes (identity), finish);
  conversion->transform = transform;
  return &conversion->resource;
}

static void
convert_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleTransform *transform = ((const Conversion *) raster->resource)->transform;
  const int n_colours = out->layout.planes;
  const int64_t width = out->rect.width;
  g_autofree float *triples = g_new (float, 3 * width);

  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int c = 0; c < 3; c++) {
      const float *row = orple_view_row (in, c % n_colours, y);
      for (int64_t x = 0; x < width; x++)
        triples[3 * x + c] = row[x];
    }
    orple_transform_apply (transform, triples, (int) width);
    for (int c = 0; c < n_colours; c++) {
      float *row = orple_view_row (out, c, y);
      for (int64_t x = 0; x < width; x++)
        row[x] = triples[3 * x + (n_colours == 1 ? 1 : c)];
    }
  }
}

const OrpleRaster *
orple_convert (const OrpleRaster *image, OrpleResource *conversion)
{
  static const OrpleOp op = { "convert", ORPLE_OP_KEPT, 200, NULL, convert_run };
  if (conversion == NULL)
    return image;
  const OrpleRaster *converted = orple_raster (
    (OrpleRasterSpec){ &op, .inputs = { orple_straighten (image) }, .resource = conversion });
  return orple_with_alpha_of (converted, image);
}
