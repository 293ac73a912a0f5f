/* Lines that were painted in a mask, at any width. */
#include "solve/lattice.h"
#include "solve/problem.h"

/* The mask is carried on past its edges, so that a line which reaches one still does when thin. */
enum { APRON = 2 };

/* Peels one side of the white (Guo and Hall, 1989), and says whether any went. */
static gboolean
peel (guint8 *white, ptrdiff_t down, GArray *nodes, gboolean is_second)
{
  const ptrdiff_t round[] = { -down, 1 - down, 1, down + 1, down, down - 1, -1, -down - 1 };
  g_autoptr (GArray) going = g_array_new (FALSE, FALSE, sizeof (int));
  guint n_kept = 0;
  for (guint i = 0; i < nodes->len; i++) {
    const int node = g_array_index (nodes, int, i);
    int p[9];
    for (int k = 0; k < 9; k++)
      p[k] = white[node + round[(k + 4 * is_second) % 8]];
    int pieces = 0;
    int early = 0;
    int late = 0;
    for (int k = 0; k < 8; k += 2) {
      pieces += !p[k] && (p[k + 1] || p[k + 2]);
      early += p[k] || p[k + 1];
      late += p[k + 1] || p[k + 2];
    }
    const int around = MIN (early, late);
    if (pieces == 1 && around >= 2 && around <= 3 && !((p[0] || p[1] || !p[3]) && p[2]))
      g_array_append_val (going, node);
    else
      g_array_index (nodes, int, n_kept++) = node;
  }
  g_array_set_size (nodes, n_kept);
  for (guint i = 0; i < going->len; i++)
    white[g_array_index (going, int, i)] = 0;
  return going->len > 0;
}

double
orple_trace_mask (OrplePlane mask, double offset, GArray *segments)
{
  const OrpleLattice lattice = orple_lattice (mask.width + 2 * APRON, mask.height + 2 * APRON);
  g_autofree guint8 *white = ORPLE_ZEROS (guint8, orple_lattice_length (lattice));
  g_autoptr (GArray) nodes = g_array_new (FALSE, FALSE, sizeof (int));
  float greatest = 1e-20F;
  for (int y = 0; y < mask.height; y++) {
    for (int x = 0; x < mask.width; x++)
      greatest = MAX (greatest, orple_plane_row (mask, y)[x]);
  }
  for (int y = 0; y < lattice.height; y++) {
    const float *row = orple_plane_row (mask, CLAMP (y - APRON, 0, mask.height - 1));
    for (int x = 0; x < lattice.width; x++) {
      const int node = orple_lattice_node (lattice, x, y);
      white[node] = row[CLAMP (x - APRON, 0, mask.width - 1)] >= greatest / 2;
      if (white[node] && x > 0 && y > 0 && x < lattice.width - 1 && y < lattice.height - 1)
        g_array_append_val (nodes, node);
    }
  }
  const double share = (double) nodes->len / (lattice.width - 2) / (lattice.height - 2);
  if (share > ORPLE_MOST_WHITE)
    return share;
  for (gboolean is_thick = TRUE; is_thick;) {
    is_thick = peel (white, lattice.stride, nodes, FALSE);
    is_thick |= peel (white, lattice.stride, nodes, TRUE);
  }

  /* A diagonal beside a corner would cut a node off. */
  for (guint i = 0; i < nodes->len; i++) {
    const int node = g_array_index (nodes, int, i);
    const double x = orple_lattice_x (lattice, node) - APRON + offset;
    const double y = orple_lattice_y (lattice, node) - APRON + offset;
    for (int k = 0; k < 4; k++) {
      const int dx = k == 0 ? 1 : k - 2;
      const int dy = k > 0;
      if (white[node + dx + dy * lattice.stride]
          && (dx * dy == 0 || (!white[node + dx] && !white[node + lattice.stride])))
        g_array_append_vals (segments, &(OrpleSegment){ x, y, x + dx, y + dy }, 1);
    }
  }
  return share;
}
