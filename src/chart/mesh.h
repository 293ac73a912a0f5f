/* Draws a grid of heights into a z-buffer, a tile of the picture at a time.
 *
 * Each cell is two triangles. Corners are snapped to whole numbers and edges are tested exactly, so
 * no sample falls between two of them. Any thread may draw. */
#pragma once

#include "chart/camera.h"
#include "kernels/plane.h"

/* A pixel has this many samples each way, spread evenly. */
enum {
  ORPLE_SAMPLES = 4,
  ORPLE_VIEW_TILE = 64,
  ORPLE_TILE_SAMPLES = ORPLE_VIEW_TILE * ORPLE_SAMPLES
};

/* The sides of the base: under the first and last column, and the first and last row. */
enum { ORPLE_N_WALLS = 4 };
#define ORPLE_FIRST_WALL (UINT32_MAX - ORPLE_N_WALLS)

typedef struct {
  OrplePlane heights; /* NaN is a hole; there are fewer than 2^30 */
  /* From a column, row and height to x w, y w and w, where x and y are in pixels and w is the
   * depth. Pixels have their middles at whole numbers. */
  OrpleMatrix to_picture;
  double near;
  double floor; /* the height that walls go down to */
  gboolean has_wall[ORPLE_N_WALLS];
} OrpleMesh;

typedef struct {
  OrpleRect rect; /* in pixels, and no larger than ORPLE_VIEW_TILE */
  float nearness[ORPLE_TILE_SAMPLES][ORPLE_TILE_SAMPLES]; /* 1 / w, or 0 for nothing */
  /* A wall; or 4 times the index of a cell's first node, plus the corner that the triangle lacks.
   */
  uint32_t faces[ORPLE_TILE_SAMPLES][ORPLE_TILE_SAMPLES];
} OrpleDepthTile;

/* A square of cells, and the pixels that it may touch. */
typedef struct {
  int column, row;
  int left, top, right, bottom;
} OrplePatchOfMesh;

/* Of OrplePatchOfMesh: those that may show in a picture of this size. */
GArray *orple_mesh_patches (const OrpleMesh *mesh, OrpleSize size);

/* Fills the tile at its `rect`. Returns FALSE, and leaves it alone, if no patch comes near it. */
gboolean orple_mesh_draw (const OrpleMesh *mesh, const GArray *patches, OrpleDepthTile *tile);

/* The rise of a face that is no wall, to the next column and to the next row. */
static inline OrpleVector
orple_mesh_rise (const OrpleMesh *mesh, uint32_t face)
{
  const float *cell = mesh->heights.data + face / 4;
  const float *row = cell + ((face & 2) == 0 ? mesh->heights.stride : 0);
  const float *column = cell + ((face & 1) == 0);
  return (OrpleVector){ (double) (row[1] - row[0]),
                        (double) (column[mesh->heights.stride] - column[0]), 0 };
}
