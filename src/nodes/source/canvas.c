#include "nodes/source/canvas.h"

enum { DEFAULT_SIDE = 1024 };

void
orple_describe_canvas (const OrpleNode *node, OrpleInfo *info, int channels)
{
  const OrpleInfo *like = orple_node_input (node, "like");
  const int64_t side
    = orple_node_int_or (node, "width", orple_node_int_or (node, "height", DEFAULT_SIDE));
  const OrpleSize automatic
    = like != NULL && !like->is_sizeless ? like->size : (OrpleSize){ side, side };

  *info = (OrpleInfo){
    .size = { orple_node_int_or (node, "width", automatic.width),
              orple_node_int_or (node, "height", automatic.height) },
    .channels = channels,
    .depth = info->depth,
    .is_data = channels < 3,
  };
}
