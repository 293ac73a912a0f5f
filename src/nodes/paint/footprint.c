#include "nodes/paint/footprint.h"

#include "kernels/rows.h"
#include "kernels/stroke.h"

/* In pixels. An edge of this width has a variance of 1/3, which Reduce leaves as it is. */
#define FRINGE 2.5819888974716113
/* An edge gets no sharper from this far below its stroke's level: a double cannot place it. */
enum { SHARPEST = -28 };

/* From the origin, in pixels of the stroke's level, of a position `finer` levels below that. */
static double
offset_of (int64_t position, int finer, int64_t origin)
{
  enum { BITS = 61 };
  if (finer >= 0)
    return (double) ((position >> finer) - origin)
           + ldexp ((double) (position & ((INT64_C (1) << finer) - 1)), -finer);
  if (-finer < BITS && ABS (position) < INT64_C (1) << (BITS + finer))
    return (double) (position * (INT64_C (1) << -finer) - origin);
  return ldexp ((double) position, -finer) - (double) origin;
}

static OrpleArea
area_of (const OrpleStroke *stroke, OrpleRect rect, int level)
{
  const int finer = stroke->brush.level - level;
  return (OrpleArea){ offset_of (rect.x, finer, stroke->x), offset_of (rect.y, finer, stroke->y),
                      offset_of (rect.x + rect.width - 1, finer, stroke->x),
                      offset_of (rect.y + rect.height - 1, finer, stroke->y) };
}

static OrpleTip
tip_of (const OrplePaintbrush *brush, OrpleDab dab)
{
  return (OrpleTip){ dab.x, dab.y,
                     brush->size / 2
                       * (brush->pressure != ORPLE_PRESSURE_OPACITY ? dab.pressure : 1),
                     brush->opacity * (brush->pressure != ORPLE_PRESSURE_SIZE ? dab.pressure : 1) };
}

/* A leg has the index of the point that it ends at. A stroke of one point is a dot. */
static int
first_leg (const OrpleStroke *stroke)
{
  return stroke->n_dabs > 1;
}

static double
fringe_of (const OrpleStrokes *stroke, int level)
{
  return ldexp (FRINGE, MAX (MIN (level, stroke->home) - stroke->stroke.brush.level, SHARPEST));
}

static OrpleLeg
leg_of (const OrpleStroke *stroke, int index, double fringe)
{
  return (OrpleLeg){ tip_of (&stroke->brush, stroke->dabs[MAX (index - 1, 0)]),
                     tip_of (&stroke->brush, stroke->dabs[index]), stroke->brush.softness, fringe };
}

int
orple_footprint_length (const OrpleStrokes *stroke, OrpleRect rect, int level)
{
  const OrpleArea area = area_of (&stroke->stroke, rect, level);
  const double fringe = fringe_of (stroke, level);
  for (int i = stroke->stroke.n_dabs - 1; i >= first_leg (&stroke->stroke); i--) {
    const OrpleLeg leg = leg_of (&stroke->stroke, i, fringe);
    if (orple_leg_may_touch (&leg, area))
      return i + 1;
  }
  return 0;
}

const OrpleStrokes *
orple_last_footprint (const OrpleStrokes *strokes, OrpleLevels homes, OrpleRect rect, int level)
{
  strokes = orple_strokes_last_near (strokes, homes, rect, level);
  while (strokes != NULL && orple_footprint_length (strokes, rect, level) == 0)
    strokes = orple_strokes_last_near (strokes->before, homes, rect, level);
  return strokes;
}

double
orple_footprint_floor (const OrpleStrokes *stroke, OrpleRect rect, int level)
{
  const OrpleArea area = area_of (&stroke->stroke, rect, level);
  const double fringe = fringe_of (stroke, level);
  double least = 0;
  if (MAX (area.right - area.left, area.bottom - area.top) > stroke->stroke.brush.size)
    return least;
  for (int i = first_leg (&stroke->stroke); i < stroke->stroke.n_dabs; i++) {
    const OrpleLeg leg = leg_of (&stroke->stroke, i, fringe);
    if (leg.to.opacity > least && orple_leg_fills (&leg, area))
      least = leg.to.opacity;
  }
  return least;
}

