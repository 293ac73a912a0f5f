/* The operation that paints a few strokes, in turn, over what is there. */
#pragma once

#include "nodes/paint/painting.h"

enum { ORPLE_MOST_IN_A_COAT = 64 };

typedef struct {
  int level;

  /* Private. */
  int n_strokes, n_inputs;
  const OrpleRaster *inputs[ORPLE_MAX_INPUTS - 1];
  double numbers[1 + 3 * ORPLE_MOST_IN_A_COAT];
} OrpleCoat;

/* Adds the last of `strokes` below those that are there, unless the coat is full. `rock` is grey.
 * `source` is the image of a brush, the ground for an eraser, or a smoothing source. Each is NULL
 * if the stroke has no use for it. */
gboolean orple_coat_add_below (OrpleCoat *coat, const OrpleStrokes *strokes,
                               const OrpleRaster *rock, const OrpleRaster *source);

const OrpleRaster *orple_coat_over (OrpleRasterSet *set, OrpleCoat *coat,
                                    const OrplePainting *painting, const OrpleRaster *below);

/* Whether nothing shows through the last of `strokes` in `rect`. */
gboolean orple_stroke_hides (const OrpleStrokes *strokes, OrpleRect rect, int level);
