#include "nodes/geometry/move.h"

#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/warp.h"

static const OrpleBorder borders[]
  = { ORPLE_BORDER_ZERO, ORPLE_BORDER_CLAMP, ORPLE_BORDER_MIRROR, ORPLE_BORDER_WRAP };

gboolean
orple_node_check_sized (const OrpleNode *node, GError **error)
{
  return !orple_node_input (node, "image")->is_sizeless
         || orple_node_refuse (
           error, _ ("'image' is a bare number or colour, which has no size; use a constant node"));
}

static gboolean
stays_within (OrpleMove move, OrpleSize size)
{
  const OrpleAffine affine = move.affine;
  for (int corner = 0; corner < 4; corner++) {
    const double x = corner % 2 == 0 ? 0 : (double) move.size.width - 1;
    const double y = corner < 2 ? 0 : (double) move.size.height - 1;
    const double u = affine.xx * x + affine.xy * y + affine.x0;
    const double v = affine.yx * x + affine.yy * y + affine.y0;
    if (u < 0 || v < 0 || u > (double) size.width - 1 || v > (double) size.height - 1)
      return FALSE;
  }
  return TRUE;
}

static OrpleBorder
border_of (const OrpleNode *node, OrpleMove move)
{
  return stays_within (move, orple_node_input (node, "image")->size)
           ? ORPLE_BORDER_CLAMP
           : borders[orple_node_int (node, "outside")];
}

gboolean
orple_move_describe (OrpleNode *node, OrpleMove move, OrpleInfo *info, GError **error)
{
  if (border_of (node, move) == ORPLE_BORDER_ZERO)
    info->channels = orple_channels_of_both (
      info->channels, orple_colour_channels (orple_node_value (node, "background")->colour));
  orple_info_move (info, move.size, move.affine);
  return orple_node_check_sized (node, error);
}

const OrpleRaster *
orple_move_white (const OrpleNode *node, const OrpleRaster *image, OrpleBorder border)
{
  return border == ORPLE_BORDER_ZERO && orple_node_value (node, "background")->colour.alpha > 0
           ? orple_constant (image->set, image->size, (const double[]){ 1 }, 1)
           : NULL;
}

const OrpleRaster *
orple_move_fill (const OrpleNode *node, const OrpleRaster *moved, const OrpleRaster *moved_white)
{
  static const OrpleInfo srgb = { 0 };
  const int channels = orple_raster_channels (moved);
  const OrpleRaster *background = orple_node_conform (
    node, orple_node_colour (node, orple_node_value (node, "background")->colour, channels), &srgb);
  return orple_add (moved, orple_mix (orple_uniform (moved, 0, channels), background, moved_white));
}

static const OrpleRaster *
warp (const OrpleRaster *image, OrpleAffine affine, OrpleBorder border, const OrpleRequest *request)
{
  return orple_warp (image, orple_affine_at_level (affine, request->level), request->size,
                     ORPLE_FILTER_CUBIC, border);
}

const OrpleRaster *
orple_move_build (OrpleNode *node, OrpleMove move, const OrpleRequest *request)
{
  const OrpleBorder border = border_of (node, move);
  const OrpleRaster *image = orple_node_matched_image (node, "image", request->level);
  const OrpleRaster *moved = warp (image, move.affine, border, request);
  const OrpleRaster *white = orple_move_white (node, image, border);
  return white != NULL ? orple_move_fill (node, moved, warp (white, move.affine, border, request))
                       : moved;
}

const OrpleRaster *
orple_move_within (OrpleNode *node, OrpleAffine affine, const OrpleRequest *request)
{
  return warp (orple_node_image (node, "image", request->level), affine, ORPLE_BORDER_CLAMP,
               request);
}
