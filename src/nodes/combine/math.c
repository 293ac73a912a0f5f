#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "plan/node.h"

typedef enum { ADD, SUBTRACT, MULTIPLY, DIVIDE, MINIMUM, MAXIMUM, ABSOLUTE, POWER } Operation;

/* A root of a negative number keeps the sign, and a pole gives 0, so that no NaN spreads. */
static float
power (float base, float exponent)
{
  const float result = exponent == floorf (exponent)
                         ? powf (base, exponent)
                         : copysignf (powf (fabsf (base), exponent), base);
  return base == 0 && exponent < 0 ? 0 : result;
}

ORPLE_INLINE float
apply (Operation operation, float a, float b)
{
  switch (operation) {
  case ADD:
    return a + b;
  case SUBTRACT:
    return a - b;
  case MULTIPLY:
    return a * b;
  case DIVIDE:
    return (b != 0 ? a : 0) / (b != 0 ? b : 1);
  case MINIMUM:
    return a < b ? a : b;
  case MAXIMUM:
    return a > b ? a : b;
  case ABSOLUTE:
    return fabsf (a - b);
  case POWER:
    break;
  }
  return power (a, b);
}

/* A loop for each operation, since one with a switch in it would not be vectorised. */
#define ROW_FUNCTION(name, operation) \
  ORPLE_VECTORISED static void name (const float *a, const float *b, float *restrict out, int n) \
  { \
    for (int x = 0; x < n; x++) \
      out[x] = apply (operation, a[x], b[x]); \
  }

ROW_FUNCTION (add_row, ADD)
ROW_FUNCTION (subtract_row, SUBTRACT)
ROW_FUNCTION (multiply_row, MULTIPLY)
ROW_FUNCTION (divide_row, DIVIDE)
ROW_FUNCTION (minimum_row, MINIMUM)
ROW_FUNCTION (maximum_row, MAXIMUM)
ROW_FUNCTION (absolute_row, ABSOLUTE)
ROW_FUNCTION (power_row, POWER)

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  OrpleRowPair *const rows[] = { add_row,     subtract_row, multiply_row, divide_row,
                                 minimum_row, maximum_row,  absolute_row, power_row };
  orple_run_row_pairs (rows[(int) raster->numbers[0]], in, out);
}

static const OrpleRaster *
calculate (Operation operation, const OrpleRaster *a, const OrpleRaster *b)
{
  static const OrpleOp cheap = { "math", ORPLE_OP_POINT, 1, NULL, run };
  static const OrpleOp costly = { "power", ORPLE_OP_KEPT, 50, NULL, run };
  return orple_raster ((OrpleRasterSpec){ operation == POWER ? &costly : &cheap, .inputs = { a, b },
                                          ORPLE_CONSTANTS (operation) });
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  return orple_node_match (node, "b", info, error);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *a = orple_node_matched_image (node, "a", request->level);
  const OrpleRaster *b = orple_node_matched_image (node, "b", request->level);
  const OrpleRaster *result
    = calculate (orple_node_int (node, "operation"), orple_straighten (a), orple_straighten (b));
  if (!orple_has_alpha (request->info->channels))
    return result;
  return orple_with_alpha (result, calculate (MINIMUM, orple_alpha (a), orple_alpha (b)));
}

const OrpleNodeType orple_math_node = {
  .name = "math",
  .help
  = N_ ("Arithmetic on the colours of two images. The result is transparent where either is."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("a", .help = N_ ("The first operand.")),
    ORPLE_IMAGE ("b", .initial = "0",
                 .help = N_ ("The second operand: an image, a number or a colour.")),
    ORPLE_CHOICE (
      "operation", .initial = "add",
      .choices
      = ORPLE_CHOICES ("add", "subtract", "multiply", "divide", "min", "max", "abs", "power"),
      .help = N_ ("What to do; abs is the absolute value of a - b, and dividing by 0 gives 0."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
