/* Scratch planes that know their place in a level, for work that goes through many levels at once.
 *
 * There are no edges: each operation reads a margin, which its input has to hold. A sample does not
 * depend on the rectangle that it is computed in. */
#pragma once

#include "base/rect.h"
#include "kernels/plane.h"

/* It owns its floats. */
typedef struct {
  OrpleRect rect;
  float *data;
} OrpleScrap;

/* Of zeros. */
OrpleScrap orple_scrap_new (OrpleRect rect);
/* `plane` has the size of `rect`. */
OrpleScrap orple_scrap_of (OrplePlane plane, OrpleRect rect);
void orple_scrap_clear (OrpleScrap *scrap);

static inline float *
orple_scrap_at (const OrpleScrap *scrap, int64_t x, int64_t y)
{
  return scrap->data + (y - scrap->rect.y) * scrap->rect.width + (x - scrap->rect.x);
}

/* The samples of the next coarser level that Expand reads for `fine`. */
OrpleRect orple_rect_to_expand (OrpleRect fine);

/* Each gives a new scrap at `rect`. */
OrpleScrap orple_scrap_expand (const OrpleScrap *coarse, OrpleRect rect);
OrpleScrap orple_scrap_reduce (const OrpleScrap *fine, OrpleRect rect);
/* The filter of Reduce, with a margin of 2. */
OrpleScrap orple_scrap_blur (const OrpleScrap *scrap, OrpleRect rect);
OrpleScrap orple_scrap_product (const OrpleScrap *a, const OrpleScrap *b, OrpleRect rect);
/* a + gain b */
OrpleScrap orple_scrap_sum (const OrpleScrap *a, const OrpleScrap *b, float gain, OrpleRect rect);

/* The same in place, over all of `a`. */
void orple_scrap_add (OrpleScrap *a, const OrpleScrap *b, float gain);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleScrap, orple_scrap_clear)

enum { ORPLE_MAX_COLOURS = 3 };

/* Grey or RGB, with all planes at one rectangle. */
typedef struct {
  int n;
  OrpleScrap planes[ORPLE_MAX_COLOURS];
} OrpleScraps;

void orple_scraps_clear (OrpleScraps *scraps);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleScraps, orple_scraps_clear)
