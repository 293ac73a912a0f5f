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
} OrpleSwatch;

/* Of zeros. */
OrpleSwatch orple_swatch_new (OrpleRect rect);
/* `plane` has the size of `rect`. */
OrpleSwatch orple_swatch_of (OrplePlane plane, OrpleRect rect);
void orple_swatch_clear (OrpleSwatch *swatch);

static inline float *
orple_swatch_at (const OrpleSwatch *swatch, int64_t x, int64_t y)
{
  return swatch->data + (y - swatch->rect.y) * swatch->rect.width + (x - swatch->rect.x);
}

/* The samples of the next coarser level that Expand reads for `fine`. */
OrpleRect orple_rect_to_expand (OrpleRect fine);
/* Those of the next finer level that Reduce reads for `coarse`. */
OrpleRect orple_rect_to_reduce (OrpleRect coarse);

/* Each gives a new swatch at `rect`. */
OrpleSwatch orple_swatch_expand (const OrpleSwatch *coarse, OrpleRect rect);
OrpleSwatch orple_swatch_reduce (const OrpleSwatch *fine, OrpleRect rect);
/* The filter of Reduce, with a margin of 2. */
OrpleSwatch orple_swatch_blur (const OrpleSwatch *swatch, OrpleRect rect);
OrpleSwatch orple_swatch_product (const OrpleSwatch *a, const OrpleSwatch *b, OrpleRect rect);
/* a + gain b */
OrpleSwatch orple_swatch_sum (const OrpleSwatch *a, const OrpleSwatch *b, float gain,
                              OrpleRect rect);

/* The same in place, over all of `a`. */
void orple_swatch_add (OrpleSwatch *a, const OrpleSwatch *b, float gain);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleSwatch, orple_swatch_clear)

enum { ORPLE_MAX_COLOURS = 3 };

/* Grey or RGB, with all planes at one rectangle. */
typedef struct {
  int n;
  OrpleSwatch planes[ORPLE_MAX_COLOURS];
} OrpleSwatches;

void orple_swatches_clear (OrpleSwatches *swatches);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleSwatches, orple_swatches_clear)
