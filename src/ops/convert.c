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
  const int n = out->layout.planes;
  for (int64_t y = 0; y < out->rect.height; y++)
    orple_transform_apply (
      transform,
      (const float *const[]){ orple_view_row (in, 0, y), orple_view_row (in, 1 % n, y),
                              orple_view_row (in, 2 % n, y) },
      (float *const[]){ orple_view_row (out, 0, y), orple_view_row (out, 1 % n, y),
                        orple_view_row (out, 2 % n, y) },
      (int) out->rect.width);
}

const OrpleRaster *
orple_convert (const OrpleRaster *image, OrpleResource *conversion)
{
  static const OrpleOp op = { "convert", ORPLE_OP_KEPT, 30, NULL, convert_run };
  if (conversion == NULL)
    return image;
  const OrpleRaster *converted = orple_raster (
    (OrpleRasterSpec){ &op, .inputs = { orple_straighten (image) }, .resource = conversion });
  return orple_with_alpha_of (converted, image);
}

void
orple_convert_colour (const OrpleResource *conversion, float colour[3])
{
  const float in[] = { colour[0], colour[1], colour[2] };
  if (conversion != NULL)
    orple_transform_apply (((const Conversion *) conversion)->transform,
                           (const float *const[]){ &in[0], &in[1], &in[2] },
                           (float *const[]){ &colour[0], &colour[1], &colour[2] }, 1);
}
