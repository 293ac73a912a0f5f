#include "graph/calculation.h"

/* Premultiplied, as the ramp node mixes them. */
static OrpleColour
mix (OrpleColour a, OrpleColour b, double share)
{
  const double alpha = (1 - share) * a.alpha + share * b.alpha;
  const double of_b = alpha > 0 ? share * b.alpha / alpha : share;
  return (OrpleColour){ a.red + of_b * (b.red - a.red), a.green + of_b * (b.green - a.green),
                        a.blue + of_b * (b.blue - a.blue), MIN (alpha, 1) };
}

static OrpleValue
calculate (const OrpleCalculation *calculation, int output)
{
  const GArray *stops = orple_operand (calculation, "colours")->stops;
  const double position = orple_operand_number (calculation, "position");
  OrpleColour colour = g_array_index (stops, OrpleStop, 0).colour;
  for (guint i = 1; i < stops->len && position > g_array_index (stops, OrpleStop, i - 1).position;
       i++) {
    const OrpleStop *before = &g_array_index (stops, OrpleStop, i - 1);
    const OrpleStop *after = before + 1;
    colour = position >= after->position
               ? after->colour
               : mix (before->colour, after->colour,
                      (position - before->position) / (after->position - before->position));
  }
  return (OrpleValue){ ORPLE_TYPE_COLOUR, .colour = colour };
}

const OrpleNodeType orple_pick_colour_node = {
  .name = "pick-colour",
  .help = N_ ("One colour of a ramp. Animate the position to animate a colour."),
  .inputs
  = ORPLE_PORTS (ORPLE_NUMBER ("position", .initial = "0.5", .slider = { 0, 1 },
                               .help = N_ ("Where on the ramp: 0 is its start and 1 its end.")),
                 ORPLE_RAMP ("colours", .initial = "[black, white]",
                             .help = N_ ("The colours from start to end."))),
  .outputs = ORPLE_PORTS (ORPLE_COLOUR ("colour", .help = N_ ("The result."))),
  .calculate = calculate,
};
