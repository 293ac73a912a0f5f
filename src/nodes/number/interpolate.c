#include "graph/calculation.h"

static OrpleValue
calculate (const OrpleCalculation *calculation, int output)
{
  const double share = orple_operand_number (calculation, "share");
  return orple_result ((1 - share) * orple_operand_number (calculation, "from")
                       + share * orple_operand_number (calculation, "to"));
}

const OrpleNodeType orple_interpolate_node = {
  .name = "interpolate",
  .help
  = N_ ("A number part of the way between two others. It fits a control from 0 to 1 to any range."),
  .inputs = ORPLE_PORTS (
    ORPLE_NUMBER ("share", .initial = "0.5", .slider = { 0, 1 },
                  .help = N_ ("How far along; it may lie outside 0 to 1.")),
    ORPLE_NUMBER ("from", .initial = "0", .slider = { -2, 2 }, .help = N_ ("The result for 0.")),
    ORPLE_NUMBER ("to", .initial = "1", .slider = { -2, 2 }, .help = N_ ("The result for 1."))),
  .outputs = ORPLE_PORTS (ORPLE_NUMBER ("value", .help = N_ ("The result."))),
  .calculate = calculate,
};
