#include "kernels/outline.h"

#include <glib.h>
#include <math.h>

/* A pixel is crossed by this many lines, along which lengths are counted in whole steps. Sums of
 * those are exact, so they do not depend on where the rectangle starts. */
enum { LINES = 16, STEPS = 256 };

typedef struct {
  int line;
  int x; /* in steps */
  int winding;
} Crossing;

static int
compare (const Crossing *a, const Crossing *b)
{
  return a->line != b->line ? a->line - b->line : a->x - b->x;
}

static void
add_crossings (GArray *crossings, OrpleSpot from, OrpleSpot to, OrplePlane out, OrpleCorner corner)
{
  const double top = (double) corner.y;
  const double first = fmax (floor (fmin (from.y, to.y) - top) * LINES, 0);
  const double end = fmin (floor (fmax (from.y, to.y) - top + 2) * LINES, out.height * LINES);
  for (int line = first < end ? (int) first : G_MAXINT; line < end; line++) {
    const int64_t row = corner.y + line / LINES;
    const double y = (double) row + (line % LINES + 0.5) / LINES - 0.5;
    if ((from.y <= y) == (to.y <= y))
      continue;
    const double x
      = floor ((from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x) + 0.5) * STEPS + 0.5)
        - (double) corner.x * STEPS;
    const Crossing crossing
      = { line, (int) CLAMP (x, 0, out.width * STEPS), from.y < to.y ? 1 : -1 };
    g_array_append_val (crossings, crossing);
  }
}

void
orple_fill_outline (const OrpleSegment *segments, int n, OrpleAffine affine, OrplePlane out,
                    OrpleCorner corner)
{
  g_autoptr (GArray) crossings = g_array_new (FALSE, FALSE, sizeof (Crossing));
  for (int i = 0; i < n; i++)
    add_crossings (crossings, orple_affine_apply (affine, segments[i].from.x, segments[i].from.y),
                   orple_affine_apply (affine, segments[i].to.x, segments[i].to.y), out, corner);
  g_array_sort (crossings, (GCompareFunc) compare);

  guint next = 0;
  int winding = 0;
  for (int y = 0; y < out.height; y++) {
    g_autofree int *changes = g_new0 (int, out.width + 2);
    for (; next < crossings->len && g_array_index (crossings, Crossing, next).line / LINES == y;
         next++) {
      const Crossing *crossing = &g_array_index (crossings, Crossing, next);
      const int entered = (winding + crossing->winding != 0) - (winding != 0);
      winding += crossing->winding;
      changes[crossing->x / STEPS] += entered * (STEPS - crossing->x % STEPS);
      changes[crossing->x / STEPS + 1] += entered * (crossing->x % STEPS);
    }
    for (int x = 0, covered = 0; x < out.width; x++) {
      covered += changes[x];
      orple_plane_row (out, y)[x] = (float) covered / (LINES * STEPS);
    }
  }
}
