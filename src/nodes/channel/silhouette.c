#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "plan/node.h"

enum { BRIGHTNESS, ALPHA, EXTREMES };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return input == EXTREMES ? (OrpleRect){ 0, 0, 1, 1 } : out;
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float least_alpha = *orple_view_row (&in[EXTREMES], 0, 0);
  orple_view_copy (&in[least_alpha < 0.5F ? ALPHA : BRIGHTNESS], out);
}

/* Many programs save an alpha that is opaque throughout, so having one says nothing. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "silhouette", ORPLE_OP_POINT, 1, need, run };
  const OrpleRaster *brightness = orple_node_mask (node, "image", request->level);
  if (!orple_has_alpha (orple_node_input (node, "image")->channels))
    return brightness;
  return orple_raster ((OrpleRasterSpec){
    &op, .inputs = { brightness, orple_alpha (orple_node_image (node, "image", request->level)),
                     orple_extremes (orple_alpha (
                       orple_node_image (node, "image", MAX (request->level, 0)))) } });
}

const OrpleNodeType orple_silhouette_node = {
  .name = "silhouette",
  .help = N_ ("The mask of a cut-out: its alpha if any part of it is transparent, and otherwise "
              "its brightness."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("Anything on transparency, or white shapes on black."))),
  .describe = orple_describe_data,
  .build = build,
  .magnifies = TRUE,
};
