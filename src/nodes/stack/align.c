#include "ops/channels.h"
#include "ops/match.h"
#include "ops/warp.h"
#include "plan/stack.h"

/* A frame that is this close stays as it is, since resampling would cost it more than it gains. */
#define CLOSE_PIXELS 0.15

typedef struct {
  OrpleResource resource;
  OrpleAffine maps[]; /* from the result to each frame */
} Alignment;

/* In a small frame, even noise agrees with other noise somewhere. */
static double
least_agreement (OrpleSize size)
{
  return CLAMP (24 / sqrt ((double) size.width * (double) size.height), 0.25, 0.8);
}

/* Neighbours look most alike, so each frame is matched with the last one that could be. If that
 * fails, the odd one out may have been the earlier, and the frame just before gets a try. */
static gboolean
find_maps (OrpleNode *node, const OrpleInfo *stack, OrpleAffine *maps, GError **error)
{
  const int level = orple_match_level (stack->size);
  g_autoptr (OrpleMatcher) matcher = orple_matcher_new (orple_node_int (node, "motion"));
  const double enough = least_agreement (stack->size);
  int anchor = 0;

  for (int i = 1; i < stack->n_frames; i++) {
    const OrpleWorkshop shop
      = orple_workshop_part (*orple_node_workshop (node), (double) i / stack->n_frames, 1);
    const OrpleRaster *moving = orple_node_whole_frame (node, "stack", level, i);
    OrpleMatch match = { 0 };
    int fixed = anchor;
    for (int attempt = 0; attempt < (anchor < i - 1 ? 2 : 1) && match.agreement < enough;
         attempt++) {
      fixed = attempt == 0 ? anchor : i - 1;
      if (!orple_matcher_match (matcher, shop, orple_node_whole_frame (node, "stack", level, fixed),
                                moving, &match, error))
        return FALSE;
    }

    if (match.agreement >= enough) {
      maps[i] = orple_affine_then (maps[fixed], orple_affine_at_level (match.affine, -level));
      anchor = i;
    } else {
      maps[i] = maps[anchor];
      orple_node_warn (node,
                       _ ("%s cannot be aligned with %s, so it is taken to lie in the same place"),
                       stack->frames[i].name, stack->frames[anchor].name);
    }
  }
  return TRUE;
}

/* The pixels of the reference that a frame covers, as far as a rectangle can hold them. */
static OrpleRect
covered (OrpleAffine map, OrpleSize size)
{
  const OrpleAffine back = orple_affine_invert (map);
  const double right = (double) size.width - 1;
  const double bottom = (double) size.height - 1;
  const OrpleSpot corners[]
    = { orple_affine_apply (back, 0, 0), orple_affine_apply (back, right, 0),
        orple_affine_apply (back, 0, bottom), orple_affine_apply (back, right, bottom) };
  const double x = ceil (fmax (corners[0].x, corners[2].x) - CLOSE_PIXELS);
  const double y = ceil (fmax (corners[0].y, corners[1].y) - CLOSE_PIXELS);
  return (OrpleRect){ (int64_t) x, (int64_t) y,
                      (int64_t) (floor (fmin (corners[1].x, corners[3].x) + CLOSE_PIXELS) - x) + 1,
                      (int64_t) (floor (fmin (corners[2].y, corners[3].y) + CLOSE_PIXELS) - y)
                        + 1 };
}

