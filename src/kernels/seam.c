#include "kernels/seam.h"

#include <math.h>

#include "kernels/vectorise.h"

enum { NOBODY = -1, N_COSTS = 4096, SMOOTHINGS = 3 };

/* A pixel that is fainter than this is the edge of a layer, and no part of a seam. */
#define LEAST_ALPHA 0.9F
/* What a seam at the very end of an overlap costs, as a difference. */
#define COST_OFF_MIDDLE 0.12F
#define GREATEST_COST 2.0F

typedef enum { EMPTY, OLD, NEW, BOTH, N_SIDES = BOTH } Side;

typedef struct {
  float colour[3];
  float cost;
  int distance[N_SIDES]; /* from OLD and from NEW, while it is in an overlap */
  guint8 side;
} Cell;

struct OrpleQuilt {
  int width, height;
  bool wraps_across, wraps_down;
  int n_layers;
  Cell *cells;
  float *owners;
};

OrpleQuilt *
orple_quilt_new (int width, int height, bool wraps_across, bool wraps_down)
{
  const gsize n = (gsize) width * height;
  OrpleQuilt *quilt = g_new (OrpleQuilt, 1);
  *quilt = (OrpleQuilt){ width, height,           wraps_across,    wraps_down,
                         0,     g_new0 (Cell, n), g_new (float, n) };
  for (gsize i = 0; i < n; i++)
    quilt->owners[i] = NOBODY;
  return quilt;
}

void
orple_quilt_free (OrpleQuilt *quilt)
{
  g_free (quilt->cells);
  g_free (quilt->owners);
  g_free (quilt);
}

/* Past an edge that does not wrap, a pixel is its own neighbour. */
static void
neighbours_of (const OrpleQuilt *quilt, int at, int *next)
{
  const int width = quilt->width;
  const int last_row = (quilt->height - 1) * width;
  const int x = at % width;
  next[0] = x > 0 ? at - 1 : at + (quilt->wraps_across ? width - 1 : 0);
  next[1] = x < width - 1 ? at + 1 : at - (quilt->wraps_across ? width - 1 : 0);
  next[2] = at >= width ? at - width : at + (quilt->wraps_down ? last_row : 0);
  next[3] = at < last_row ? at + width : at - (quilt->wraps_down ? last_row : 0);
}

static int
item (const GArray *array, guint index)
{
  return g_array_index (array, int, index);
}

/* Breadth first from the pixels of the overlap that touch `side`. Those that it never reaches get
 * 0. */
static void
measure_distances (const OrpleQuilt *quilt, const GArray *overlap, Side side)
{
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (int));
  int next[4];
  for (guint i = 0; i < overlap->len; i++) {
    const int at = item (overlap, i);
    neighbours_of (quilt, at, next);
    quilt->cells[at].distance[side] = 0;
    for (int j = 0; j < 4; j++)
      quilt->cells[at].distance[side] |= quilt->cells[next[j]].side == side;
    if (quilt->cells[at].distance[side] > 0)
      g_array_append_val (queue, at);
  }

  for (guint i = 0; i < queue->len; i++) {
    neighbours_of (quilt, item (queue, i), next);
    for (int j = 0; j < 4; j++) {
      Cell *cell = &quilt->cells[next[j]];
      if (cell->side == BOTH && cell->distance[side] == 0) {
        cell->distance[side] = quilt->cells[item (queue, i)].distance[side] + 1;
        g_array_append_val (queue, next[j]);
      }
    }
  }
}

/* A seam should keep clear of a difference, not just miss it. */
static void
smooth_costs (const OrpleQuilt *quilt, const GArray *overlap)
{
  g_autofree float *smooth = g_new (float, overlap->len + 1);
  for (guint i = 0; i < overlap->len; i++) {
    const Cell *cell = &quilt->cells[item (overlap, i)];
    int next[4];
    neighbours_of (quilt, item (overlap, i), next);
    smooth[i] = cell->cost / 5;
    for (int j = 0; j < 4; j++)
      smooth[i]
        += (quilt->cells[next[j]].side == BOTH ? quilt->cells[next[j]].cost : cell->cost) / 5;
  }
  for (guint i = 0; i < overlap->len; i++)
    quilt->cells[item (overlap, i)].cost = MAX (smooth[i], quilt->cells[item (overlap, i)].cost);
}

/* Blending hides a difference of exposure, so the mean difference does not count. */
static void
set_costs (const OrpleQuilt *quilt, const GArray *overlap, const float *differences,
           float avoidance)
{
  double means[3] = { 0 };
  for (guint i = 0; i < 3 * overlap->len; i++)
    means[i % 3] += (double) differences[i] / overlap->len;
  for (guint i = 0; i < overlap->len; i++) {
    Cell *cell = &quilt->cells[item (overlap, i)];
    cell->cost = 0;
    for (int c = 0; c < 3; c++)
      cell->cost = MAX (cell->cost, fabsf (differences[3 * i + c] - (float) means[c]));
  }
  for (int i = 0; i < SMOOTHINGS; i++)
    smooth_costs (quilt, overlap);

  measure_distances (quilt, overlap, OLD);
  measure_distances (quilt, overlap, NEW);
  for (guint i = 0; i < overlap->len; i++) {
    Cell *cell = &quilt->cells[item (overlap, i)];
    const int *distance = cell->distance;
    cell->cost = avoidance * cell->cost
                 + COST_OFF_MIDDLE * (float) ABS (distance[OLD] - distance[NEW])
                     / (float) MAX (distance[OLD] + distance[NEW], 1);
  }
}

