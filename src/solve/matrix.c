#include "solve/matrix.h"

static OrpleMatrix *
new_empty (OrpleLattice lattice)
{
  OrpleMatrix *matrix = g_new0 (OrpleMatrix, 1);
  matrix->lattice = lattice;
  matrix->homes = g_array_new (FALSE, FALSE, sizeof (int));
  matrix->entries = g_array_new (FALSE, FALSE, sizeof (OrpleEntry));
  return matrix;
}

OrpleMatrix *
orple_matrix_of_energy (const OrpleEnergy *energy)
{
  const OrpleLattice lattice = energy->lattice;
  OrpleMatrix *matrix = new_empty (lattice);
  matrix->energy = energy;
  if (!energy->is_torn)
    return matrix;

  matrix->is_near_tear = ORPLE_ZEROS (guint8, orple_lattice_length (lattice));
  for (int y = 0; y < lattice.height; y++) {
    for (int x = 0; x < lattice.width; x++) {
      const int node = orple_lattice_node (lattice, x, y);
      const int wanted = (x + 1 < lattice.width) << ORPLE_U | (y + 1 < lattice.height) << ORPLE_V;
      matrix->is_near_tear[node] = (energy->terms[node] & wanted) != wanted;
    }
  }
  return matrix;
}

OrpleMatrix *
orple_matrix_new (OrpleLattice lattice)
{
  OrpleMatrix *matrix = new_empty (lattice);
  matrix->slots = ORPLE_ZEROS (double, (gsize) ORPLE_SLOTS *orple_lattice_length (lattice));
  return matrix;
}

void
orple_matrix_free (OrpleMatrix *matrix)
{
  g_free (matrix->slots);
  g_array_unref (matrix->homes);
  g_array_unref (matrix->entries);
  g_free (matrix->is_near_tear);
  g_free (matrix);
}

int
orple_matrix_length (const OrpleMatrix *matrix)
{
  return orple_lattice_length (matrix->lattice) + (int) matrix->homes->len;
}

int
orple_matrix_home (const OrpleMatrix *matrix, int unknown)
{
  const int twin = unknown - orple_lattice_length (matrix->lattice);
  return twin < 0 ? unknown : g_array_index (matrix->homes, int, twin);
}

/* The first element that starts with an int of at least `key`. */
static guint
find_first (GArray *array, int key)
{
  const gsize size = g_array_get_element_size (array);
  guint low = 0;
  for (guint high = array->len; low < high;) {
    const guint middle = low + (high - low) / 2;
    if (*(const int *) (gconstpointer) (array->data + middle * size) < key)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void
orple_matrix_list_unknowns (const OrpleMatrix *matrix, int node, GArray *unknowns)
{
  g_array_append_val (unknowns, node);
  for (guint i = find_first (matrix->homes, node);
       i < matrix->homes->len && g_array_index (matrix->homes, int, i) == node; i++)
    g_array_append_vals (unknowns, &(int){ orple_lattice_length (matrix->lattice) + (int) i }, 1);
}

void
orple_matrix_list_row (const OrpleMatrix *matrix, int row, GArray *entries)
{
  OrpleEntry near[ORPLE_SIDE * ORPLE_SIDE];
  guint n = 0;
  if (row < orple_lattice_length (matrix->lattice)) {
    const OrpleStencil stencil
      = matrix->energy != NULL ? orple_energy_stencil (matrix->energy, row) : (OrpleStencil){ 0 };
    for (int dy = -ORPLE_REACH; dy <= ORPLE_REACH; dy++) {
      for (int dx = -ORPLE_REACH; dx <= ORPLE_REACH; dx++) {
        near[n]
          = (OrpleEntry){ row, row + dx + dy * matrix->lattice.stride,
                          matrix->energy != NULL ? stencil.at[ORPLE_REACH + dy][ORPLE_REACH + dx]
                                                 : *orple_matrix_at (matrix, row, dx, dy) };
        n += near[n].value != 0;
      }
    }
  }
  g_array_append_vals (g_array_set_size (entries, 0), near, n);

  const guint first = find_first (matrix->entries, row);
  const guint end = find_first (matrix->entries, row + 1);
  if (end > first)
    g_array_append_vals (entries, &g_array_index (matrix->entries, OrpleEntry, first), end - first);
}
