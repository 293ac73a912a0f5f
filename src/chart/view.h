/* A perspective view of heights, after section 6 of Szeliski's paper. */
#pragma once

#include "chart/camera.h"
#include "engine/raster.h"
#include "graph/value.h"
#include "kernels/affine.h"

/* In the order of the choices of `render`. */
typedef enum { ORPLE_STYLE_SHADED, ORPLE_STYLE_TEXTURED, ORPLE_STYLE_WIREFRAME } OrpleViewStyle;

/* The ports of `render` that have these names. */
typedef struct {
  double light_azimuth, light_elevation, shading, shadows, haze, base;
  double spacing, line_width;
  OrpleColour colour, base_colour, line_colour, background, sky;
} OrpleLook;

typedef struct {
  OrpleViewStyle style;
  OrpleCamera camera;
  OrpleLook look;
  OrpleSize size; /* of the picture at level 0 */
  int level;
  int channels; /* 3 or 4 */

  OrpleSize land_size; /* at level 0 */
  OrpleGeo geo;
  const OrpleRaster *range;   /* see orple_heights_range() */
  const OrpleRaster *heights; /* the image that is drawn, of fewer than 2^30 nodes */
  double node_step;           /* between those, in nodes of level 0 */

  const OrpleRaster *texture; /* RGBA, for that style */
  OrpleAffine to_texture;     /* from nodes of level 0; it keeps the axes */
} OrpleViewSpec;

const OrpleRaster *orple_terrain_view (const OrpleViewSpec *spec);
