#include "engine/border.h"

#include <string.h>

#include "kernels/rows.h"

/* Positions that map to the raster in one regular stretch. */
typedef struct {
  int64_t source; /* of the first; -1 for zeros */
  int64_t length;
  int step; /* 1, -1, or 0 for one sample repeated */
} Run;

typedef struct {
  int64_t start, end;
} Interval;

static int64_t
modulo (int64_t value, int64_t period)
{
  const int64_t rest = value % period;
  return rest < 0 ? rest + period : rest;
}

static Run
mirrored_run (int64_t position, int64_t size, int64_t period)
{
  const int64_t phase = modulo (position, period);
  return phase < size ? (Run){ phase, size - phase, 1 }
                      : (Run){ period - phase, period - phase, -1 };
}

/* The run that starts at `position` and stops at `end` or before. */
static Run
run_at (OrpleBorder border, int64_t size, int64_t position, int64_t end)
{
  Run run;
  if (size == 1 && border != ORPLE_BORDER_ZERO)
    run = (Run){ 0, end - position, 0 };
  else if (position >= 0 && position < size)
    run = (Run){ position, size - position, 1 };
  else if (border == ORPLE_BORDER_WRAP)
    run = (Run){ modulo (position, size), size - modulo (position, size), 1 };
  else if (border == ORPLE_BORDER_MIRROR || border == ORPLE_BORDER_MIRROR_EVEN)
    run = mirrored_run (position, size, 2 * size - (border == ORPLE_BORDER_MIRROR ? 2 : 1));
  else
    run = (Run){ border == ORPLE_BORDER_ZERO ? -1 : CLAMP (position, 0, size - 1),
                 position < 0 ? -position : end - position, 0 };

  run.length = MIN (run.length, end - position);
  return run;
}

int64_t
orple_border_source (OrpleBorder border, int64_t size, int64_t position)
{
  return run_at (border, size, position, position + 1).source;
}

/* Only a wrap leaves a gap, and so two intervals. */
static int
cover (OrpleBorder border, int64_t size, int64_t start, int64_t length, Interval *intervals)
{
  int n = 0;
  for (int64_t position = start; position < start + length;) {
    const Run run = run_at (border, size, position, start + length);
    position += run.length;
    if (run.source < 0)
      continue;

    const int64_t last = run.source + run.step * (run.length - 1);
    const Interval added = { MIN (run.source, last), MAX (run.source, last) + 1 };
    if (n == 0 || (border == ORPLE_BORDER_WRAP && length < size))
      intervals[n++] = added;
    else
      intervals[0]
        = (Interval){ MIN (intervals[0].start, added.start), MAX (intervals[0].end, added.end) };
  }
  return n;
}

int
orple_border_pieces (OrpleBorders borders, OrpleSize size, OrpleRect rect, OrpleRect *pieces)
{
  Interval columns[2];
  Interval rows[2];
  const int n_columns = cover (borders.across, size.width, rect.x, rect.width, columns);
  const int n_rows = cover (borders.down, size.height, rect.y, rect.height, rows);

  for (int j = 0; j < n_rows; j++) {
    for (int i = 0; i < n_columns; i++)
      *pieces++ = (OrpleRect){ columns[i].start, rows[j].start, columns[i].end - columns[i].start,
                               rows[j].end - rows[j].start };
  }
  return n_columns * n_rows;
}

static void
copy_run (const float *from, float *to, Run run)
{
  if (run.step == 1) {
    memcpy (to, from, run.length * sizeof (float));
  } else if (run.step == 0) {
    orple_row_fill (to, *from, (int) run.length);
  } else {
    for (int64_t x = 0; x < run.length; x++)
      to[x] = from[-x];
  }
}

/* Fills the rectangle of `out` at (x, y) that two runs span. */
static void
fill_block (const OrpleView *pieces, int n_pieces, Run across, Run down, const OrpleView *out,
            int64_t x, int64_t y)
{
  const OrpleView *piece = NULL;
  for (int i = 0; i < n_pieces; i++) {
    if (orple_rect_contains (pieces[i].rect, (OrpleRect){ across.source, down.source, 1, 1 }))
      piece = &pieces[i];
  }

  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t row = 0; row < down.length; row++) {
      float *to = orple_view_row (out, c, y + row) + x;
      if (piece == NULL)
        orple_row_fill (to, 0, (int) across.length);
      else
        copy_run (orple_view_row (piece, c, down.source + row * down.step - piece->rect.y)
                    + (across.source - piece->rect.x),
                  to, across);
    }
  }
}

void
orple_border_fill (OrpleBorders borders, OrpleSize size, const OrpleView *pieces, int n_pieces,
                   const OrpleView *out)
{
  const OrpleRect rect = out->rect;
  for (int64_t y = 0; y < rect.height;) {
    const Run down = run_at (borders.down, size.height, rect.y + y, rect.y + rect.height);
    for (int64_t x = 0; x < rect.width;) {
      const Run across = run_at (borders.across, size.width, rect.x + x, rect.x + rect.width);
      fill_block (pieces, n_pieces, across, down, out, x, y);
      x += across.length;
    }
    y += down.length;
  }
}
