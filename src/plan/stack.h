/* What the nodes share that take or give a stack.
 *
 * The frames of a stack have its channels and profile. If they are placed, each covers a part of
 * the stack's size and has alpha. If not, they may still differ in size, which most nodes refuse.
 */
#pragma once

#include "ops/layer.h"
#include "plan/node.h"

#define ORPLE_STACK_OUTPUT ORPLE_PORTS (ORPLE_STACK ("stack", .help = N_ ("The result.")))

/* For `describe`. */

/* Gives `info` room for frames of its own, which start as copies of those that it has. */
OrpleFrame *orple_node_new_frames (OrpleNode *node, OrpleInfo *info, int n_frames);
/* Once the frames are filled in: moves them to start at 0, and sets the size to enclose them. */
void orple_describe_frames (OrpleInfo *info, OrpleFrame *frames);
/* Refuses frames that are of mixed sizes and not placed. */
gboolean orple_node_check_frames (const OrpleNode *node, const char *port, GError **error);
/* Refuses a second stack that has not one frame of the same size for each of the first. */
gboolean orple_node_match_frames (const OrpleNode *node, const char *port, const char *other,
                                  GError **error);
/* Refuses a number at `port` that is no frame of the "stack". */
gboolean orple_node_check_frame_index (const OrpleNode *node, const char *port, GError **error);
/* Turns the info of a stack into that of one image. */
void orple_describe_flat (OrpleInfo *info);

/* For `build`. */

/* A frame at its own size, and where it lies at that level. */
OrpleLayer orple_node_frame (OrpleNode *node, const char *port, int level, int index);
/* The same at the size of the stack. */
const OrpleRaster *orple_node_whole_frame (OrpleNode *node, const char *port, int level, int index);
