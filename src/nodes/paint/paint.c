#include "nodes/paint/painting.h"
#include "nodes/source/canvas.h"
#include "ops/channels.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleStrokes *strokes = orple_node_value (node, "strokes")->strokes;
  const OrpleInfo *like = orple_node_input (node, "like");
  if (info->is_sizeless) {
    OrpleInfo canvas = *info;
    orple_describe_canvas (node, &canvas, 1);
    orple_info_set_size (info, canvas.size);
    if (like != NULL)
      orple_node_match_place (node, "like", like, info);
  }
  info->edge = ORPLE_EDGE_MIRROR;

  if (strokes != NULL && strokes->image_bases != 0 && orple_node_input (node, "ink") == NULL)
    return orple_node_refuse (error, _ ("some strokes paint an image; wire one to 'ink'"));
  orple_node_match_colour (node, "ink", info);
  if (strokes != NULL && strokes->has_colour) {
    info->channels = orple_channels_of_both (info->channels, 3);
    info->is_data = FALSE;
  }
  return TRUE;
}

/* An image that has no detail of its own below level 0 is expanded across the join. */
static const OrpleRaster *
ink_at (OrpleNode *node, int level)
{
  const OrpleInfo *info = orple_node_input (node, "ink");
  const OrpleRaster *ink = orple_node_image (node, "ink", 0);
  if (level < 0 && !info->is_sizeless) {
    const gboolean is_plain = orple_node_image (node, "ink", -1)
                              == orple_expand (ink, orple_info_size (info, -1), ORPLE_EDGE_MIRROR);
    ink = is_plain ? orple_expand_to (ink, -level, orple_info_size (info, level), ORPLE_EDGE_WRAP)
                   : orple_node_image (node, "ink", level);
  }
  return orple_reduce_times (orple_node_conform (node, ink, info), MAX (level, 0), ORPLE_EDGE_TILE);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleInfo *ink = orple_node_input (node, "ink");
  OrplePainting painting = {
    .strokes = orple_node_value (node, "strokes")->strokes,
    .size = request->info->size,
    .ink_size = ink != NULL ? ink->size : (OrpleSize){ 0 },
    .seed = orple_node_int (node, "seed"),
    .conversion = orple_node_conversion (node),
  };
  const OrpleLevels grounds = orple_painting_grounds (painting.strokes, request->level);
  const OrpleLevels inks
    = orple_painting_inks (&painting, painting.strokes, grounds | orple_levels_of (request->level));
  for (int level = ORPLE_MIN_LEVEL; level <= ORPLE_MAX_LEVEL; level++) {
    if (level == request->level || (grounds & orple_levels_of (level)) != 0)
      painting.grounds[level - ORPLE_MIN_LEVEL] = orple_node_matched_image (node, "image", level);
    if ((inks & orple_levels_of (level)) != 0)
      painting.inks[level - ORPLE_MIN_LEVEL] = ink_at (node, level);
  }
  return orple_painting (&painting, request->level);
}

const OrpleNodeType orple_paint_node = {
  .name = "paint",
  .help
  = N_ ("Strokes that keep their detail at any zoom, over an image. The viewer has the brush."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .initial = "white",
                 .help = N_ ("What is painted over, and what the eraser uncovers. Unless it is a "
                             "plain colour, it gives the size.")),
    ORPLE_STROKES ("strokes", .initial = "", .help = N_ ("The strokes, one to a line.")),
    ORPLE_IMAGE ("ink", .optional = TRUE,
                 .help = N_ ("An image to paint with. It is repeated without end.")),
    ORPLE_SEED_PORT, ORPLE_CANVAS_PORTS),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
