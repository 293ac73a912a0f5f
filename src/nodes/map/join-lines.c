#include "nodes/map/join.h"

const OrpleNodeType orple_join_lines_node = {
  .name = "join-lines",
  .help
  = N_ ("Puts two sets of lines together, in the coordinate system of the first that has one."),
  .inputs = ORPLE_PORTS (ORPLE_LINES ("a", .help = N_ ("The first set.")),
                         ORPLE_LINES ("b", .help = N_ ("The set to add."))),
  .outputs = ORPLE_PORTS (ORPLE_LINES ("lines", .help = N_ ("Those of both."))),
  .describe = orple_describe_join,
  .build = orple_build_features,
  .magnifies = TRUE,
};
