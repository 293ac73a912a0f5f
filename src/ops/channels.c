#include "ops/channels.h"

#include <string.h>

#include "engine/flat.h"
#include "kernels/rows.h"
#include "ops/arithmetic.h"

static void
copy_plane (const OrpleView *from, int from_plane, const OrpleView *to, int to_plane)
{
  for (int64_t y = 0; y < to->rect.height; y++)
    memcpy (orple_view_row (to, to_plane, y), orple_view_row (from, from_plane, y),
            to->rect.width * sizeof (float));
}

/* Plane c comes from input c, and the numbers say from which of its planes. */
static void
assemble_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++)
    copy_plane (&in[c], (int) raster->numbers[c], out, c);
}

static OrpleForecast
assemble_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  unsigned planes = 0;
  gboolean is_start = TRUE;
  for (int c = 0; c < raster->n_inputs; c++) {
    planes |= (in[c].planes >> (int) raster->numbers[c] & 1) << c;
    is_start &= raster->inputs[c] == raster->inputs[0] && raster->numbers[c] == c;
  }
  return is_start ? orple_forecast_same (raster, in, 0) : orple_forecast_flat (raster, in, planes);
}

static const OrpleOp assemble_op
  = { "assemble", ORPLE_OP_POINT, 1, NULL, assemble_run, .foresee = assemble_foresee };

const OrpleRaster *
orple_assemble (const OrpleChannel *channels, int n_channels)
{
  double planes[ORPLE_MAX_PLANES];
  OrpleRasterSpec spec = { &assemble_op, .layout = orple_layout_of_floats (n_channels),
                           .numbers = planes, .n_numbers = n_channels };
  gboolean is_unchanged = orple_raster_channels (channels[0].raster) == n_channels;

  for (int c = 0; c < n_channels; c++) {
    spec.inputs[c] = channels[c].raster;
    planes[c] = channels[c].plane;
    is_unchanged &= channels[c].raster == channels[0].raster && channels[c].plane == c;
  }
  return is_unchanged ? channels[0].raster : orple_raster (spec);
}

const OrpleRaster *
orple_first_channels (const OrpleRaster *image, int n_channels)
{
  return orple_assemble (
    (const OrpleChannel[]){ { image, 0 }, { image, 1 }, { image, 2 }, { image, 3 } }, n_channels);
}

const OrpleRaster *
orple_widen (const OrpleRaster *image, int channels, double alpha)
{
  const int had = orple_raster_channels (image);
  OrpleChannel planes[ORPLE_MAX_PLANES];
  for (int c = 0; c < ORPLE_MAX_PLANES; c++)
    planes[c] = (OrpleChannel){ image, c % orple_colour_count (had) };
  if (orple_has_alpha (channels))
    planes[channels - 1] = orple_has_alpha (had)
                             ? (OrpleChannel){ image, had - 1 }
                             : (OrpleChannel){ orple_uniform (image, alpha, 1), 0 };
  return orple_assemble (planes, channels);
}

int
orple_channels_of_both (int a, int b)
{
  return MAX (orple_colour_count (a), orple_colour_count (b))
         + (orple_has_alpha (a) || orple_has_alpha (b));
}

const OrpleRaster *
orple_alpha (const OrpleRaster *image)
{
  const int channels = orple_raster_channels (image);
  return orple_has_alpha (channels) ? orple_assemble (&(OrpleChannel){ image, channels - 1 }, 1)
                                    : orple_uniform (image, 1, 1);
}

static void
straighten_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int c = 0; c < out->layout.planes; c++)
      orple_row_straighten (orple_view_row (in, c, y), orple_view_row (in, out->layout.planes, y),
                            orple_view_row (out, c, y), (int) out->rect.width);
  }
}

const OrpleRaster *
orple_straighten (const OrpleRaster *image)
{
  static const OrpleOp op
    = { "straighten", ORPLE_OP_POINT, 2, NULL, straighten_run, .foresee = orple_foresee_opaque };
  const int channels = orple_raster_channels (image);
  if (!orple_has_alpha (channels))
    return image;
  return orple_raster (
    (OrpleRasterSpec){ &op, .layout = orple_layout_of_floats (channels - 1), .inputs = { image } });
}

/* The alpha is the last plane of the second input. */
static void
premultiply_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int n_colours = in[0].layout.planes;
  const int alpha = in[1].layout.planes - 1;
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int c = 0; c < n_colours; c++)
      orple_row_weigh (orple_view_row (&in[0], c, y), orple_view_row (&in[1], alpha, y),
                       orple_view_row (out, c, y), (int) out->rect.width);
  }
  copy_plane (&in[1], alpha, out, n_colours);
}

static OrpleForecast
premultiply_foresee (const OrpleRaster *raster, const OrpleFlat *in)
{
  if (orple_flat_ends_in (raster, in, 1, 1))
    return orple_forecast_same (raster, in, 0);
  const unsigned has_alpha = in[1].planes >> (raster->inputs[1]->layout.planes - 1) & 1;
  return orple_forecast_flat (raster, in,
                              orple_flat_ends_in (raster, in, 1, 0)
                                ? ~0U
                                : has_alpha * (in[0].planes | 1U << (raster->layout.planes - 1)));
}

const OrpleRaster *
orple_with_alpha (const OrpleRaster *opaque, const OrpleRaster *alpha)
{
  static const OrpleOp op
    = { "premultiply", ORPLE_OP_POINT, 1, NULL, premultiply_run, .foresee = premultiply_foresee };
  return orple_raster (
    (OrpleRasterSpec){ &op, .layout = orple_layout_of_floats (orple_raster_channels (opaque) + 1),
                       .inputs = { opaque, alpha } });
}

const OrpleRaster *
orple_with_alpha_of (const OrpleRaster *opaque, const OrpleRaster *image)
{
  return orple_has_alpha (orple_raster_channels (image)) ? orple_with_alpha (opaque, image)
                                                         : opaque;
}

static void
brightness_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++)
    orple_row_brightness (orple_view_row (in, 0, y), orple_view_row (in, 1, y),
                          orple_view_row (in, 2, y), orple_view_row (out, 0, y),
                          (int) out->rect.width);
  if (out->layout.planes == 2)
    copy_plane (in, 3, out, 1);
}

const OrpleRaster *
orple_brightness_of (const OrpleRaster *image)
{
  static const OrpleOp op
    = { "brightness", ORPLE_OP_POINT, 1, NULL, brightness_run, .foresee = orple_foresee_pixels };
  const int channels = orple_raster_channels (image);
  if (channels < 3)
    return image;
  return orple_raster (
    (OrpleRasterSpec){ &op, .layout = orple_layout_of_floats (channels - 2), .inputs = { image } });
}

const OrpleRaster *
orple_mask_of (const OrpleRaster *image)
{
  return orple_assemble (&(OrpleChannel){ orple_brightness_of (image), 0 }, 1);
}
