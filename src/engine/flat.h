/* Planes that have one value all over a rectangle, as much of a mask or a layer does.
 *
 * Each tile is surveyed for them once. An operation may say what follows from them, and the engine
 * then skips it, or those of its inputs that do not count. That changes no bit of any pixel. A
 * plane of zeros or of ones takes no room in the cache. */
#pragma once

#include "engine/raster.h"

static inline unsigned
orple_all_planes (int n_planes)
{
  return (1U << n_planes) - 1;
}

static inline gboolean
orple_flat_is (OrpleFlat flat, int plane, float value)
{
  return (flat.planes >> plane & 1) != 0 && flat.values[plane] == value;
}

/* Of the last plane of an input. */
static inline gboolean
orple_flat_ends_in (const OrpleRaster *raster, const OrpleFlat *in, int input, float value)
{
  return orple_flat_is (in[input], raster->inputs[input]->layout.planes - 1, value);
}

/* A bit for each plane that is all 0 or all 1. */
unsigned orple_flat_zeros_and_ones (OrpleFlat flat);
/* What holds over both rectangles. */
OrpleFlat orple_flat_meet (OrpleFlat a, OrpleFlat b);
/* Leaves out the values that a filter might not keep exactly: -0, and those too large or small. */
OrpleFlat orple_flat_of (const float *values, unsigned planes);
/* `view` is of floats. The planes that are `known` are not looked at. */
OrpleFlat orple_flat_survey (const OrpleView *view, OrpleFlat known);

/* These serve as an operation's `foresee`. All but the first are for ORPLE_OP_POINT operations
 * whose result does not depend on the place. */

/* Each plane of its one input stays flat. */
OrpleForecast orple_foresee_kept (const OrpleRaster *raster, const OrpleFlat *in);
/* A plane depends on all planes of the inputs. */
OrpleForecast orple_foresee_pixels (const OrpleRaster *raster, const OrpleFlat *in);
/* The same, but where the first input is opaque, the result is its colours. */
OrpleForecast orple_foresee_opaque (const OrpleRaster *raster, const OrpleFlat *in);
/* A plane depends on the same plane of each input. */
OrpleForecast orple_foresee_planes (const OrpleRaster *raster, const OrpleFlat *in);

/* For any other: these planes of the result depend on flat planes alone. */
OrpleForecast orple_forecast_flat (const OrpleRaster *raster, const OrpleFlat *in, unsigned planes);

/* The result is the first planes of that input. If it has one more, that is an alpha of 1. */
static inline OrpleForecast
orple_forecast_same (const OrpleRaster *raster, const OrpleFlat *in, int input)
{
  OrpleForecast forecast = { in[input], .is_input = TRUE, .input = input };
  const int n_planes = raster->inputs[input]->layout.planes;
  if (raster->layout.planes > n_planes) {
    forecast.flat.planes |= 1U << n_planes;
    forecast.flat.values[n_planes] = 1;
  }
  forecast.flat.planes &= orple_all_planes (raster->layout.planes);
  return forecast;
}
