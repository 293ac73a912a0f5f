#include "graph/calculation.h"

typedef enum {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  LEAST,
  GREATEST,
  DISTANCE,
  POWER,
  MODULO,
  ROUND,
  IS_GREATER,
  OTHERWISE
} Operation;

/* As in the math node, nothing gives NaN. */
static double
apply (Operation operation, double a, double b)
{
  switch (operation) {
  case ADD:
    return a + b;
  case SUBTRACT:
    return a - b;
  case MULTIPLY:
    return a * b;
  case DIVIDE:
    return b != 0 ? a / b : 0;
  case LEAST:
    return fmin (a, b);
  case GREATEST:
    return fmax (a, b);
  case DISTANCE:
    return fabs (a - b);
  case POWER:
    return a == 0 && b < 0 ? 0 : b == floor (b) ? pow (a, b) : copysign (pow (fabs (a), b), a);
  case MODULO:
    return b != 0 ? orple_modulo (a, b) : 0;
  case ROUND:
    return b != 0 ? floor (a / b + 0.5) * b : a;
  case OTHERWISE:
    return a != 0 ? a : b;
  case IS_GREATER:
    break;
  }
  return a > b;
}

static OrpleValue
calculate (const OrpleCalculation *calculation, int output)
{
  return orple_result (apply ((Operation) orple_operand_number (calculation, "operation"),
                              orple_operand_number (calculation, "a"),
                              orple_operand_number (calculation, "b")));
}

const OrpleNodeType orple_calculate_node = {
  .name = "calculate",
  .help = N_ ("Arithmetic on two numbers."),
  .inputs = ORPLE_PORTS (
    ORPLE_NUMBER ("a", .initial = "0", .automatic = TRUE, .slider = { -2, 2 },
                  .help = N_ ("The first number; auto counts as 0.")),
    ORPLE_NUMBER ("b", .initial = "1", .slider = { -2, 2 }, .help = N_ ("The second number.")),
    ORPLE_CHOICE ("operation", .initial = "multiply",
                  .choices = ORPLE_CHOICES ("add", "subtract", "multiply", "divide", "min", "max",
                                            "abs", "power", "modulo", "round", "greater", "or"),
                  .help
                  = N_ ("Dividing by 0 gives 0; abs is that of a - b, round goes to a multiple of "
                        "b, greater gives 1 or 0, and 'or' takes b where a is 0."))),
  .outputs = ORPLE_PORTS (ORPLE_NUMBER ("value", .help = N_ ("The result."))),
  .calculate = calculate,
};
