/* Strokes over a ground, as a regional raster (see engine/region.h).
 *
 * The key of a rectangle is that of the strokes up to the last that touches it. A tile is its last
 * few strokes over the same tile from before them, which is the latest that the cache has, or else
 * 64 strokes back. Strokes are painted in the same order either way, and so give the same bits.
 *
 * A stroke is drawn at its own level and at finer ones. What the strokes of a level change there is
 * reduced and added to the levels above, in those tiles alone that have any. */
#pragma once

#include "engine/raster.h"
#include "graph/strokes.h"

enum { ORPLE_N_LEVELS = ORPLE_MAX_LEVEL - ORPLE_MIN_LEVEL + 1 };

typedef struct {
  OrpleResource resource;
  OrpleSize size, ink_size; /* at level 0 */
  int seed;
  OrpleResource *conversion; /* of the strokes' colours; or NULL */
  OrpleKey style;            /* of all that; it is filled in */

  const OrpleStrokes *strokes;
  /* From ORPLE_MIN_LEVEL up, with the channels of the result. Each level of the ink wraps round. */
  const OrpleRaster *grounds[ORPLE_N_LEVELS];
  const OrpleRaster *inks[ORPLE_N_LEVELS];
} OrplePainting;

/* The levels of the ground, besides `level` itself, that a painting at `level` may draw on. */
OrpleLevels orple_painting_grounds (const OrpleStrokes *strokes, int level);
/* Those of the ink, for strokes that are drawn at these levels. */
OrpleLevels orple_painting_inks (const OrplePainting *painting, const OrpleStrokes *strokes,
                                 OrpleLevels drawn);

/* Copies `painting`, which has those levels and no resource yet. */
const OrpleRaster *orple_painting (const OrplePainting *painting, int level);
