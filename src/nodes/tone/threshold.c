#include "kernels/vectorise.h"
#include "plan/node.h"

/* Rising from 0 to 1 over `softness` keeps the edge free of jaggies. */
ORPLE_VECTORISED static void
threshold_row (const OrpleArgs *args, const float *restrict in, float *restrict out, int n)
{
  const float value = (float) orple_arg (args, "value");
  const float softness = (float) orple_arg (args, "softness");

  if (softness == 0) {
    for (int x = 0; x < n; x++)
      out[x] = in[x] > value ? 1 : 0;
    return;
  }
  for (int x = 0; x < n; x++)
    out[x] = orple_clamp ((in[x] - value) / softness + 0.5F, 0, 1);
}

const OrpleNodeType orple_threshold_node = {
  .name = "threshold",
  .help = N_ ("White where the image is above a value, black elsewhere, in each colour channel."),
  .inputs = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to compare.")),
                         ORPLE_NUMBER ("value", .initial = "0.5", .slider = { 0, 1 },
                                       .help = N_ ("Where the edge falls.")),
                         ORPLE_NUMBER ("softness", .initial = "0", .min = 0, .slider = { 0, 0.5 },
                                       .help = N_ ("The range of values over which it rises."))),
  .map_row = threshold_row,
};