/* How many of the rising `values` are below `limit`. */
static int64_t
count_below (const double *values, int64_t n, double limit)
{
  int64_t low = 0;
  while (low < n) {
    const int64_t middle = (low + n) / 2;
    if (values[middle] < limit)
      low = middle + 1;
    else
      n = middle;
  }
  return low;
}

static double *
offsets_new (int64_t first, int64_t n, int finer, int64_t origin)
{
  double *offsets = g_new (double, n);
  for (int64_t i = 0; i < n; i++)
    offsets[i] = offset_of (first + i, finer, origin);
  return offsets;
}

/* A few rows at a time, and only where it passes them, so a long diagonal costs its length. A
 * row is widened to whole vectors, which are quickest. */
static void
draw_leg (const OrpleLeg *leg, const double *xs, const double *ys, OrplePlane cover)
{
  enum { ROWS = 8, LANES = 16 };
  for (int y = 0; y < cover.height; y += ROWS) {
    const int n_rows = MIN (ROWS, cover.height - y);
    const OrpleArea bounds = orple_leg_bounds_between (leg, ys[y], ys[y + n_rows - 1]);
    const int left = (int) count_below (xs, cover.width, bounds.left);
    const int needed = (int) count_below (xs, cover.width, bounds.right) - left;
    const int width = MIN ((needed + LANES - 1) / LANES * LANES, cover.width - left);
    orple_leg_draw (leg, xs + left, ys + y,
                    (OrplePlane){ orple_plane_row (cover, y) + left, cover.stride, width, n_rows });
  }
}

typedef struct {
  OrpleLeg leg;
  OrpleRect part; /* from the corner of the whole */
} Piece;

OrpleRect
orple_footprint_draw (const OrpleStrokes *stroke, OrpleRect rect, int level, float *cover)
{
  const OrpleStroke *own = &stroke->stroke;
  const OrpleArea area = area_of (own, rect, level);
  const double fringe = fringe_of (stroke, level);
  const double least = orple_footprint_floor (stroke, rect, level);
  g_autofree double *xs = offsets_new (rect.x, rect.width, own->brush.level - level, own->x);
  g_autofree double *ys = offsets_new (rect.y, rect.height, own->brush.level - level, own->y);

  g_autoptr (GArray) pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  OrpleRect all = least > 0 ? orple_rect_of_size (orple_rect_size (rect)) : (OrpleRect){ 0 };
  for (int i = first_leg (own); i < own->n_dabs; i++) {
    Piece piece = { leg_of (own, i, fringe) };
    if (MAX (piece.leg.from.opacity, piece.leg.to.opacity) <= least
        || !orple_leg_may_touch (&piece.leg, area))
      continue;
    const OrpleArea bounds = orple_leg_bounds (&piece.leg);
    piece.part.x = count_below (xs, rect.width, bounds.left);
    piece.part.y = count_below (ys, rect.height, bounds.top);
    piece.part.width = count_below (xs, rect.width, bounds.right) - piece.part.x;
    piece.part.height = count_below (ys, rect.height, bounds.bottom) - piece.part.y;
    if (!orple_rect_is_empty (piece.part)) {
      all = orple_rect_union (all, piece.part);
      g_array_append_val (pieces, piece);
    }
  }

  orple_row_fill (cover, (float) least, (int) (all.width * all.height));
  const OrplePlane plane = { cover, all.width, (int) all.width, (int) all.height };
  for (guint i = 0; i < pieces->len; i++) {
    const Piece *piece = &g_array_index (pieces, Piece, i);
    const OrpleRect part = piece->part;
    draw_leg (&piece->leg, xs + part.x, ys + part.y,
              (OrplePlane){ orple_plane_row (plane, (int) (part.y - all.y)) + (part.x - all.x),
                            plane.stride, (int) part.width, (int) part.height });
  }
  return (OrpleRect){ rect.x + all.x, rect.y + all.y, all.width, all.height };
}
