#include "nodes/map/join.h"

const OrpleNodeType orple_join_points_node = {
  .name = "join-points",
  .help
  = N_ ("Puts two sets of points together, in the coordinate system of the first that has one."),
  .inputs = ORPLE_PORTS (ORPLE_POINTS ("a", .help = N_ ("The first set.")),
                         ORPLE_POINTS ("b", .help = N_ ("The set to add."))),
  .outputs = ORPLE_PORTS (ORPLE_POINTS ("points", .help = N_ ("Those of both."))),
  .describe = orple_describe_join,
  .build = orple_build_features,
  .magnifies = TRUE,
};
