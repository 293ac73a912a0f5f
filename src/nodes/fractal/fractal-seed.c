#include "ops/arithmetic.h"
#include "ops/dots.h"
#include "plan/node.h"

/* Its picture is a sample, over so many generators a side. */
enum { SIDE = 256, GENERATORS = 8, DOT = 3 };

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  *info = (OrpleInfo){
    .size = { SIDE, SIDE },
    .channels = 1,
    .is_data = TRUE,
    .dots = { orple_node_int (node, "pattern"), orple_node_number (node, "density"),
              orple_node_number (node, "jitter"), orple_node_number (node, "low"),
              orple_node_number (node, "high"), orple_node_number (node, "rarity"),
              orple_node_int (node, "seed") },
  };
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleDots dots = request->info->dots;
  const double largest = MAX (MAX (fabs (dots.low), fabs (dots.high)), 1e-9);
  const double ground = MIN (dots.low, dots.high) < 0 ? 0.5 : 0;
  const OrpleCells cells = { 0, (double) SIDE / GENERATORS / sqrt (dots.density) };
  const OrpleRaster *dot = orple_constant (orple_node_rasters (node), (OrpleSize){ DOT, DOT },
                                           (const double[]){ (1 - ground) / largest }, 1);
  const OrpleRaster *sample
    = orple_scatter (&(OrpleDotLayer){ dot, { dots, 0, cells, cells, 1 } }, 1, request->info->size);
  return orple_reduce_times (orple_add (sample, orple_uniform (dot, ground, 1)), request->level,
                             ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_fractal_seed_node = {
  .name = "fractal-seed",
  .help = N_ (
    "An endless pattern of dots, each with an amplitude, at which a fractal puts its generator."),
  .inputs = ORPLE_PORTS (
    ORPLE_CHOICE (
      "pattern", .initial = "random", .choices = ORPLE_CHOICES ("random", "grid", "staggered"),
      .help = N_ ("Anywhere, in rows and columns, or with every second row shifted like bricks.")),
    ORPLE_NUMBER (
      "density", .initial = "3", .min = 0.0001, .max = 16, .slider = { 0.01, 6 },
      .help = N_ ("Dots in the area of one generator. On a grid, 1 makes the copies just touch.")),
    ORPLE_NUMBER ("jitter", .initial = "0", .min = 0, .max = 1,
                  .help = N_ ("How far a regular dot strays within its cell.")),
    ORPLE_NUMBER ("low", .initial = "-0.3", .min = -1000, .max = 1000, .slider = { -1, 1 },
                  .help = N_ ("One end of the range of amplitudes.")),
    ORPLE_NUMBER ("high", .initial = "0.3", .min = -1000, .max = 1000, .slider = { -1, 1 },
                  .help = N_ ("The other end.")),
    ORPLE_NUMBER (
      "rarity", .initial = "1", .min = 0.01, .max = 100, .slider = { 1, 16 },
      .help
      = N_ ("With 1 all amplitudes are as likely; higher makes high ones rare, as among stars.")),
    ORPLE_SEED_PORT),
  .outputs
  = ORPLE_PORTS (ORPLE_DOTS ("dots", .help = N_ ("The pattern. Its picture is a sample of it."))),
  .describe = describe,
  .build = build,
};
