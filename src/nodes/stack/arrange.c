#include "ops/channels.h"
#include "ops/warp.h"
#include "plan/bands.h"
#include "plan/stack.h"

/* Where a frame lies in the panorama, before any wrapping. */
static OrpleRect
place_of (const OrpleNode *node, int index)
{
  const OrpleInfo *stack = orple_node_input (node, "stack");
  const GArray *offsets = orple_node_value (node, "offsets")->numbers;
  OrpleRect rect = stack->frames[index].rect;
  rect.x = offsets->len > 0 ? llround (g_array_index (offsets, double, 2 * index))
                            : rect.x + stack->left;
  rect.y = offsets->len > 0 ? llround (g_array_index (offsets, double, 2 * index + 1)) : rect.y;
  return rect;
}

static int64_t
wrapped (int64_t x, int64_t turn)
{
  return (x % turn + turn) % turn;
}

/* The width of a whole turn, or 0 if the layers are just to be enclosed. */
static int64_t
turn_of (const OrpleNode *node)
{
  const gboolean wraps = orple_node_int (node, "edge") != ORPLE_EDGE_MIRROR;
  return wraps ? orple_node_int_or (node, "width", orple_node_input (node, "stack")->turn) : 0;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const guint n_offsets = orple_node_value (node, "offsets")->numbers->len;
  const int64_t turn = turn_of (node);
  if (n_offsets > 0 && n_offsets != 2 * (guint) info->n_frames)
    return orple_node_refuse (error,
                              _ ("'offsets' needs an x and a y for each layer: %d numbers, not %u"),
                              2 * info->n_frames, n_offsets);
  if (n_offsets == 0 && !orple_node_check_frames (node, "stack", error))
    return FALSE;

  OrpleFrame *frames = orple_node_new_frames (node, info, info->n_frames);
  for (int i = 0; i < info->n_frames; i++) {
    OrpleRect *rect = &frames[i].rect;
    *rect = place_of (node, i);
    if (turn > 0 && rect->width > turn)
      return orple_node_refuse (error, _ ("%s is %d wide, which is more than a whole turn of %d"),
                                frames[i].name, (int) rect->width, (int) turn);
    if (turn > 0 && wrapped (rect->x, turn) + rect->width > turn)
      *rect = (OrpleRect){ 0, rect->y, turn, rect->height };
    else if (turn > 0)
      rect->x = wrapped (rect->x, turn);
  }

  info->is_placed |= n_offsets > 0 || turn > 0;
  orple_describe_frames (info, frames);
  for (int i = 0; turn > 0 && i < info->n_frames; i++)
    frames[i].rect.x += info->left;
  if (turn > 0) {
    info->size.width = info->turn = turn;
    info->left = 0;
  }
  return TRUE;
}

/* A layer that lies across the join goes all the way round, with a gap. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *frame
    = orple_widen (orple_node_frame (node, "stack", request->level, request->frame).raster,
                   request->info->channels, 1);
  const int64_t turn = turn_of (node);
  if (turn == 0 || request->info->frames[request->frame].rect.width < turn)
    return frame;

  const int64_t x
    = orple_position_at_level (wrapped (place_of (node, request->frame).x, turn), request->level);
  const OrpleRaster *round
    = orple_layer_over ((OrpleLayer){ frame }, orple_rect_of_size (request->size)).raster;
  return orple_warp (round, (OrpleAffine){ 1, 0, (double) -x, 0, 1, 0 }, request->size,
                     ORPLE_FILTER_NEAREST, ORPLE_BORDER_WRAP);
}

const OrpleNodeType orple_arrange_node = {
  .name = "arrange",
  .help = N_ ("Gives the frames of a stack their places in a larger picture, which may go all the "
              "way round."),
  .inputs = ORPLE_PORTS (
    ORPLE_STACK ("stack", .help = N_ ("The layers.")),
    ORPLE_NUMBERS ("offsets", .initial = "[]", .min = -ORPLE_MAX_SIDE, .max = ORPLE_MAX_SIDE,
                   .help = N_ ("The x and y of each layer's top left corner, in pixels. Without "
                               "them, layers lie where their files say.")),
    ORPLE_EDGE_PORT,
    ORPLE_INT ("width", .initial = "auto", .automatic = TRUE, .min = 1, .max = ORPLE_MAX_SIDE,
               .slider = { 1, 20000 },
               .help = N_ ("Of a whole turn, if the edge wraps; auto is what the files say, or "
                           "else the width that the layers cover."))),
  .outputs = ORPLE_STACK_OUTPUT,
  .describe = describe,
  .build = build,
};
