#include "chart/mesh.h"

#include <string.h>

#include "kernels/vectorise.h"

enum { PATCH = 16, FRACTION_BITS = 8, ONE = 1 << FRACTION_BITS };

/* A triangle is cut where it leaves this many pixels round the picture's corner, so that the
 * products of its coordinates fit 64 bits. */
#define GUARD 262144.0
enum { N_CUTS = 5, MOST_CORNERS = 3 + N_CUTS };

typedef struct {
  OrpleVector place; /* see `to_picture` */
  int64_t x, y;      /* in fractions of a sample from the tile's first, if it needs no cut */
  double nearness;
  unsigned cuts; /* a bit for each that it lies beyond */
} Corner;

/* Negative beyond the cut. */
static double
clearance (const OrpleMesh *mesh, OrpleVector place, int cut)
{
  const double aside = cut < 3 ? place.x : place.y;
  return cut == 0 ? place.z - mesh->near : GUARD * place.z + (cut % 2 == 0 ? aside : -aside);
}

ORPLE_INLINE int64_t
snap (double pixels, int64_t first_pixel)
{
  const int64_t each = (int64_t) ORPLE_SAMPLES * ONE;
  return (int64_t) ((pixels + 2 * GUARD) * (double) each + 0.5)
         - ((int64_t) (2 * GUARD) + first_pixel) * each + (each - ONE) / 2;
}

ORPLE_INLINE void
project (Corner *corner, const OrpleDepthTile *tile)
{
  corner->nearness = 1 / corner->place.z;
  corner->x = snap (corner->place.x * corner->nearness, tile->rect.x);
  corner->y = snap (corner->place.y * corner->nearness, tile->rect.y);
}

ORPLE_INLINE OrpleVector
place_of (const OrpleMesh *mesh, int column, int row, double height)
{
  const double (*m)[4] = mesh->to_picture.at;
  return (OrpleVector){ m[0][0] * column + m[0][1] * row + m[0][2] * height + m[0][3],
                        m[1][0] * column + m[1][1] * row + m[1][2] * height + m[1][3],
                        m[2][0] * column + m[2][1] * row + m[2][2] * height + m[2][3] };
}

ORPLE_INLINE Corner
corner_at (const OrpleMesh *mesh, const OrpleDepthTile *tile, int column, int row, double height)
{
  Corner corner = { place_of (mesh, column, row, height) };
  const OrpleVector place = corner.place;
  if (place.z >= mesh->near && MAX (fabs (place.x), fabs (place.y)) <= GUARD * place.z) {
    project (&corner, tile);
    return corner;
  }
  for (int cut = 0; cut < N_CUTS; cut++)
    corner.cuts |= (unsigned) !(clearance (mesh, place, cut) >= 0) << cut;
  return corner;
}

/* Twice the area that an edge spans with a sample, and what a step to the next adds to that. */
typedef struct {
  int64_t area, across, down;
} Edge;

ORPLE_INLINE Edge
edge_of (const Corner *from, const Corner *to, int64_t x, int64_t y)
{
  const int64_t dx = to->x - from->x;
  const int64_t dy = to->y - from->y;
  return (Edge){ dx * (y * ONE - from->y) - dy * (x * ONE - from->x), -dy * ONE, dx * ONE };
}

