/* Wires of tables, and their picture: the first column across, and the others as curves on a
 * logarithmic axis. */
#pragma once

#include "plan/node.h"

/* For `describe`: makes `info` that of a wire with this table. */
void orple_describe_table (OrpleInfo *info, OrpleTable table);
/* The `build` of such an output. It magnifies. */
const OrpleRaster *orple_plot (OrpleNode *node, OrpleTable table, int level);
