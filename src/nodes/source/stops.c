#include "nodes/source/stops.h"

#include "ops/channels.h"

int
orple_stops_channels (const OrpleNode *node)
{
  const GArray *stops = orple_node_value (node, "colours")->stops;
  int channels = 1;
  for (guint i = 0; i < stops->len; i++)
    channels = orple_channels_of_both (
      channels, orple_colour_channels (g_array_index (stops, OrpleStop, i).colour));
  return channels;
}

GArray *
orple_stops_after (const OrpleNode *node, const double *own, int n_own)
{
  const GArray *stops = orple_node_value (node, "colours")->stops;
  const int channels = orple_stops_channels (node);
  GArray *numbers = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (double)), own, n_own);
  for (guint i = 0; i < stops->len; i++) {
    const OrpleStop *stop = &g_array_index (stops, OrpleStop, i);
    double values[ORPLE_MAX_PLANES];
    orple_colour_values (stop->colour, channels, values);
    g_array_append_vals (numbers, &stop->position, 1);
    g_array_append_vals (numbers, values, channels);
  }
  return numbers;
}

void
orple_stops_paint (const OrpleRaster *raster, int n_own, const float *positions, int n,
                   const OrpleView *out, int64_t x, int64_t y)
{
  const int channels = out->layout.planes;
  float *rows[ORPLE_MAX_PLANES];
  for (int c = 0; c < channels; c++)
    rows[c] = orple_view_row (out, c, y) + x;
  orple_ramp_apply (
    (OrpleRamp){ raster->numbers + n_own, (raster->n_numbers - n_own) / (1 + channels), channels },
    positions, rows, n);
}
