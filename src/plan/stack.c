#include "plan/stack.h"

#include "plan/plan-private.h"

OrpleFrame *
orple_node_new_frames (OrpleNode *node, OrpleInfo *info, int n_frames)
{
  node->frames = g_new0 (OrpleFrame, n_frames);
  for (int i = 0; i < MIN (info->n_frames, n_frames); i++)
    node->frames[i] = info->frames[i];
  info->frames = node->frames;
  info->n_frames = n_frames;
  return node->frames;
}

void
orple_describe_frames (OrpleInfo *info, OrpleFrame *frames)
{
  OrpleRect all = { 0 };
  for (int i = 0; i < info->n_frames; i++)
    all = orple_rect_union (all, frames[i].rect);
  for (int i = 0; i < info->n_frames; i++) {
    frames[i].rect.x -= all.x;
    frames[i].rect.y -= all.y;
  }
  orple_info_set_size (info, (OrpleSize){ all.width, all.height });
  info->left = all.x;
  info->origin = frames[0].name;
  info->channels += info->is_placed && !orple_has_alpha (info->channels);
}

static gboolean
check_same_size (const OrpleFrame *first, const OrpleFrame *second, const char *advice,
                 GError **error)
{
  return (first->rect.width == second->rect.width && first->rect.height == second->rect.height)
         || orple_node_refuse (error, _ ("%s is %dx%d but %s is %dx%d; %s"), second->name,
                               (int) second->rect.width, (int) second->rect.height, first->name,
                               (int) first->rect.width, (int) first->rect.height, advice);
}

gboolean
orple_node_check_frames (const OrpleNode *node, const char *port, GError **error)
{
  const OrpleInfo *stack = orple_node_input (node, port);
  for (int i = 1; !stack->is_placed && i < stack->n_frames; i++) {
    if (!check_same_size (&stack->frames[0], &stack->frames[i],
                          _ ("frames have to be one size, unless they are layers with offsets"),
                          error))
      return FALSE;
  }
  return TRUE;
}

gboolean
orple_node_match_frames (const OrpleNode *node, const char *port, const char *other, GError **error)
{
  const OrpleInfo *first = orple_node_input (node, port);
  const OrpleInfo *second = orple_node_input (node, other);
  if (first->n_frames != second->n_frames)
    return orple_node_refuse (error,
                              _ ("the frames of '%s' and '%s' number %d and %d; give one for each"),
                              port, other, first->n_frames, second->n_frames);
  for (int i = 0; i < first->n_frames; i++) {
    if (!check_same_size (&first->frames[i], &second->frames[i],
                          _ ("each mask has to be the size of its frame"), error))
      return FALSE;
  }
  return TRUE;
}

gboolean
orple_node_check_frame_index (const OrpleNode *node, const char *port, GError **error)
{
  const int n = orple_node_input (node, "stack")->n_frames;
  return orple_node_int (node, port) < n
         || orple_node_refuse (error, _ ("there is no frame %d; this stack has frames 0 to %d"),
                               orple_node_int (node, port), n - 1);
}

void
orple_describe_flat (OrpleInfo *info)
{
  info->frames = NULL;
  info->n_frames = 0;
  info->is_placed = FALSE;
}

OrpleLayer
orple_node_frame (OrpleNode *node, const char *port, int level, int index)
{
  const OrpleRect rect = orple_node_input (node, port)->frames[index].rect;
  return (OrpleLayer){ orple_node_band (node, port, level, index),
                       orple_position_at_level (rect.x, level),
                       orple_position_at_level (rect.y, level) };
}

const OrpleRaster *
orple_node_whole_frame (OrpleNode *node, const char *port, int level, int index)
{
  const OrpleSize size = orple_info_size (orple_node_input (node, port), level);
  return orple_layer_over (orple_node_frame (node, port, level, index), orple_rect_of_size (size))
    .raster;
}