/* Makes the maps start from the part of the reference that is kept, and returns that. */
static OrpleRect
refer_maps (const OrpleNode *node, const OrpleInfo *stack, OrpleAffine *maps)
{
  const OrpleAffine from_reference = orple_affine_invert (maps[orple_node_int (node, "reference")]);
  OrpleRect kept = orple_rect_of_size (stack->size);
  for (int i = 0; i < stack->n_frames; i++) {
    maps[i] = orple_affine_then (from_reference, maps[i]);
    const OrpleAffine whole = { 1, 0, round (maps[i].x0), 0, 1, round (maps[i].y0) };
    if (orple_affine_distance (maps[i], whole, (double) stack->size.width,
                               (double) stack->size.height)
        < CLOSE_PIXELS)
      maps[i] = whole;
    if (orple_node_int (node, "crop"))
      kept = orple_rect_intersect (kept, covered (maps[i], stack->size));
  }
  for (int i = 0; i < stack->n_frames; i++)
    maps[i]
      = orple_affine_then ((OrpleAffine){ 1, 0, (double) kept.x, 0, 1, (double) kept.y }, maps[i]);
  return kept;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *stack = orple_node_input (node, "stack");
  if (!orple_node_int (node, "enabled"))
    return TRUE;
  if (!orple_node_check_frames (node, "stack", error)
      || !orple_node_check_frame_index (node, "reference", error))
    return FALSE;

  Alignment *alignment = g_malloc (sizeof (Alignment) + stack->n_frames * sizeof (OrpleAffine));
  orple_resource_init (&alignment->resource, g_bytes_new (NULL, 0), NULL);
  orple_node_keep (node, &alignment->resource);
  for (int i = 0; i < stack->n_frames; i++)
    alignment->maps[i] = ORPLE_IDENTITY;
  if (orple_node_workshop (node) != NULL && !find_maps (node, stack, alignment->maps, error))
    return FALSE;

  const OrpleRect kept = refer_maps (node, stack, alignment->maps);
  if (orple_rect_is_empty (kept))
    return orple_node_refuse (
      error,
      _ ("the frames have no area in common; turn off 'crop', or leave out those that stray"));
  OrpleFrame *frames = orple_node_new_frames (node, info, stack->n_frames);
  for (int i = 0; i < stack->n_frames; i++)
    frames[i].rect = (OrpleRect){ 0, 0, kept.width, kept.height };
  info->is_placed = FALSE;
  info->channels += !orple_node_int (node, "crop") && !orple_has_alpha (info->channels);
  orple_describe_frames (info, frames);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  if (!orple_node_int (node, "enabled"))
    return orple_node_frame (node, "stack", request->level, request->frame).raster;

  const OrpleAffine map = ((const Alignment *) orple_node_resource (node, 0))->maps[request->frame];
  const OrpleRaster *frame
    = orple_widen (orple_node_whole_frame (node, "stack", request->level, request->frame),
                   request->info->channels, 1);
  return orple_warp (frame, orple_affine_at_level (map, request->level), request->size,
                     ORPLE_FILTER_CUBIC,
                     orple_node_int (node, "crop") ? ORPLE_BORDER_CLAMP : ORPLE_BORDER_ZERO);
}

const OrpleNodeType orple_align_node = {
  .name = "align",
  .help = N_ ("Lays the frames of a stack exactly on each other, although they differ in focus or "
              "exposure. Each should resemble the one before."),
  .inputs = ORPLE_PORTS (
    ORPLE_STACK ("stack", .help = N_ ("The frames, of one size.")),
    ORPLE_BOOL ("enabled", .initial = "true", .help = N_ ("If not, the frames pass as they are.")),
    ORPLE_CHOICE ("motion", .initial = "rotation",
                  .choices = ORPLE_CHOICES ("shift", "scale", "rotation", "affine"),
                  .help = N_ ("How a frame may have moved; each choice includes those before it. "
                              "Focusing changes the scale.")),
    ORPLE_INT ("reference", .initial = "0", .min = 0, .max = ORPLE_MAX_FRAMES - 1,
               .slider = { 0, 20 }, .help = N_ ("The frame that stays in place, counted from 0.")),
    ORPLE_BOOL (
      "crop", .initial = "true",
      .help
      = N_ ("Keep only what every frame covers. Otherwise the rest of a frame is transparent."))),
  .outputs = ORPLE_STACK_OUTPUT,
  .describe = describe,
  .build = build,
};
