#include "solve/breaks.h"

#include <math.h>

/* The edges from a node to the right and down are cut; the node is on a crease. */
enum { CUT_ACROSS = 1, CUT_DOWN = 2, CREASED = 4 };

/* A tear is moved by this, so that it passes through no node, and made longer by more than this,
 * so that it still reaches what it did. */
#define NUDGE 1e-7

/* A tear in a cell. */
typedef struct {
  int node;
  OrpleSegment segment;
} Crossing;

static OrpleSegment
transposed (OrpleSegment segment)
{
  return (OrpleSegment){ segment.y0, segment.x0, segment.y1, segment.x1 };
}

static double
x_at (OrpleSegment segment, double y)
{
  return segment.x0 + (segment.x1 - segment.x0) * (y - segment.y0) / (segment.y1 - segment.y0);
}

static void
tear (OrpleLattice lattice, OrpleSegment segment, guint8 *marks, GArray *crossings)
{
  const double length = hypot (segment.x1 - segment.x0, segment.y1 - segment.y0);
  if (length == 0)
    return;
  const double more_x = 100 * NUDGE * (segment.x1 - segment.x0) / length;
  const double more_y = 100 * NUDGE * (segment.y1 - segment.y0) / length;
  segment = (OrpleSegment){ segment.x0 - more_x + NUDGE, segment.y0 - more_y + G_E * NUDGE,
                            segment.x1 + more_x + NUDGE, segment.y1 + more_y + G_E * NUDGE };

  for (int cut = CUT_ACROSS; cut <= CUT_DOWN; cut++) {
    const OrpleSegment own = cut == CUT_ACROSS ? segment : transposed (segment);
    for (int line = (int) ceil (fmin (own.y0, own.y1)); line < fmax (own.y0, own.y1); line++) {
      const int along = (int) floor (x_at (own, line));
      const int x = cut == CUT_ACROSS ? along : line;
      const int y = cut == CUT_ACROSS ? line : along;
      if (x < 0 || y < 0 || x >= lattice.width || y >= lattice.height)
        continue;
      const int node = orple_lattice_node (lattice, x, y);
      const Crossing sides[]
        = { { node, segment }, { node - (cut == CUT_ACROSS ? lattice.stride : 1), segment } };
      marks[node] |= (guint8) cut;
      g_array_append_vals (crossings, sides, 2);
    }
  }
}

/* The nearest node in each row or column that it passes, whichever are more. */
static void
crease (OrpleLattice lattice, OrpleSegment segment, guint8 *marks)
{
  const gboolean is_steep = fabs (segment.y1 - segment.y0) >= fabs (segment.x1 - segment.x0);
  const OrpleSegment own = is_steep ? segment : transposed (segment);
  for (int line = (int) ceil (fmin (own.y0, own.y1) - NUDGE); line <= fmax (own.y0, own.y1) + NUDGE;
       line++) {
    const int along = (int) floor ((own.y0 != own.y1 ? x_at (own, line) : own.x0) + 0.5);
    const int x = is_steep ? along : line;
    const int y = is_steep ? line : along;
    if (x >= 0 && y >= 0 && x < lattice.width && y < lattice.height)
      marks[orple_lattice_node (lattice, x, y)] |= CREASED;
  }
}

/* Of the edges round the cell at `mark`. */
static inline gboolean
is_whole (const guint8 *mark, ptrdiff_t down)
{
  return ((mark[0] & (CUT_ACROSS | CUT_DOWN)) | (mark[1] & CUT_DOWN) | (mark[down] & CUT_ACROSS))
         == 0;
}

static inline gboolean
can_twist (const guint8 *mark, ptrdiff_t down)
{
  return is_whole (mark, down)
         & ((((mark[0] & mark[down + 1]) | (mark[1] & mark[down])) & CREASED) == 0);
}

ORPLE_VECTORISED static void
set_terms (OrpleLattice lattice, const guint8 *marks, guint8 *restrict terms)
{
  const ptrdiff_t down = lattice.stride;
  const int end = orple_lattice_node (lattice, 0, lattice.height);
  for (int node = orple_lattice_node (lattice, 0, 0); node < end; node++) {
    const guint8 *mark = marks + node;
    const int uu = ((mark[-1] & CUT_ACROSS) | (*mark & (CUT_ACROSS | CREASED))) == 0;
    const int vv = ((mark[-down] & CUT_DOWN) | (*mark & (CUT_DOWN | CREASED))) == 0;
    const int uv = can_twist (mark, down);
    const int bend = uu & vv & uv & can_twist (mark - 1, down) & can_twist (mark - down, down)
                     & can_twist (mark - down - 1, down);
    terms[node]
      = (guint8) (((*mark & CUT_ACROSS) == 0) << ORPLE_U | ((*mark & CUT_DOWN) == 0) << ORPLE_V
                  | uu << ORPLE_UU | vv << ORPLE_VV | uv << ORPLE_UV
                  | is_whole (mark, down) << ORPLE_SLOPE_ALONG | bend << ORPLE_BEND_ALONG);
  }
}

