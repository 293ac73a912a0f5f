/* Four values from 0 to 1 at each node of a grid, and their means over any slanted footprint. One
 * thread makes it; after that any may read it. */
#pragma once

#include <glib.h>
#include <stdint.h>

#include "kernels/affine.h"
#include "kernels/team.h"

typedef float OrpleQuad __attribute__ ((vector_size (4 * sizeof (float))));

typedef struct {
  uint16_t codes[4];
} OrpleTexel;

enum { ORPLE_MOST_MIPS = 24 };

typedef struct {
  OrpleTexel *texels;
  int width, height;
} OrpleMip;

typedef struct {
  OrpleMip mips[ORPLE_MOST_MIPS]; /* node i of one lies on node 2i of the one before */
  int n_mips;
} OrpleMipmap;

/* A place in nodes, and the steps to the next pixel to the right and below. */
typedef struct {
  OrpleSpot at, across, down;
} OrpleFootprint;

/* The caller fills the first mip, and then has the others made from it. */
OrpleMipmap *orple_mipmap_new (int width, int height);
void orple_mipmap_complete (OrpleMipmap *mipmap, OrpleTeam *team);
void orple_mipmap_free (OrpleMipmap *mipmap);

/* Past the edge, the edge goes on. */
OrpleQuad orple_mipmap_read (const OrpleMipmap *mipmap, OrpleFootprint footprint);

static inline uint16_t
orple_texel_code (float value)
{
  return value > 0 ? (uint16_t) MIN (value * (UINT16_MAX + 1), UINT16_MAX) : 0;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleMipmap, orple_mipmap_free)
