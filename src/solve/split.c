/* A spline that lies across a tear could only move both sides together. So it is cut into its
 * connected pieces, each an unknown of its own, and either side keeps all that is smooth on it. */
#include "solve/coarsen.h"

/* The coarse unknowns of a fine one, by the corner of the coarse cell that it lies in. */
typedef struct {
  int of[ORPLE_CORNERS];
} Parents;

typedef struct {
  int unknown, corner;
  double weight;
  int piece; /* another child of the same piece; and once all are cut, its coarse unknown */
} Child;

typedef struct {
  const OrpleMatrix *fine;
  OrpleMatrix *coarse;
  int *records;      /* for each fine unknown, its place in `parents`; 0 if they are the usual */
  GArray *parents;   /* of Parents */
  guint8 *is_odd;    /* the coarse node is cut, or has twins among its children */
  GArray *children;  /* of Child */
  GArray *unknowns;  /* of int */
  GArray *row, *sum; /* of OrpleEntry */
} Split;

/* Its parents, and the share that it takes of each. */
static Parents
parents_of (const Split *split, int unknown, double *shares)
{
  const int home = orple_matrix_home (split->fine, unknown);
  const int x = orple_lattice_x (split->fine->lattice, home);
  const int y = orple_lattice_y (split->fine->lattice, home);
  for (int corner = 0; shares != NULL && corner < ORPLE_CORNERS; corner++)
    shares[corner] = (x % 2 == corner % 2 ? 0.75 : 0.25) * (y % 2 == corner / 2 ? 0.75 : 0.25);
  if (split->records[unknown] > 0)
    return g_array_index (split->parents, Parents, split->records[unknown]);
  const int stride = split->coarse->lattice.stride;
  const int first = orple_lattice_node (split->coarse->lattice, x / 2, y / 2);
  return (Parents){ { first, first + 1, first + stride, first + stride + 1 } };
}

static void
set_parent (Split *split, const Child *child, int parent)
{
  if (split->records[child->unknown] == 0) {
    const Parents usual = parents_of (split, child->unknown, NULL);
    split->records[child->unknown] = (int) split->parents->len;
    g_array_append_val (split->parents, usual);
  }
  g_array_index (split->parents, Parents, split->records[child->unknown]).of[child->corner]
    = parent;
}

static void
list_children (Split *split, int node)
{
  const OrpleLattice fine = split->fine->lattice;
  const int left = 2 * orple_lattice_x (split->coarse->lattice, node) - 2;
  const int top = 2 * orple_lattice_y (split->coarse->lattice, node) - 2;
  g_array_set_size (split->children, 0);
  for (int y = MAX (top, 0); y < MIN (top + ORPLE_SPLINE_WIDTH, fine.height); y++) {
    for (int x = MAX (left, 0); x < MIN (left + ORPLE_SPLINE_WIDTH, fine.width); x++) {
      orple_matrix_list_unknowns (split->fine, orple_lattice_node (fine, x, y),
                                  g_array_set_size (split->unknowns, 0));
      for (guint i = 0; i < split->unknowns->len; i++) {
        const Child child
          = { g_array_index (split->unknowns, int, i), (x - left < 2) + 2 * (y - top < 2),
              orple_spline (x - left) * orple_spline (y - top), (int) split->children->len };
        g_array_append_val (split->children, child);
      }
    }
  }
}

static int
piece_of (Child *children, int index)
{
  while (children[index].piece != index)
    index = children[index].piece = children[children[index].piece].piece;
  return index;
}

/* Gives each child the index of the first of its piece, or -1 if it has no part in the matrix. */
static void
find_pieces (Split *split, int *places)
{
  Child *children = &g_array_index (split->children, Child, 0);
  const int n = (int) split->children->len;
  for (int i = 0; i < n; i++)
    places[children[i].unknown] = i + 1;

  for (int i = 0; i < n; i++) {
    orple_matrix_list_row (split->fine, children[i].unknown, split->row);
    if (split->row->len == 0)
      children[i].weight = 0;
    for (guint j = 0; j < split->row->len; j++) {
      const int other = places[g_array_index (split->row, OrpleEntry, j).column] - 1;
      const int a = piece_of (children, i);
      const int b = other >= 0 ? piece_of (children, other) : a;
      children[MAX (a, b)].piece = MIN (a, b);
    }
  }
  for (int i = 0; i < n; i++) {
    children[i].piece = children[i].weight > 0 ? children[children[i].piece].piece : -1;
    places[children[i].unknown] = 0;
  }
}

/* The first piece keeps the node's own unknown. */
static void
split_node (Split *split, int node, int *places, GArray *amendments)
{
  list_children (split, node);
  find_pieces (split, places);
  const int fine_length = orple_lattice_length (split->fine->lattice);
  g_autofree int *parents = g_new0 (int, split->children->len);
  gboolean is_taken = FALSE;

  for (guint i = 0; i < split->children->len; i++) {
    const Child *child = &g_array_index (split->children, Child, i);
    if (child->piece == (int) i) {
      parents[i] = is_taken ? orple_matrix_length (split->coarse) : node;
      if (is_taken)
        g_array_append_val (split->coarse->homes, node);
      is_taken = TRUE;
    }
    if (child->piece < 0 || (parents[child->piece] == node && child->unknown < fine_length))
      continue;

    const OrpleEntry changes[] = { { child->unknown, parents[child->piece], child->weight },
                                   { child->unknown, node, -child->weight } };
    g_array_append_vals (amendments, changes, child->unknown < fine_length ? 2 : 1);
    set_parent (split, child, parents[child->piece]);
    split->is_odd[node] = TRUE;
  }
}

