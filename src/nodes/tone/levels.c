#include <float.h>

#include "kernels/vectorise.h"
#include "plan/node.h"

ORPLE_VECTORISED static void
levels_row (const OrpleArgs *args, const float *restrict in, float *restrict out, int n)
{
  const float black = (float) orple_arg (args, "black");
  const float range = (float) orple_arg (args, "white") - black;
  const float divisor = range != 0 ? range : FLT_EPSILON;
  const float exponent = (float) (1 / orple_arg (args, "gamma"));
  const float low = (float) orple_arg (args, "out-black");
  const float high = (float) orple_arg (args, "out-white");

  for (int x = 0; x < n; x++)
    out[x] = (in[x] - black) / divisor;
  if (orple_arg (args, "clip") != 0) {
    for (int x = 0; x < n; x++)
      out[x] = orple_clamp (out[x], 0, 1);
  }
  if (exponent != 1) {
    for (int x = 0; x < n; x++)
      out[x] = copysignf (powf (fabsf (out[x]), exponent), out[x]);
  }
  for (int x = 0; x < n; x++)
    out[x] = low + out[x] * (high - low);
}

const OrpleNodeType orple_levels_node = {
  .name = "levels",
  .help = N_ ("Stretches a range of values to another, with a gamma in between."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to adjust.")),
    ORPLE_NUMBER ("black", .initial = "0", .slider = { 0, 1 },
                  .help = N_ ("The value that becomes 'out-black'.")),
    ORPLE_NUMBER ("white", .initial = "1", .slider = { 0, 1 },
                  .help = N_ ("The value that becomes 'out-white'.")),
    ORPLE_NUMBER ("gamma", .initial = "1", .min = 0.01, .max = 100, .slider = { 0.2, 5 },
                  .help = N_ ("Above 1 lightens the middle tones.")),
    ORPLE_NUMBER ("out-black", .initial = "0", .slider = { 0, 1 }, .help = N_ ("The new black.")),
    ORPLE_NUMBER ("out-white", .initial = "1", .slider = { 0, 1 }, .help = N_ ("The new white.")),
    ORPLE_BOOL ("clip", .initial = "false",
                .help = N_ ("Keep the result between the new black and white."))),
  .map_row = levels_row,
};
