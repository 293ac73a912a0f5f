#include "plan/stack.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *stack = orple_node_input (node, "stack");
  const OrpleInfo *image = orple_node_input (node, "image");
  const int n = stack != NULL ? stack->n_frames : 0;
  if (image->is_sizeless)
    return orple_node_refuse (error, _ ("a number or colour has no size; wire an image"));
  if (n == ORPLE_MAX_FRAMES)
    return orple_node_refuse (error, _ ("a stack can have at most %d frames"), ORPLE_MAX_FRAMES);

  orple_node_match_colour (node, "image", info);
  OrpleFrame *frames = orple_node_new_frames (node, info, n + 1);
  frames[n] = (OrpleFrame){ orple_rect_of_size (image->size),
                            image->origin != NULL ? image->origin : orple_node_name (node) };
  orple_describe_frames (info, frames);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  if (request->frame == request->info->n_frames - 1)
    return orple_node_matched_image (node, "image", request->level);
  return orple_node_conform (
    node, orple_node_frame (node, "stack", request->level, request->frame).raster,
    orple_node_input (node, "stack"));
}

const OrpleNodeType orple_add_frame_node = {
  .name = "add-frame",
  .help = N_ ("Puts an image at the end of a stack, or starts a stack with it."),
  .inputs = ORPLE_PORTS (ORPLE_STACK ("stack", .optional = TRUE, .help = N_ ("The frames so far.")),
                         ORPLE_IMAGE ("image", .help = N_ ("The new frame."))),
  .outputs = ORPLE_STACK_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
