#include "kernels/vectorise.h"
#include "plan/node.h"

ORPLE_VECTORISED static void
invert_row (const OrpleArgs *args, const float *restrict in, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = 1 - in[x];
}

const OrpleNodeType orple_invert_node = {
  .name = "invert",
  .help = N_ ("The negative of an image: 1 minus each colour."),
  .inputs = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The image to invert."))),
  .map_row = invert_row,
};