/* Sets `sum` to the row of P'AP for the children from `first` on that have its `piece`. Returns
 * where they end. */
static guint
multiply_row (Split *split, guint first, int *places)
{
  GArray *sum = g_array_set_size (split->sum, 0);
  const int unknown = g_array_index (split->children, Child, first).piece;
  guint end = first;
  for (; end < split->children->len && g_array_index (split->children, Child, end).piece == unknown;
       end++) {
    const Child *child = &g_array_index (split->children, Child, end);
    orple_matrix_list_row (split->fine, child->unknown, split->row);
    for (guint j = 0; j < split->row->len; j++) {
      const OrpleEntry entry = g_array_index (split->row, OrpleEntry, j);
      double shares[ORPLE_CORNERS];
      const Parents parents = parents_of (split, entry.column, shares);
      for (int corner = 0; corner < ORPLE_CORNERS; corner++) {
        const int column = parents.of[corner];
        if (places[column] == 0)
          places[column]
            = (int) g_array_append_vals (sum, &(OrpleEntry){ unknown, column, 0 }, 1)->len;
        g_array_index (sum, OrpleEntry, places[column] - 1).value
          += child->weight * entry.value * shares[corner];
      }
    }
  }
  for (guint i = 0; i < sum->len; i++)
    places[g_array_index (sum, OrpleEntry, i).column] = 0;
  return end;
}

static void
store_entry (Split *split, OrpleEntry entry)
{
  OrpleMatrix *coarse = split->coarse;
  const OrpleLattice lattice = coarse->lattice;
  if (MAX (entry.row, entry.column) < orple_lattice_length (lattice)) {
    *orple_matrix_at (
      coarse, entry.row,
      orple_lattice_x (lattice, entry.column) - orple_lattice_x (lattice, entry.row),
      orple_lattice_y (lattice, entry.column) - orple_lattice_y (lattice, entry.row))
      = entry.value;
    return;
  }
  g_array_append_val (coarse->entries, entry);
  if (!split->is_odd[orple_matrix_home (coarse, entry.column)])
    g_array_append_vals (coarse->entries, &(OrpleEntry){ entry.column, entry.row, entry.value }, 1);
}

static int
compare_rows (const OrpleEntry *a, const OrpleEntry *b)
{
  return a->row - b->row;
}

static int
compare_pieces (const Child *a, const Child *b)
{
  return a->piece - b->piece;
}

static void
multiply_odd_rows (Split *split)
{
  OrpleMatrix *coarse = split->coarse;
  g_autofree int *places = ORPLE_ZEROS (int, orple_matrix_length (coarse));
  for (int node = 0; node < orple_lattice_length (coarse->lattice); node++) {
    if (!split->is_odd[node])
      continue;
    for (int i = 0; i < ORPLE_SIDE * ORPLE_SIDE; i++)
      *orple_matrix_at (coarse, node, i % ORPLE_SIDE - ORPLE_REACH, i / ORPLE_SIDE - ORPLE_REACH)
        = 0;
    list_children (split, node);
    for (guint i = 0; i < split->children->len; i++) {
      Child *child = &g_array_index (split->children, Child, i);
      child->piece = parents_of (split, child->unknown, NULL).of[child->corner];
    }
    g_array_sort (split->children, (GCompareFunc) compare_pieces);
    for (guint i = 0; i < split->children->len;) {
      i = multiply_row (split, i, places);
      for (guint j = 0; j < split->sum->len; j++)
        store_entry (split, g_array_index (split->sum, OrpleEntry, j));
    }
  }
  g_array_sort (coarse->entries, (GCompareFunc) compare_rows);
}

void
orple_split_at_tears (const OrpleMatrix *fine, OrpleMatrix *coarse, GArray *amendments)
{
  const int length = orple_lattice_length (coarse->lattice);
  g_autofree int *records = ORPLE_ZEROS (int, orple_matrix_length (fine));
  g_autofree int *places = ORPLE_ZEROS (int, orple_matrix_length (fine));
  g_autofree guint8 *is_odd = ORPLE_ZEROS (guint8, length);
  g_autoptr (GArray) parents = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Parents)), 1);
  g_autoptr (GArray) children = g_array_new (FALSE, FALSE, sizeof (Child));
  g_autoptr (GArray) unknowns = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) row = g_array_new (FALSE, FALSE, sizeof (OrpleEntry));
  g_autoptr (GArray) sum = g_array_new (FALSE, FALSE, sizeof (OrpleEntry));
  Split split = { fine, coarse, records, parents, is_odd, children, unknowns, row, sum };

  coarse->is_near_tear = ORPLE_ZEROS (guint8, length);
  for (int node = 0; node < orple_lattice_length (fine->lattice); node++) {
    for (int corner = 0; fine->is_near_tear[node] && corner < ORPLE_CORNERS; corner++)
      coarse->is_near_tear[parents_of (&split, node, NULL).of[corner]] = TRUE;
  }
  for (int node = 0; node < length; node++) {
    if (coarse->is_near_tear[node])
      split_node (&split, node, places, amendments);
  }
  multiply_odd_rows (&split);
}