static gboolean
straddles (OrpleSegment line, OrpleSegment other)
{
  const double dx = line.x1 - line.x0;
  const double dy = line.y1 - line.y0;
  return (dx * (other.y0 - line.y0) > dy * (other.x0 - line.x0))
         != (dx * (other.y1 - line.y0) > dy * (other.x1 - line.x0));
}

/* A point holds only the corners on its own side of a tear, or it would dig a ditch. */
static void
hide_corners (OrpleLattice lattice, OrpleTie *tie, const Crossing *crossings, guint n)
{
  const int left = orple_lattice_x (lattice, tie->node);
  const int top = orple_lattice_y (lattice, tie->node);
  const double x = left + tie->shares[1] + tie->shares[3];
  const double y = top + tie->shares[2] + tie->shares[3];
  double sum = 0;
  for (int corner = 0; corner < ORPLE_CORNERS; corner++) {
    const OrpleSegment sight = { x, y, left + (corner & 1), top + (corner >> 1) };
    for (guint i = 0; i < n && crossings[i].node == tie->node; i++) {
      if (straddles (sight, crossings[i].segment) && straddles (crossings[i].segment, sight))
        tie->shares[corner] = 0;
    }
    sum += tie->shares[corner];
  }
  for (int corner = 0; corner < ORPLE_CORNERS && sum > 0; corner++)
    tie->shares[corner] /= sum;
  tie->weight = sum > 0 ? tie->weight : 0;
}

static int
compare_nodes (const int *a, const int *b)
{
  return *a - *b;
}

/* A point that only rounding has put outside is moved to the edge. */
static void
set_ties (OrpleEnergy *energy, const GArray *samples, GArray *crossings)
{
  const OrpleLattice lattice = energy->lattice;
  GArray *ties = energy->ties;
  for (guint i = 0; i < samples->len; i++) {
    const OrpleSample sample = g_array_index (samples, OrpleSample, i);
    const double x = CLAMP (sample.x, 0, lattice.width - 1);
    const double y = CLAMP (sample.y, 0, lattice.height - 1);
    const double u = x - floor (x);
    const double v = y - floor (y);
    const OrpleTie tie = { orple_lattice_node (lattice, (int) x, (int) y),
                           { (1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v },
                           sample.height,
                           sample.weight };
    if (fabs (x - sample.x) + fabs (y - sample.y) < 1e-4)
      g_array_append_val (ties, tie);
  }
  g_array_sort (ties, (GCompareFunc) compare_nodes);
  g_array_sort (crossings, (GCompareFunc) compare_nodes);

  guint next = 0;
  for (guint i = 0; i < ties->len; i++) {
    OrpleTie *tie = &g_array_index (ties, OrpleTie, i);
    while (next < crossings->len && g_array_index (crossings, Crossing, next).node < tie->node)
      next++;
    if (next < crossings->len && g_array_index (crossings, Crossing, next).node == tie->node)
      hide_corners (lattice, tie, &g_array_index (crossings, Crossing, next),
                    crossings->len - next);
  }
}

void
orple_apply_breaks (OrpleEnergy *energy, const OrpleProblem *problem)
{
  const OrpleLattice lattice = energy->lattice;
  const int length = orple_lattice_length (lattice);
  g_autofree guint8 *marks = memset (g_malloc (length), CUT_ACROSS | CUT_DOWN, length);
  for (int y = 0; y < lattice.height; y++) {
    guint8 *row = marks + orple_lattice_node (lattice, 0, y);
    memset (row, y + 1 < lattice.height ? 0 : CUT_DOWN, lattice.width);
    row[lattice.width - 1] |= CUT_ACROSS;
  }

  g_autoptr (GArray) crossings = g_array_new (FALSE, FALSE, sizeof (Crossing));
  for (guint i = 0; i < problem->tears->len; i++) {
    OrpleSegment segment = g_array_index (problem->tears, OrpleSegment, i);
    if (orple_problem_clip (problem, 1, &segment))
      tear (lattice, segment, marks, crossings);
  }
  for (guint i = 0; i < problem->creases->len; i++) {
    OrpleSegment segment = g_array_index (problem->creases, OrpleSegment, i);
    if (orple_problem_clip (problem, 1, &segment))
      crease (lattice, segment, marks);
  }

  energy->is_torn = crossings->len > 0;
  set_terms (lattice, marks, energy->terms);
  set_ties (energy, problem->samples, crossings);
}