/* A sample on an edge is in both triangles, and the nearer keeps it. */
ORPLE_VECTORISED static void
fill (OrpleDepthTile *tile, const Corner *a, const Corner *b, const Corner *c, uint32_t face)
{
  const int64_t left = MAX ((MIN (a->x, MIN (b->x, c->x)) + ONE - 1) >> FRACTION_BITS, 0);
  const int64_t top = MAX ((MIN (a->y, MIN (b->y, c->y)) + ONE - 1) >> FRACTION_BITS, 0);
  const int64_t right
    = MIN (MAX (a->x, MAX (b->x, c->x)) >> FRACTION_BITS, tile->rect.width * ORPLE_SAMPLES - 1);
  const int64_t bottom
    = MIN (MAX (a->y, MAX (b->y, c->y)) >> FRACTION_BITS, tile->rect.height * ORPLE_SAMPLES - 1);
  const int64_t area = (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
  if (left > right || top > bottom || area == 0)
    return;

  const Corner *second = area > 0 ? b : c;
  const Corner *third = area > 0 ? c : b;
  Edge u = edge_of (second, third, left, top);
  Edge v = edge_of (third, a, left, top);
  Edge w = edge_of (a, second, left, top);
  const double scale = 1 / fabs ((double) area);
  const double by_v = (second->nearness - a->nearness) * scale;
  const double by_w = (third->nearness - a->nearness) * scale;
  const double first = a->nearness;

  for (int64_t y = top; y <= bottom; y++, u.area += u.down, v.area += v.down, w.area += w.down) {
    int64_t x = left;
    int64_t at_u = u.area;
    int64_t at_v = v.area;
    int64_t at_w = w.area;
    for (; x <= right && (at_u | at_v | at_w) < 0; x++)
      at_u += u.across, at_v += v.across, at_w += w.across;
    for (; x <= right && (at_u | at_v | at_w) >= 0; x++) {
      const float nearness = (float) (first + (double) at_v * by_v + (double) at_w * by_w);
      if (nearness > tile->nearness[y][x]) {
        tile->nearness[y][x] = nearness;
        tile->faces[y][x] = face;
      }
      at_u += u.across, at_v += v.across, at_w += w.across;
    }
  }
}

/* An edge is always cut from its inner end, so the triangles on its two sides get one corner. */
static int
cut_polygon (const OrpleMesh *mesh, int cut, const OrpleVector *in, int n, OrpleVector *out)
{
  int n_out = 0;
  for (int i = 0; i < n && n_out < MOST_CORNERS; i++) {
    const OrpleVector ends[] = { in[i], in[(i + 1) % n] };
    const double room[] = { clearance (mesh, ends[0], cut), clearance (mesh, ends[1], cut) };
    if (room[0] >= 0)
      out[n_out++] = ends[0];
    if ((room[0] >= 0) == (room[1] >= 0) || n_out == MOST_CORNERS)
      continue;
    const int inner = room[1] >= 0;
    out[n_out++] = orple_vector_add (ends[inner], room[inner] / (room[inner] - room[!inner]),
                                     orple_vector_add (ends[!inner], -1, ends[inner]));
  }
  return n_out;
}

static void
fill_cut (const OrpleMesh *mesh, OrpleDepthTile *tile, const Corner *a, const Corner *b,
          const Corner *c, uint32_t face)
{
  OrpleVector places[2][MOST_CORNERS] = { { a->place, b->place, c->place } };
  int n = 3;
  for (int cut = 0; cut < N_CUTS; cut++)
    n = cut_polygon (mesh, cut, places[cut % 2], n, places[(cut + 1) % 2]);

  Corner corners[MOST_CORNERS];
  for (int i = 0; i < n; i++) {
    const OrpleVector place = places[N_CUTS % 2][i];
    /* Heights that dwarf the grid may round a corner to anywhere. */
    if (!(place.z > 0 && MAX (fabs (place.x), fabs (place.y)) < 1.5 * GUARD * place.z))
      return;
    corners[i] = (Corner){ place };
    project (&corners[i], tile);
  }
  for (int i = 2; i < n; i++)
    fill (tile, &corners[0], &corners[i - 1], &corners[i], face);
}

ORPLE_INLINE void
draw_triangle (const OrpleMesh *mesh, OrpleDepthTile *tile, const Corner *a, const Corner *b,
               const Corner *c, uint32_t face)
{
  if ((a->cuts | b->cuts | c->cuts) == 0)
    fill (tile, a, b, c, face);
  else if ((a->cuts & b->cuts & c->cuts) == 0)
    fill_cut (mesh, tile, a, b, c, face);
}

/* A cell is split along its more level diagonal, which keeps a slanting cliff straight. With one
 * corner missing it is one triangle. A corner that is NaN lies beyond every cut. */
ORPLE_INLINE void
draw_cell (const OrpleMesh *mesh, OrpleDepthTile *tile, const Corner *upper, const Corner *lower,
           ptrdiff_t node)
{
  const float *h = mesh->heights.data + node;
  const float falling = fabsf (h[0] - h[mesh->heights.stride + 1]);
  const float rising = fabsf (h[1] - h[mesh->heights.stride]);
  const uint32_t face = 4 * (uint32_t) node;
  if (falling <= rising || (isnan (rising) && !isnan (falling))) {
    if (!isnan (h[mesh->heights.stride]))
      draw_triangle (mesh, tile, &upper[0], &lower[0], &lower[1], face + 1);
    if (!isnan (h[1]))
      draw_triangle (mesh, tile, &upper[0], &upper[1], &lower[1], face + 2);
  } else if (!isnan (rising)) {
    if (!isnan (h[mesh->heights.stride + 1]))
      draw_triangle (mesh, tile, &upper[1], &lower[0], &lower[1], face);
    if (!isnan (h[0]))
      draw_triangle (mesh, tile, &upper[0], &upper[1], &lower[0], face + 3);
  }
}

/* The nodes of a patch. */
static OrpleRect
nodes_of (const OrpleMesh *mesh, int column, int row)
{
  return (OrpleRect){ column, row, MIN (PATCH + 1, mesh->heights.width - column),
                      MIN (PATCH + 1, mesh->heights.height - row) };
}

static gboolean
has_wall (const OrpleMesh *mesh, OrpleRect nodes, int wall)
{
  const gboolean reaches[ORPLE_N_WALLS]
    = { nodes.x == 0, nodes.x + nodes.width == mesh->heights.width, nodes.y == 0,
        nodes.y + nodes.height == mesh->heights.height };
  return mesh->has_wall[wall] && reaches[wall];
}

static void
draw_wall (const OrpleMesh *mesh, OrpleDepthTile *tile, OrpleRect nodes, int wall)
{
  const gboolean is_column = wall < 2;
  Corner tops[2] = { 0 };
  Corner feet[2] = { 0 };
  for (int i = 0; i < (is_column ? nodes.height : nodes.width); i++) {
    const int column = (int) (nodes.x + (is_column ? wall % 2 * (nodes.width - 1) : i));
    const int row = (int) (nodes.y + (is_column ? i : wall % 2 * (nodes.height - 1)));
    tops[i % 2]
      = corner_at (mesh, tile, column, row, (double) orple_plane_row (mesh->heights, row)[column]);
    feet[i % 2] = corner_at (mesh, tile, column, row, mesh->floor);
    if (i == 0 || isnan (tops[0].place.z + tops[1].place.z))
      continue;
    draw_triangle (mesh, tile, &tops[0], &tops[1], &feet[0], ORPLE_FIRST_WALL + wall);
    draw_triangle (mesh, tile, &tops[1], &feet[0], &feet[1], ORPLE_FIRST_WALL + wall);
  }
}

static void
draw_patch (const OrpleMesh *mesh, OrpleDepthTile *tile, OrpleRect nodes)
{
  Corner corners[2][PATCH + 1];
  for (int y = 0; y < nodes.height; y++) {
    const int row = (int) nodes.y + y;
    const float *heights = orple_plane_row (mesh->heights, row) + nodes.x;
    for (int x = 0; x < nodes.width; x++)
      corners[y % 2][x] = corner_at (mesh, tile, (int) nodes.x + x, row, (double) heights[x]);
    for (int x = 0; y > 0 && x < nodes.width - 1; x++)
      draw_cell (mesh, tile, &corners[(y - 1) % 2][x], &corners[y % 2][x],
                 (row - 1) * mesh->heights.stride + nodes.x + x);
  }
  for (int wall = 0; wall < ORPLE_N_WALLS; wall++) {
    if (has_wall (mesh, nodes, wall))
      draw_wall (mesh, tile, nodes, wall);
  }
}

gboolean
orple_mesh_draw (const OrpleMesh *mesh, const GArray *patches, OrpleDepthTile *tile)
{
  const OrpleRect rect = tile->rect;
  gboolean is_cleared = FALSE;
  for (guint i = 0; i < patches->len; i++) {
    const OrplePatchOfMesh *patch = &g_array_index (patches, OrplePatchOfMesh, i);
    if (patch->bottom < rect.y || patch->top >= rect.y + rect.height || patch->right < rect.x
        || patch->left >= rect.x + rect.width)
      continue;
    if (!is_cleared)
      memset (tile->nearness, 0, sizeof tile->nearness);
    is_cleared = TRUE;
    draw_patch (mesh, tile, nodes_of (mesh, patch->column, patch->row));
  }
  return is_cleared;
}

/* The corners of the box round a patch and its walls. FALSE if it is all holes. */
static gboolean
box_of (const OrpleMesh *mesh, OrpleRect nodes, OrpleVector box[8])
{
  float low = INFINITY;
  float high = -INFINITY;
  for (int y = 0; y < nodes.height; y++) {
    const float *heights = orple_plane_row (mesh->heights, (int) nodes.y + y) + nodes.x;
    for (int x = 0; x < nodes.width; x++) {
      low = heights[x] < low ? heights[x] : low;
      high = heights[x] > high ? heights[x] : high;
    }
  }
  double bottom = (double) low;
  for (int wall = 0; wall < ORPLE_N_WALLS; wall++)
    bottom = has_wall (mesh, nodes, wall) ? MIN (bottom, mesh->floor) : bottom;
  for (int i = 0; i < 8; i++)
    box[i]
      = place_of (mesh, (int) (nodes.x + i % 2 * (nodes.width - 1)),
                  (int) (nodes.y + i / 2 % 2 * (nodes.height - 1)), i < 4 ? bottom : (double) high);
  return low <= high;
}

/* What is in front of the near plane is bounded by corners, and by where edges pass that plane. */
static gboolean
bound_patch (const OrpleMesh *mesh, const OrpleVector box[8], OrpleSize size,
             OrplePatchOfMesh *patch)
{
  OrpleBounds seen = ORPLE_NO_BOUNDS;
  for (int i = 0; i < 8; i++) {
    for (int axis = 0; box[i].z >= mesh->near && axis < 4; axis++) {
      const OrpleVector other = box[i ^ (1 << axis) % 8];
      if (axis < 3 && other.z >= mesh->near)
        continue;
      const double share = axis < 3 ? (box[i].z - mesh->near) / (box[i].z - other.z) : 0;
      const OrpleVector at = orple_vector_add (box[i], share, orple_vector_add (other, -1, box[i]));
      seen = orple_bounds_join (
        seen, (OrpleBounds){ at.x / at.z, at.x / at.z, at.y / at.z, at.y / at.z });
    }
  }
  if (!(seen.east > -1 && seen.west < (double) size.width && seen.north > -1
        && seen.south < (double) size.height))
    return FALSE;
  patch->left = (int) MAX (seen.west, 0);
  patch->top = (int) MAX (seen.south, 0);
  patch->right = (int) MIN (seen.east + 1, (double) size.width);
  patch->bottom = (int) MIN (seen.north + 1, (double) size.height);
  return TRUE;
}

GArray *
orple_mesh_patches (const OrpleMesh *mesh, OrpleSize size)
{
  GArray *patches = g_array_new (FALSE, FALSE, sizeof (OrplePatchOfMesh));
  for (int row = 0; row < mesh->heights.height - 1; row += PATCH) {
    for (int column = 0; column < mesh->heights.width - 1; column += PATCH) {
      OrplePatchOfMesh patch = { column, row };
      OrpleVector box[8];
      if (box_of (mesh, nodes_of (mesh, column, row), box) && bound_patch (mesh, box, size, &patch))
        g_array_append_val (patches, patch);
    }
  }
  return patches;
}
