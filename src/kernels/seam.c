#include "kernels/seam.h"

#include <math.h>

#include "kernels/vectorise.h"
#include "kernels/zeros.h"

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
  int behind;            /* the next cell in its queue of the flood */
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
  *quilt
    = (OrpleQuilt){ width,           height, wraps_across, wraps_down, 0, ORPLE_ZEROS (Cell, n),
                    g_new (float, n) };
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

/* Of cells, each at most once. */
typedef struct {
  int *items;
  int n;
} List;

static List
new_list (gsize most)
{
  return (List){ g_new (int, most + 1) };
}

static void
clear_list (List *list)
{
  g_free (list->items);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (List, clear_list)

static void
append (List *list, int at)
{
  list->items[list->n++] = at;
}

/* Breadth first from the pixels of the overlap that touch `side`. Those that it never reaches get
 * 0. */
static void
measure_distances (const OrpleQuilt *quilt, const List *overlap, Side side)
{
  g_auto (List) queue = new_list (overlap->n);
  int next[4];
  for (int i = 0; i < overlap->n; i++) {
    const int at = overlap->items[i];
    neighbours_of (quilt, at, next);
    quilt->cells[at].distance[side] = 0;
    for (int j = 0; j < 4; j++)
      quilt->cells[at].distance[side] |= quilt->cells[next[j]].side == side;
    if (quilt->cells[at].distance[side] > 0)
      append (&queue, at);
  }

  for (int i = 0; i < queue.n; i++) {
    neighbours_of (quilt, queue.items[i], next);
    for (int j = 0; j < 4; j++) {
      Cell *cell = &quilt->cells[next[j]];
      if (cell->side == BOTH && cell->distance[side] == 0) {
        cell->distance[side] = quilt->cells[queue.items[i]].distance[side] + 1;
        append (&queue, next[j]);
      }
    }
  }
}

/* A seam should keep clear of a difference, not just miss it. */
static void
smooth_costs (const OrpleQuilt *quilt, const List *overlap)
{
  g_autofree float *smooth = g_new (float, overlap->n + 1);
  for (int i = 0; i < overlap->n; i++) {
    const Cell *cell = &quilt->cells[overlap->items[i]];
    int next[4];
    neighbours_of (quilt, overlap->items[i], next);
    smooth[i] = cell->cost / 5;
    for (int j = 0; j < 4; j++)
      smooth[i]
        += (quilt->cells[next[j]].side == BOTH ? quilt->cells[next[j]].cost : cell->cost) / 5;
  }
  for (int i = 0; i < overlap->n; i++)
    quilt->cells[overlap->items[i]].cost = MAX (smooth[i], quilt->cells[overlap->items[i]].cost);
}

/* Blending hides a difference of exposure, so the mean difference does not count. */
static void
set_costs (const OrpleQuilt *quilt, const List *overlap, const float *differences, float avoidance)
{
  double means[3] = { 0 };
  for (int i = 0; i < 3 * overlap->n; i++)
    means[i % 3] += (double) differences[i] / overlap->n;
  for (int i = 0; i < overlap->n; i++) {
    Cell *cell = &quilt->cells[overlap->items[i]];
    cell->cost = 0;
    for (int c = 0; c < 3; c++)
      cell->cost = MAX (cell->cost, fabsf (differences[3 * i + c] - (float) means[c]));
  }
  for (int i = 0; i < SMOOTHINGS; i++)
    smooth_costs (quilt, overlap);

  measure_distances (quilt, overlap, OLD);
  measure_distances (quilt, overlap, NEW);
  for (int i = 0; i < overlap->n; i++) {
    Cell *cell = &quilt->cells[overlap->items[i]];
    const int *distance = cell->distance;
    cell->cost = avoidance * cell->cost
                 + COST_OFF_MIDDLE * (float) ABS (distance[OLD] - distance[NEW])
                     / (float) MAX (distance[OLD] + distance[NEW], 1);
  }
}

/* A queue for each cost, so that equal ones go in turn. Each runs through the cells' `behind`. */
typedef struct {
  int first[N_COSTS], last[N_COSTS];
  int top;
} Flood;

static void
take (const OrpleQuilt *quilt, Flood *flood, int at, Side side)
{
  Cell *cell = &quilt->cells[at];
  const int cost = (int) orple_clamp (sqrtf (cell->cost / GREATEST_COST) * N_COSTS, 0, N_COSTS - 1);
  *(flood->first[cost] == NOBODY ? &flood->first[cost] : &quilt->cells[flood->last[cost]].behind)
    = at;
  flood->last[cost] = at;
  flood->top = MAX (flood->top, cost);
  cell->behind = NOBODY;
  cell->side = (guint8) side;
}

static void
flood_overlap (const OrpleQuilt *quilt, const List *overlap)
{
  g_autofree Flood *flood = g_new0 (Flood, 1);
  for (int i = 0; i < N_COSTS; i++)
    flood->first[i] = NOBODY;
  for (int i = 0; i < overlap->n; i++) {
    const int *distance = quilt->cells[overlap->items[i]].distance;
    if (distance[OLD] == 1 || distance[NEW] == 1)
      take (quilt, flood, overlap->items[i], distance[OLD] == 1 ? OLD : NEW);
  }

  while (flood->top >= 0) {
    const int at = flood->first[flood->top];
    if (at == NOBODY) {
      flood->top--;
      continue;
    }
    flood->first[flood->top] = quilt->cells[at].behind;
    int next[4];
    neighbours_of (quilt, at, next);
    for (int j = 0; j < 4; j++) {
      if (quilt->cells[next[j]].side == BOTH)
        take (quilt, flood, next[j], quilt->cells[at].side);
    }
  }
}

static void
colour_at (const OrplePlane planes[4], int x, int y, float *colour)
{
  for (int c = 0; c < 3; c++)
    colour[c] = orple_plane_row (planes[c], y)[x] / orple_plane_row (planes[3], y)[x];
}

static int
index_of (const OrpleQuilt *quilt, int x, int y)
{
  return y * quilt->width + x;
}

/* Marks the cells that the layer covers. Returns the differences in those that were taken. */
static float *
lay_over (const OrpleQuilt *quilt, const OrplePlane planes[4], int left, int top, List *overlap)
{
  float *differences = g_new (float, 3 * (gsize) planes->width * planes->height + 1);
  for (int y = 0; y < planes->height; y++) {
    for (int x = 0; x < planes->width; x++) {
      const int at = index_of (quilt, left + x, top + y);
      Cell *cell = &quilt->cells[at];
      if (!(orple_plane_row (planes[3], y)[x] >= LEAST_ALPHA))
        continue;
      cell->side = cell->side == OLD ? BOTH : NEW;
      if (cell->side == BOTH) {
        float *difference = differences + 3 * (gsize) overlap->n;
        colour_at (planes, x, y, difference);
        for (int c = 0; c < 3; c++)
          difference[c] -= cell->colour[c];
        append (overlap, at);
      }
    }
  }
  return differences;
}

void
orple_quilt_add (OrpleQuilt *quilt, const OrplePlane planes[4], int left, int top, float avoidance)
{
  g_auto (List) overlap = new_list ((gsize) planes->width * planes->height);
  g_autofree float *differences = lay_over (quilt, planes, left, top, &overlap);
  set_costs (quilt, &overlap, differences, avoidance);
  flood_overlap (quilt, &overlap);

  for (int y = 0; y < planes->height; y++) {
    for (int x = 0; x < planes->width; x++) {
      const int at = index_of (quilt, left + x, top + y);
      Cell *cell = &quilt->cells[at];
      if (cell->side == NEW) {
        colour_at (planes, x, y, cell->colour);
        quilt->owners[at] = (float) quilt->n_layers;
      }
      cell->side = cell->side == EMPTY ? EMPTY : OLD;
    }
  }
  quilt->n_layers++;
}

float *
orple_quilt_finish (OrpleQuilt *quilt)
{
  const int n = quilt->width * quilt->height;
  g_auto (List) queue = new_list (n);
  for (int at = 0; at < n; at++) {
    if (quilt->owners[at] != NOBODY)
      append (&queue, at);
  }
  for (int i = 0; i < queue.n && queue.n < n; i++) {
    int next[4];
    neighbours_of (quilt, queue.items[i], next);
    for (int j = 0; j < 4; j++) {
      if (quilt->owners[next[j]] == NOBODY) {
        quilt->owners[next[j]] = quilt->owners[queue.items[i]];
        append (&queue, next[j]);
      }
    }
  }
  return quilt->owners;
}
