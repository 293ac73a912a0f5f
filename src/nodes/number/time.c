#include "graph/calculation.h"

enum { FRAME, SECONDS, PROGRESS };

static OrpleValue
calculate (const OrpleCalculation *calculation, int output)
{
  const OrpleTimeline timeline = calculation->timeline;
  const double frame = orple_operand_number (calculation, "frame");
  if (output == PROGRESS)
    return orple_result ((frame - timeline.first) / orple_timeline_length (timeline));
  return orple_result (output == SECONDS ? frame / timeline.rate : frame);
}

const OrpleNodeType orple_time_node = {
  .name = "time",
  .help = N_ ("The time of the frame that is being made. Wire it to any parameter."),
  .inputs = ORPLE_PORTS (ORPLE_FRAME_PORT),
  .outputs = ORPLE_PORTS (
    ORPLE_NUMBER ("frame", .help = N_ ("The number of the frame.")),
    ORPLE_NUMBER ("seconds", .help = N_ ("That divided by the rate of the timeline.")),
    ORPLE_NUMBER (
      "progress",
      .help = N_ (
        "From 0 at the first frame of the timeline to 1 just after the last, as suits a loop."))),
  .calculate = calculate,
};