/* A queue for each cost, so that equal ones go in turn. */
typedef struct {
  GArray *queues[N_COSTS];
  guint taken[N_COSTS];
  int top;
} Flood;

static void
take (const OrpleQuilt *quilt, Flood *flood, int at, Side side)
{
  Cell *cell = &quilt->cells[at];
  const int cost = (int) orple_clamp (sqrtf (cell->cost / GREATEST_COST) * N_COSTS, 0, N_COSTS - 1);
  if (flood->queues[cost] == NULL)
    flood->queues[cost] = g_array_new (FALSE, FALSE, sizeof (int));
  g_array_append_val (flood->queues[cost], at);
  flood->top = MAX (flood->top, cost);
  cell->side = (guint8) side;
}

static void
flood_overlap (const OrpleQuilt *quilt, const GArray *overlap)
{
  g_autofree Flood *flood = g_new0 (Flood, 1);
  for (guint i = 0; i < overlap->len; i++) {
    const int *distance = quilt->cells[item (overlap, i)].distance;
    if (distance[OLD] == 1 || distance[NEW] == 1)
      take (quilt, flood, item (overlap, i), distance[OLD] == 1 ? OLD : NEW);
  }

  while (flood->top >= 0) {
    const GArray *queue = flood->queues[flood->top];
    if (queue == NULL || flood->taken[flood->top] == queue->len) {
      flood->top--;
      continue;
    }
    const int at = item (queue, flood->taken[flood->top]++);
    int next[4];
    neighbours_of (quilt, at, next);
    for (int j = 0; j < 4; j++) {
      if (quilt->cells[next[j]].side == BOTH)
        take (quilt, flood, next[j], quilt->cells[at].side);
    }
  }
  for (int i = 0; i < N_COSTS; i++)
    g_clear_pointer (&flood->queues[i], g_array_unref);
}

static void
colour_at (const OrplePlane planes[4], int x, int y, float *colour)
{
  for (int c = 0; c < 3; c++)
    colour[c] = orple_plane_row (planes[c], y)[x] / orple_plane_row (planes[3], y)[x];
}

void
orple_quilt_add (OrpleQuilt *quilt, const OrplePlane planes[4], int x, int y, float avoidance)
{
  g_autoptr (GArray) overlap = g_array_new (FALSE, FALSE, sizeof (int));
  g_autoptr (GArray) differences = g_array_new (FALSE, FALSE, sizeof (float));
  const int width = planes->width;
  const int n = width * planes->height;

  for (int i = 0; i < n; i++) {
    const int at = (y + i / width) * quilt->width + x + i % width;
    Cell *cell = &quilt->cells[at];
    if (!(orple_plane_row (planes[3], i / width)[i % width] >= LEAST_ALPHA))
      continue;
    cell->side = cell->side == OLD ? BOTH : NEW;
    if (cell->side == BOTH) {
      float colour[3];
      colour_at (planes, i % width, i / width, colour);
      g_array_append_vals (differences,
                           (const float[]){ colour[0] - cell->colour[0],
                                            colour[1] - cell->colour[1],
                                            colour[2] - cell->colour[2] },
                           3);
      g_array_append_val (overlap, at);
    }
  }
  set_costs (quilt, overlap, (const float *) differences->data, avoidance);
  flood_overlap (quilt, overlap);

  for (int i = 0; i < n; i++) {
    const int at = (y + i / width) * quilt->width + x + i % width;
    Cell *cell = &quilt->cells[at];
    if (cell->side == NEW) {
      colour_at (planes, i % width, i / width, cell->colour);
      quilt->owners[at] = (float) quilt->n_layers;
    }
    cell->side = cell->side == EMPTY ? EMPTY : OLD;
  }
  quilt->n_layers++;
}

float *
orple_quilt_finish (OrpleQuilt *quilt)
{
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (int));
  for (int at = 0; at < quilt->width * quilt->height; at++) {
    if (quilt->owners[at] != NOBODY)
      g_array_append_val (queue, at);
  }
  for (guint i = 0; i < queue->len; i++) {
    int next[4];
    neighbours_of (quilt, item (queue, i), next);
    for (int j = 0; j < 4; j++) {
      if (quilt->owners[next[j]] == NOBODY) {
        quilt->owners[next[j]] = quilt->owners[item (queue, i)];
        g_array_append_val (queue, next[j]);
      }
    }
  }
  return quilt->owners;
}
