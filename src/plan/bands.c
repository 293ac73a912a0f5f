#include "plan/bands.h"

#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "plan/plan-private.h"

enum { SHORTEST_AUTOMATIC_SIDE = 8 };

int
orple_automatic_levels (OrpleSize size)
{
  int levels = 0;
  for (; MIN (size.width, size.height) > SHORTEST_AUTOMATIC_SIDE; levels++)
    size = orple_size_at_level (size, 1);
  return levels;
}

OrpleEdge
orple_node_edge (const OrpleNode *node, const char *port)
{
  const OrpleEdge edge = orple_node_int (node, "edge");
  return edge > ORPLE_EDGE_WRAP ? orple_node_input (node, port)->edge : edge;
}

void
orple_describe_pyramid (OrpleNode *node, OrpleInfo *info, OrplePyramidKind kind)
{
  info->pyramid = kind;
  info->edge = orple_node_int (node, "edge");
  info->levels = info->is_sizeless
                   ? 0
                   : (int) orple_node_int_or (node, "levels", orple_automatic_levels (info->size));
  if (orple_node_int (node, "transparent") == ORPLE_TRANSPARENT_EXTEND)
    info->channels = orple_colour_count (info->channels);
}

OrpleAnalysis
orple_analysis_of (OrpleNode *node)
{
  return (OrpleAnalysis){ node, "image", orple_node_image, orple_node_int (node, "transparent") };
}

/* An export is never assembled from previews, and a magnified pyramid stays local. */
static const OrpleRaster *
reduced (OrpleAnalysis analysis, const OrpleRequest *request, int band)
{
  const int asked = MIN (band, MAX (request->level, 0));
  return orple_reduce_times (analysis.get (analysis.node, analysis.port, asked), band - asked,
                             request->info->edge);
}

static const OrpleRaster *
lowpass_at (OrpleAnalysis analysis, const OrpleRequest *request, int band)
{
  const OrpleRaster *image = reduced (analysis, request, band);
  if (analysis.transparent == ORPLE_TRANSPARENT_KEEP
      || !orple_has_alpha (orple_raster_channels (image)))
    return image;

  if (band == orple_info_top (request->info, request->level))
    return orple_extend (image, NULL, FALSE);
  const OrpleRaster *above = lowpass_at (analysis, request, band + 1);
  return orple_extend (image, orple_expand (above, image->size, request->info->edge),
                       band <= MAX (request->level, 0));
}

const OrpleRaster *
orple_lowpass (OrpleAnalysis analysis, const OrpleRequest *request)
{
  return lowpass_at (analysis, request, request->band);
}

const OrpleRaster *
orple_bandpass (OrpleAnalysis analysis, const OrpleRequest *request)
{
  const OrpleRaster *lowpass = lowpass_at (analysis, request, request->band);
  if (request->is_top)
    return lowpass;
  const OrpleRaster *above = lowpass_at (analysis, request, request->band + 1);
  return orple_subtract (lowpass, orple_expand (above, lowpass->size, request->info->edge));
}

const OrpleRaster *
orple_node_collapse (OrpleNode *node, const char *port, int level)
{
  const OrpleInfo *pyramid = orple_node_input (node, port);
  const int top = pyramid->is_sizeless ? level : orple_info_top (pyramid, level);
  const OrpleRaster *image = orple_node_band (node, port, level, top);

  for (int k = top - 1; k >= level; k--) {
    const OrpleRaster *band = orple_node_band (node, port, level, k);
    image = orple_add (band, orple_expand (image, band->size, pyramid->edge));
  }
  return image;
}

gboolean
orple_node_match_pyramid (OrpleNode *node, const char *port, OrpleInfo *info, GError **error)
{
  const OrpleInfo *input = orple_node_input (node, port);
  if (input->pyramid != info->pyramid)
    return orple_node_refuse (
      error, _ ("'%s' and '%s' are different kinds of pyramid; make both with laplacian"),
      node->size_port, port);
  if (info->is_sizeless) {
    info->levels = input->levels;
    info->edge = input->edge;
  }
  if (!orple_node_match (node, port, info, error))
    return FALSE;

  if (!input->is_sizeless && input->levels != info->levels)
    return orple_node_refuse (error,
                              _ ("'%s' has %d levels but '%s' has %d; give both the same 'levels'"),
                              node->size_port, info->levels, port, input->levels);
  if (!input->is_sizeless
      && MIN (input->edge, ORPLE_EDGE_WRAP) != MIN (info->edge, ORPLE_EDGE_WRAP))
    return orple_node_refuse (error,
                              _ ("'%s' and '%s' differ at their edges; give both the same 'edge'"),
                              node->size_port, port);
  return TRUE;
}

static const OrpleRaster *
matched_collapse (OrpleNode *node, const char *port, int level)
{
  return orple_node_conform (node, orple_node_collapse (node, port, level),
                             orple_node_input (node, port));
}

const OrpleRaster *
orple_node_matched_band (OrpleNode *node, const char *port, const OrpleRequest *request)
{
  const OrpleInfo *input = orple_node_input (node, port);
  const gboolean is_detail = input->pyramid == ORPLE_BANDPASS && !request->is_top;

  /* A conversion is not linear, so detail has to be put together, converted and split again. */
  if (input->pyramid == ORPLE_BANDPASS
      && (input->is_sizeless || orple_plan_conversion (node->plan, input, request->info) != NULL))
    return orple_bandpass ((OrpleAnalysis){ node, port, matched_collapse, ORPLE_TRANSPARENT_KEEP },
                           request);

  const OrpleRaster *band = orple_node_band (node, port, request->level, request->band);
  return is_detail ? orple_widen (band, request->info->channels, 0)
                   : orple_node_conform (node, band, input);
}

gboolean
orple_node_check_band_index (const OrpleNode *node, GError **error)
{
  const int index = orple_node_int (node, "index");
  const int levels = orple_node_input (node, "pyramid")->levels;
  return index <= levels
         || orple_node_refuse (error, _ ("there is no band %d; this pyramid has bands 0 to %d"),
                               index, levels);
}
