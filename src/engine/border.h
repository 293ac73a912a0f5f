/* What an operation sees when it reads past the edge of its input. */
#pragma once

#include "engine/view.h"

typedef enum {
  ORPLE_BORDER_CLAMP,       /* a a | a b c | c c */
  ORPLE_BORDER_MIRROR,      /* c b | a b c | b a */
  ORPLE_BORDER_MIRROR_EVEN, /* c b | a b c | c b: a mirror on a finer grid of even length */
  ORPLE_BORDER_WRAP,        /* b c | a b c | a b */
  ORPLE_BORDER_ZERO,
} OrpleBorder;

typedef struct {
  OrpleBorder across, down;
} OrpleBorders;

enum { ORPLE_MAX_PIECES = 4 };

/* The sample that `position` shows, or -1 for a zero. */
int64_t orple_border_source (OrpleBorder border, int64_t size, int64_t position);

/* The parts of a raster that `rect` shows once the borders are applied. Returns their count. */
int orple_border_pieces (OrpleBorders borders, OrpleSize size, OrpleRect rect, OrpleRect *pieces);

/* Fills `out`, which is of floats, from views of those parts. */
void orple_border_fill (OrpleBorders borders, OrpleSize size, const OrpleView *pieces, int n_pieces,
                        const OrpleView *out);
