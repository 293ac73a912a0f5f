/* Colours the samples of a z-buffer, and averages them into pixels. For any thread. */
#pragma once

#include "chart/mesh.h"
#include "chart/mipmap.h"
#include "chart/view.h"

typedef struct {
  const OrpleViewSpec *spec;
  OrpleShot shot;
  OrpleMesh mesh;
  OrpleVector origin, scale; /* from the mesh to the world */
  /* From the eye to a depth of 1 at the first pixel, and from there to the next each way. */
  OrpleVector corner, across, down;
  OrpleVector sun;
  gboolean has_base;
  const OrpleMipmap *daylight; /* NULL if there is no shading */
  const OrpleMipmap *texture;  /* or NULL */
} OrpleStage;

/* `tile` has the rectangle of `out`, or is NULL if nothing was drawn there. */
void orple_shade_tile (const OrpleStage *stage, const OrpleDepthTile *tile, const OrpleView *out);
