#include "engine/flat.h"

#include <math.h>

#include "kernels/vectorise.h"

#define LEAST_KEPT 1e-30F

unsigned
orple_flat_zeros_and_ones (OrpleFlat flat)
{
  unsigned planes = 0;
  for (int c = 0; c < ORPLE_MAX_PLANES; c++)
    planes |= (unsigned) (orple_flat_is (flat, c, 0) || orple_flat_is (flat, c, 1)) << c;
  return planes;
}

OrpleFlat
orple_flat_meet (OrpleFlat a, OrpleFlat b)
{
  a.planes &= b.planes;
  for (int c = 0; c < ORPLE_MAX_PLANES; c++)
    a.planes &= ~((unsigned) (a.values[c] != b.values[c]) << c);
  return a;
}

OrpleFlat
orple_flat_of (const float *values, unsigned planes)
{
  OrpleFlat flat = { 0 };
  for (int c = 0; planes >> c != 0; c++) {
    const float size = fabsf (values[c]);
    if ((planes >> c & 1) != 0
        && (size == 0 ? !signbit (values[c]) : size > LEAST_KEPT && size < 1 / LEAST_KEPT)) {
      flat.planes |= 1U << c;
      flat.values[c] = values[c];
    }
  }
  return flat;
}

ORPLE_INLINE guint32
bits_of (const float *value)
{
  guint32 bits = 0;
  memcpy (&bits, value, sizeof bits);
  return bits;
}

ORPLE_VECTORISED static gboolean
is_flat (OrplePlane plane)
{
  const guint32 first = bits_of (plane.data);
  guint32 differences
    = first ^ bits_of (orple_plane_row (plane, plane.height - 1) + plane.width - 1);
  for (int y = 0; y < plane.height && differences == 0; y++) {
    const float *row = orple_plane_row (plane, y);
    for (int x = 0; x < plane.width; x++)
      differences |= first ^ bits_of (row + x);
  }
  return differences == 0;
}

OrpleFlat
orple_flat_survey (const OrpleView *view, OrpleFlat known)
{
  for (int c = 0; c < view->layout.planes; c++) {
    if ((known.planes >> c & 1) == 0 && is_flat (orple_view_plane (view, c))) {
      known.planes |= 1U << c;
      known.values[c] = *orple_view_row (view, c, 0);
    }
  }
  return orple_flat_of (known.values, known.planes);
}

static OrpleView
pixel_over (float *values, OrpleLayout layout)
{
  return orple_view_over ((guint8 *) values, layout, (OrpleRect){ 0, 0, 1, 1 });
}

OrpleForecast
orple_forecast_flat (const OrpleRaster *raster, const OrpleFlat *in, unsigned planes)
{
  planes &= orple_all_planes (raster->layout.planes);
  if (planes == 0)
    return (OrpleForecast){ 0 };

  OrpleFlat own[ORPLE_MAX_INPUTS];
  OrpleView views[ORPLE_MAX_INPUTS];
  for (int i = 0; i < raster->n_inputs; i++) {
    own[i] = in[i];
    views[i] = pixel_over (own[i].values, raster->inputs[i]->layout);
  }
  float values[ORPLE_MAX_PLANES] = { 0 };
  const OrpleView out = pixel_over (values, raster->layout);
  raster->op->run (raster, views, &out);
  return (OrpleForecast){ orple_flat_of (values, planes) };
}

OrpleForecast
orple_foresee_kept (const OrpleRaster *raster, const OrpleFlat *in)
{
  return (OrpleForecast){ in[0] };
}

OrpleForecast
orple_foresee_pixels (const OrpleRaster *raster, const OrpleFlat *in)
{
  for (int i = 0; i < raster->n_inputs; i++) {
    if (in[i].planes != orple_all_planes (raster->inputs[i]->layout.planes))
      return (OrpleForecast){ 0 };
  }
  return orple_forecast_flat (raster, in, ~0U);
}

OrpleForecast
orple_foresee_opaque (const OrpleRaster *raster, const OrpleFlat *in)
{
  return orple_flat_ends_in (raster, in, 0, 1) ? orple_forecast_same (raster, in, 0)
                                               : orple_foresee_pixels (raster, in);
}

OrpleForecast
orple_foresee_planes (const OrpleRaster *raster, const OrpleFlat *in)
{
  unsigned planes = ~0U;
  for (int i = 0; i < raster->n_inputs; i++)
    planes &= in[i].planes;
  return orple_forecast_flat (raster, in, planes);
}
