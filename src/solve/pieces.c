/* The parts that tears cut a grid into, and whether each has data enough. */
#include <math.h>

#include "solve/breaks.h"

/* The first point of a piece, and the one that is furthest from it so far. */
typedef struct {
  int n;
  double x, y, dx, dy;
  gboolean is_spread; /* they do not lie on one line */
} Piece;

static void
add_place (Piece *piece, double x, double y)
{
  if (piece->n++ == 0)
    *piece = (Piece){ 1, x, y };
  const double dx = x - piece->x;
  const double dy = y - piece->y;
  if (piece->is_spread)
    return;
  const double longer = fmax (hypot (dx, dy), hypot (piece->dx, piece->dy));
  piece->is_spread = fabs (dx * piece->dy - dy * piece->dx) > longer * fmax (1e-3 * longer, 0.3);
  if (hypot (dx, dy) == longer) {
    piece->dx = dx;
    piece->dy = dy;
  }
}

static void
flood (const OrpleEnergy *energy, int first, int label, int *labels, GArray *stack)
{
  const int down = energy->lattice.stride;
  labels[first] = label;
  for (g_array_append_val (stack, first); stack->len > 0;) {
    const int node = g_array_index (stack, int, stack->len - 1);
    g_array_set_size (stack, stack->len - 1);
    const int next[] = { node + down, node - down, node + 1, node - 1 };
    for (int i = 0; i < 4; i++) {
      if (labels[next[i]] == 0
          && energy->terms[MIN (node, next[i])] >> (i < 2 ? ORPLE_V : ORPLE_U) & 1) {
        labels[next[i]] = label;
        g_array_append_val (stack, next[i]);
      }
    }
  }
}

/* Counted from 1. Returns one more than the last. */
static int
label_pieces (const OrpleEnergy *energy, int *labels)
{
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (int));
  int n = 1;
  for (int y = 0; y < energy->lattice.height; y++) {
    for (int x = 0; x < energy->lattice.width; x++) {
      const int node = orple_lattice_node (energy->lattice, x, y);
      if (labels[node] == 0)
        flood (energy, node, n++, labels, stack);
    }
  }
  return n;
}

OrplePieces
orple_find_pieces (OrpleEnergy *energy, guint8 *is_lost)
{
  const OrpleLattice lattice = energy->lattice;
  const int length = orple_lattice_length (lattice);
  g_autofree int *labels = energy->is_torn ? ORPLE_ZEROS (int, length) : NULL;
  const int n = labels != NULL ? label_pieces (energy, labels) : 1;
  g_autofree Piece *pieces = g_new0 (Piece, n);

  for (guint i = 0; i < energy->ties->len; i++) {
    const OrpleTie *tie = &g_array_index (energy->ties, OrpleTie, i);
    for (int corner = 0; corner < ORPLE_CORNERS && tie->weight > 0; corner++) {
      if (tie->shares[corner] > 0)
        add_place (&pieces[labels != NULL ? labels[orple_corner (lattice, tie->node, corner)] : 0],
                   orple_lattice_x (lattice, tie->node) + tie->shares[1] + tie->shares[3],
                   orple_lattice_y (lattice, tie->node) + tie->shares[2] + tie->shares[3]);
    }
  }
  for (int node = 0; energy->pulls != NULL && node < length; node++) {
    Piece *piece = &pieces[labels != NULL ? labels[node] : 0];
    if (energy->pulls[node] > 0 && !piece->is_spread)
      add_place (piece, orple_lattice_x (lattice, node), orple_lattice_y (lattice, node));
  }

  OrplePieces found = { 0 };
  for (int i = 0; i < n; i++)
    found.is_lax |= pieces[i].n > 0 && !pieces[i].is_spread;
  for (int node = 0; labels != NULL && node < length; node++) {
    is_lost[node] = labels[node] > 0 && pieces[labels[node]].n == 0;
    energy->terms[node] = is_lost[node] ? 0 : energy->terms[node];
    found.n_lost += is_lost[node];
  }
  return found;
}
