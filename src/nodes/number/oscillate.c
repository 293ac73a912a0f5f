#include "graph/calculation.h"

enum { SINE, TRIANGLE, SAWTOOTH, SQUARE };

static OrpleValue
calculate (const OrpleCalculation *calculation, int output)
{
  const double period = orple_operand_number (calculation, "period");
  const double low = orple_operand_number (calculation, "low");
  const double turn
    = orple_modulo (orple_modulo (orple_operand_number (calculation, "frame"), period) / period
                      + orple_operand_number (calculation, "phase"),
                    1);
  const double shares[] = { [SINE] = (1 - cos (2 * G_PI * turn)) / 2,
                            [TRIANGLE] = 1 - fabs (2 * turn - 1),
                            [SAWTOOTH] = turn,
                            [SQUARE] = turn >= 0.5 };
  return orple_result (low
                       + shares[(int) orple_operand_number (calculation, "wave")]
                           * (orple_operand_number (calculation, "high") - low));
}

const OrpleNodeType orple_oscillate_node = {
  .name = "oscillate",
  .help = N_ ("A number that goes up and down for ever."),
  .inputs
  = ORPLE_PORTS (ORPLE_NUMBER ("low", .initial = "0", .slider = { -1, 1 },
                               .help = N_ ("The value at which each cycle starts.")),
                 ORPLE_NUMBER ("high", .initial = "1", .slider = { -1, 1 },
                               .help = N_ ("The value farthest from that.")),
                 ORPLE_NUMBER ("period", .initial = "48", .min = 0.001, .slider = { 2, 240 },
                               .help = N_ ("Frames in a cycle.")),
                 ORPLE_NUMBER ("phase", .initial = "0", .slider = { 0, 1 },
                               .help = N_ ("The share of a cycle that has passed at frame 0.")),
                 ORPLE_CHOICE ("wave", .initial = "sine",
                               .choices = ORPLE_CHOICES ("sine", "triangle", "sawtooth", "square"),
                               .help = N_ ("The shape of a cycle.")),
                 ORPLE_FRAME_PORT),
  .outputs = ORPLE_PORTS (ORPLE_NUMBER ("value", .help = N_ ("The result."))),
  .calculate = calculate,
};
