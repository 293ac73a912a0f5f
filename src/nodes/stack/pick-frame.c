#include "plan/stack.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_check_frame_index (node, "index", error))
    return FALSE;
  const OrpleFrame *frame = &info->frames[orple_node_int (node, "index")];
  if (!info->is_placed)
    info->size = orple_rect_size (frame->rect);
  info->origin = frame->name;
  orple_describe_flat (info);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleLayer frame
    = orple_node_frame (node, "stack", request->level, orple_node_int (node, "index"));
  return orple_layer_over (frame, orple_rect_of_size (request->size)).raster;
}

const OrpleNodeType orple_pick_frame_node = {
  .name = "pick-frame",
  .help = N_ ("One frame of a stack. A layer with an offset comes in its place, on transparency."),
  .inputs
  = ORPLE_PORTS (ORPLE_STACK ("stack", .help = N_ ("The frames.")),
                 ORPLE_INT ("index", .initial = "0", .min = 0, .max = ORPLE_MAX_FRAMES - 1,
                            .slider = { 0, 20 }, .help = N_ ("Which frame, counted from 0."))),
  .describe = describe,
  .build = build,
};
