#include "nodes/chart/sheet.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/marks.h"

enum { IMAGE, MASK };

static const char *const ports[] = { "lines", "points" };

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  OrpleInfo *info = &outputs[IMAGE];
  if (info->is_sizeless)
    return orple_node_refuse (error, _ ("'image' is a constant; wire a map or a picture to it"));
  for (gsize i = 0; i < G_N_ELEMENTS (ports); i++) {
    if (orple_node_survey (node, ports[i]) != NULL
        && orple_node_survey_in (node, ports[i], info->geo.crs, error) == NULL)
      return FALSE;
  }
  const gboolean is_grey = orple_colour_is_grey (orple_node_value (node, "colour")->colour);
  orple_info_match_colour (
    info, &(OrpleInfo){ .channels = is_grey ? 1 : 3, .is_sizeless = TRUE, .is_data = is_grey });
  orple_info_set_data (&outputs[MASK], 1);
  return TRUE;
}

/* A preview is drawn one level finer and reduced, so that crowded marks add up. */
static const OrpleRaster *
mask_of (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleInfo *info = request->info;
  const int level = request->level - (request->level > 0);
  const double unit = ldexp (orple_node_unit (node, info), -level);
  const OrpleGeo geo = orple_geo_at_level (orple_geo_or_pixels (&info->geo, info->size), level);
  const OrpleRaster *mask = NULL;
  for (gsize i = 0; i < G_N_ELEMENTS (ports); i++) {
    if (orple_node_survey (node, ports[i]) == NULL)
      continue;
    const OrpleRaster *marks = orple_sharp_marks (
      orple_node_rasters (node), orple_node_survey_in (node, ports[i], geo.crs, NULL), geo,
      orple_info_size (info, level), orple_node_number (node, "width") * unit,
      orple_node_number (node, "diameter") * unit);
    mask = mask != NULL
             ? orple_raster ((OrpleRasterSpec){ &orple_max_op, .inputs = { mask, marks } })
             : marks;
  }
  return mask != NULL ? orple_reduce_times (mask, request->level - level, ORPLE_EDGE_MIRROR)
                      : orple_node_colour (node, (OrpleColour){ .alpha = 1 }, 1);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *mask = mask_of (node, request);
  if (request->output == MASK)
    return mask;

  const OrpleColour colour = orple_node_value (node, "colour")->colour;
  const OrpleColour opaque = { colour.red, colour.green, colour.blue, 1 };
  const OrpleRaster *ink = orple_node_conform (
    node, orple_node_colour (node, opaque, orple_colour_channels (opaque)), &(OrpleInfo){ 0 });
  return orple_mix (ink, orple_node_matched_image (node, "image", request->level),
                    orple_scale (mask, colour.alpha));
}

const OrpleNodeType orple_draw_node = {
  .name = "draw",
  .help = N_ ("Draws lines and points over a map, in their places. They stay sharp at any zoom."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The map. Without a georeference, its bottom left pixel is "
                                      "at 0, 0 and its pixels are 1 apart.")),
    ORPLE_LINES ("lines", .optional = TRUE, .help = N_ ("The lines to draw.")),
    ORPLE_POINTS ("points", .optional = TRUE, .help = N_ ("The points to draw, as dots.")),
    ORPLE_COLOUR ("colour", .initial = "black",
                  .help = N_ ("The ink. It may be partly transparent.")),
    ORPLE_NUMBER ("width", .initial = "1", .min = 0, .max = 1000, .slider = { 0.3, 8 },
                  .help = N_ ("Of a line, in pixels.")),
    ORPLE_NUMBER ("diameter", .initial = "4", .min = 0, .max = 1000, .slider = { 1, 20 },
                  .help = N_ ("Of a dot, in pixels.")),
    ORPLE_RELATIVE_PORT),
  .outputs = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The map with the marks on it.")),
                          ORPLE_IMAGE ("mask", .help = N_ ("The marks alone, white on black."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
