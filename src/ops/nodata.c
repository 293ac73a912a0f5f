#include "ops/nodata.h"

enum { LARGEST_CODE, SCALE, OFFSET, BLANK, OTHER_BLANK };

static void
decode_pixel (const double *n, float *pixel, int n_colours, float alpha)
{
  gboolean is_blank = TRUE;
  gboolean is_sound = alpha > 0;
  for (int c = 0; is_sound && c < n_colours; c++) {
    const double straight = (double) pixel[c] / (double) alpha;
    const double code = n[LARGEST_CODE] > 0 ? floor (straight * n[LARGEST_CODE] + 0.5) : straight;
    is_blank &= code == n[BLANK] || code == n[OTHER_BLANK];
    is_sound = fabs (code) < ORPLE_LEAST_BLANK;
    pixel[c] = (float) (code * n[SCALE] + n[OFFSET]) * alpha;
  }
  pixel[n_colours] = alpha;
  for (int c = 0; (is_blank || !is_sound) && c <= n_colours; c++)
    pixel[c] = 0;
}

static void
decode_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int n_colours = orple_colour_count (in->layout.planes);
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t x = 0; x < out->rect.width; x++) {
      float pixel[ORPLE_MAX_PLANES] = { 1, 1, 1, 1 };
      for (int c = 0; c < in->layout.planes; c++)
        pixel[c] = orple_view_row (in, c, y)[x];
      decode_pixel (raster->numbers, pixel, n_colours, pixel[n_colours]);
      for (int c = 0; c < out->layout.planes; c++)
        orple_view_row (out, c, y)[x] = pixel[c];
    }
  }
}

/* As a float would hold it. */
static double
as_stored (double blank)
{
  return fabs (blank) < ORPLE_LEAST_BLANK ? (double) (float) blank : (double) NAN;
}

const OrpleRaster *
orple_decode (const OrpleRaster *stored, OrpleDecoding decoding)
{
  static const OrpleOp op = { "decode", ORPLE_OP_KEPT, 10, NULL, decode_run };
  const int had = orple_raster_channels (stored);
  const int channels = decoding.adds_alpha ? orple_colour_count (had) + 1 : had;
  return orple_raster ((OrpleRasterSpec){
    &op, .layout = orple_layout_of_floats (channels), .inputs = { stored },
    ORPLE_CONSTANTS (decoding.depth == ORPLE_DEPTH_FLOAT ? 0 : orple_largest_code (decoding.depth),
                     decoding.scale, decoding.offset, as_stored (decoding.blanks[0]),
                     as_stored (decoding.blanks[1])) });
}

static void
blank_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *values = orple_view_row (in, 0, y);
    const float *alphas = in->layout.planes > 1 ? orple_view_row (in, 1, y) : NULL;
    float *restrict row = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      const float alpha = alphas != NULL ? alphas[x] : 1;
      const float value = values[x] / alpha;
      row[x]
        = alpha >= ORPLE_LEAST_KNOWN && fabsf (value) < (float) ORPLE_LEAST_BLANK ? value : NAN;
    }
  }
}

const OrpleRaster *
orple_blank_nodata (const OrpleRaster *grey)
{
  static const OrpleOp op = { "blank-nodata", ORPLE_OP_POINT, 2, NULL, blank_run };
  return orple_raster (
    (OrpleRasterSpec){ &op, .layout = orple_layout_of_floats (1), .inputs = { grey } });
}
