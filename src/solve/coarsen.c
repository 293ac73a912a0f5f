#include "solve/coarsen.h"

#include <string.h>

/* A coarse row needs its own four fine rows, and by symmetry the two above. */
enum { HELD_ROWS = ORPLE_SPLINE_WIDTH + ORPLE_REACH, ROWS_IN_A_PART = 32, PAD = 8 };

typedef struct {
  OrpleChore chore;
  const OrpleMatrix *fine;
  OrpleMatrix *coarse;
} Product;

/* Rows with PAD zeros at either end. */
typedef struct {
  double *held; /* the slots of the last fine rows */
  double *half; /* for each dx, a row that is coarse in y and still fine in x */
  ptrdiff_t pitch;
} Room;

static double *
held_slot (Room room, int y, int slot)
{
  return room.held + ((y + HELD_ROWS) % HELD_ROWS * ORPLE_SLOTS + slot) * room.pitch + PAD;
}

static void
hold_row (const OrpleMatrix *fine, Room room, int y)
{
  if (y < 0 || y >= fine->lattice.height) {
    memset (held_slot (room, y, 0) - PAD, 0, ORPLE_SLOTS * room.pitch * sizeof (double));
  } else if (fine->energy != NULL) {
    orple_energy_slots (fine->energy, y, held_slot (room, y, 0), room.pitch);
  } else {
    for (int slot = 0; slot < ORPLE_SLOTS; slot++)
      memcpy (held_slot (room, y, slot),
              orple_matrix_slot (fine, slot) + orple_lattice_node (fine->lattice, 0, y),
              fine->lattice.width * sizeof (double));
  }
}

/* The entries between coarse rows `y` and `y` + `down`. */
ORPLE_INLINE void
coarsen_down (Room room, int width, int y, int down)
{
  memset (room.half, 0, ORPLE_SIDE * room.pitch * sizeof (double));
  for (int dx = -ORPLE_REACH; dx <= ORPLE_REACH; dx++) {
    double *restrict half = room.half + (ORPLE_REACH + dx) * room.pitch + PAD;
    for (int child = 0; child < ORPLE_SPLINE_WIDTH; child++) {
      for (int dy = -ORPLE_REACH; dy <= ORPLE_REACH; dy++) {
        const double weight = orple_spline (child) * orple_spline (child + dy - 2 * down);
        const int slot = orple_slot (dx, dy);
        const int row = 2 * y - 2 + child;
        const double *from
          = slot >= 0 ? held_slot (room, row, slot) : held_slot (room, row + dy, -slot) + dx;
        for (int x = 0; weight != 0 && x < width; x++)
          half[x] += weight * from[x];
      }
    }
  }
}

ORPLE_INLINE void
coarsen_across (Room room, int width, int across, double *restrict out)
{
  for (int child = 0; child < ORPLE_SPLINE_WIDTH; child++) {
    for (int dx = -ORPLE_REACH; dx <= ORPLE_REACH; dx++) {
      const double weight = orple_spline (child) * orple_spline (child + dx - 2 * across);
      const double *from = room.half + (ORPLE_REACH + dx) * room.pitch + PAD - 2 + child;
      for (ptrdiff_t x = 0; weight != 0 && x < width; x++)
        out[x] += weight * from[2 * x];
    }
  }
}

ORPLE_VECTORISED static void
multiply_part (const OrpleChore *chore, int part)
{
  const Product *product = (const Product *) chore;
  const OrpleLattice lattice = product->coarse->lattice;
  const ptrdiff_t pitch = product->fine->lattice.stride + 2 * PAD;
  g_autofree double *held = g_new0 (double, pitch *HELD_ROWS *ORPLE_SLOTS);
  g_autofree double *half = g_new (double, pitch *ORPLE_SIDE);
  const Room room = { held, half, pitch };

  const int top = part * ROWS_IN_A_PART;
  int next = 2 * top + 2 - HELD_ROWS;
  for (int y = top; y < MIN (top + ROWS_IN_A_PART, lattice.height); y++) {
    while (next < 2 * y + 2)
      hold_row (product->fine, room, next++);
    for (int down = 0; down <= ORPLE_REACH; down++) {
      coarsen_down (room, product->fine->lattice.width, y, down);
      for (int across = down > 0 ? -ORPLE_REACH : 0; across <= ORPLE_REACH; across++)
        coarsen_across (
          room, lattice.width, across,
          orple_matrix_at (product->coarse, orple_lattice_node (lattice, 0, y), across, down));
    }
  }
}

OrpleMatrix *
orple_coarsen (const OrpleMatrix *fine, OrpleTeam *team, GArray *amendments)
{
  OrpleMatrix *coarse = orple_matrix_new (orple_lattice_coarser (fine->lattice));
  orple_team_run (team, &(Product){ { multiply_part }, fine, coarse }.chore,
                  (coarse->lattice.height - 1) / ROWS_IN_A_PART + 1);
  if (fine->is_near_tear != NULL)
    orple_split_at_tears (fine, coarse, amendments);
  return coarse;
}
