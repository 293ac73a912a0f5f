/* Where each pixel comes from is computed exactly on a mesh, and interpolated within that. */
#include "ops/regrid.h"

#include <string.h>

#include "base/limits.h"
#include "kernels/cubic.h"
#include "maps/reproject.h"
#include "ops/channels.h"
#include "ops/pyramid.h"

enum { FEWEST_CELLS = 4, MOST_CELLS = 256, TAPS = 4 };
enum { HOW, SCALE, WIDTH, HEIGHT };

/* In pixels of the source. */
#define MESH_TOLERANCE 0.002
#define SNAP 1e-6

typedef struct {
  OrpleResource resource;
  int cells;         /* each way */
  OrpleSpot spacing; /* in pixels of the result */
  OrpleSpot spots[]; /* in pixels of the source; NaN where there is none */
} Mesh;

static const OrpleSpot *
mesh_spot (const Mesh *mesh, int64_t column, int64_t row)
{
  return &mesh->spots[row * (mesh->cells + 1) + column];
}

static Mesh *
mesh_new (OrpleMapGrid from, OrpleMapGrid to, int cells, GError **error)
{
  const gsize n = (gsize) (cells + 1) * (cells + 1);
  g_autofree Mesh *mesh = g_malloc0 (sizeof (Mesh) + n * sizeof (OrpleSpot));
  mesh->cells = cells;
  mesh->spacing = (OrpleSpot){ (double) MAX (to.size.width - 1, 1) / cells,
                               (double) MAX (to.size.height - 1, 1) / cells };
  for (int row = 0; row <= cells; row++) {
    for (int column = 0; column <= cells; column++)
      mesh->spots[row * (cells + 1) + column]
        = (OrpleSpot){ to.geo.x + to.geo.dx * mesh->spacing.x * column,
                       to.geo.y + to.geo.dy * mesh->spacing.y * row };
  }
  if (!orple_spots_to_crs (mesh->spots, n, to.geo.crs, from.geo.crs, error))
    return NULL;

  /* Longitudes may run from 0 to 360 in one, and from -180 to 180 in the other. */
  const double middle = from.geo.x + from.geo.dx * (double) from.size.width / 2;
  const double offset = mesh_spot (mesh, cells / 2, cells / 2)->x - middle;
  const double turn = from.geo.crs.is_degrees && !isnan (offset) ? 360 * round (offset / 360) : 0;
  for (gsize i = 0; i < n; i++)
    mesh->spots[i] = (OrpleSpot){ (mesh->spots[i].x - turn - from.geo.x) / from.geo.dx,
                                  (mesh->spots[i].y - from.geo.y) / from.geo.dy };
  return g_steal_pointer (&mesh);
}

/* Interpolation misses by an eighth of the second difference. A gap counts as a miss. */
static gboolean
is_fine_enough (const Mesh *mesh)
{
  for (int line = 0; line <= mesh->cells; line++) {
    for (int i = 1; i < mesh->cells; i++) {
      const OrpleSpot *const middles[] = { mesh_spot (mesh, i, line), mesh_spot (mesh, line, i) };
      const ptrdiff_t steps[] = { 1, mesh->cells + 1 };
      for (int way = 0; way < 2; way++) {
        const OrpleSpot *p = middles[way];
        const ptrdiff_t s = steps[way];
        if (!(hypot (p[-s].x - 2 * p->x + p[s].x, p[-s].y - 2 * p->y + p[s].y) / 8
              < MESH_TOLERANCE))
          return FALSE;
      }
    }
  }
  return TRUE;
}

static Mesh *
mesh_fit (OrpleMapGrid from, OrpleMapGrid to, GError **error)
{
  Mesh *mesh = mesh_new (from, to, FEWEST_CELLS, error);
  while (mesh != NULL && mesh->cells < MOST_CELLS && !is_fine_enough (mesh)) {
    const int cells = 2 * mesh->cells;
    g_free (mesh);
    mesh = mesh_new (from, to, cells, error);
  }
  if (mesh == NULL)
    return NULL;

  const gsize n = (gsize) (mesh->cells + 1) * (mesh->cells + 1);
  char *digest = g_compute_checksum_for_data (G_CHECKSUM_SHA256, (const guchar *) mesh->spots,
                                              n * sizeof (OrpleSpot));
  orple_resource_init (&mesh->resource, g_bytes_new_take (digest, strlen (digest)), NULL);
  return mesh;
}

static int64_t
cell_of (const Mesh *mesh, int64_t pixel, double spacing)
{
  return CLAMP ((int64_t) ((double) pixel / spacing), 0, mesh->cells - 1);
}

static double
blend (double a, double b, double c, double d, OrpleSpot t)
{
  const double upper = a + (b - a) * t.x;
  return upper + (c + (d - c) * t.x - upper) * t.y;
}

static OrpleSpot
source_of (const OrpleRaster *raster, int64_t x, int64_t y)
{
  const Mesh *mesh = (const Mesh *) raster->resource;
  const int64_t column = cell_of (mesh, x, mesh->spacing.x);
  const int64_t row = cell_of (mesh, y, mesh->spacing.y);
  const OrpleSpot t = { (double) x / mesh->spacing.x - (double) column,
                        (double) y / mesh->spacing.y - (double) row };
  const OrpleSpot *a = mesh_spot (mesh, column, row);
  const OrpleSpot *c = mesh_spot (mesh, column, row + 1);
  return (OrpleSpot){ blend (a[0].x, a[1].x, c[0].x, c[1].x, t),
                      blend (a[0].y, a[1].y, c[0].y, c[1].y, t) };
}

/* Steps from the first pixel of a cell to its last, and from there to the first of the next. */
static int64_t
next_corner (const Mesh *mesh, int64_t pixel, double spacing, int64_t last)
{
  const int64_t cell = cell_of (mesh, pixel, spacing);
  int64_t end = cell < mesh->cells - 1 ? (int64_t) ((double) (cell + 1) * spacing) + 1 : last;
  while (end > pixel && cell_of (mesh, end, spacing) > cell)
    end--;
  return MAX (MIN (end, last), pixel + 1);
}

/* Within a cell, the extremes lie at corners. */
static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const Mesh *mesh = (const Mesh *) raster->resource;
  const OrpleSize size = raster->inputs[0]->size;
  const int64_t last_x = out.x + out.width - 1;
  const int64_t last_y = out.y + out.height - 1;
  OrpleBounds box = ORPLE_NO_BOUNDS;
  for (int64_t y = out.y; y <= last_y; y = next_corner (mesh, y, mesh->spacing.y, last_y)) {
    for (int64_t x = out.x; x <= last_x; x = next_corner (mesh, x, mesh->spacing.x, last_x)) {
      const OrpleSpot spot = source_of (raster, x, y);
      box = orple_bounds_join (box, (OrpleBounds){ spot.x, spot.x, spot.y, spot.y });
    }
  }

  const double scale = raster->numbers[SCALE];
  const int64_t left = (int64_t) CLAMP (box.west * scale, 0, (double) size.width - 1);
  const int64_t top = (int64_t) CLAMP (box.south * scale, 0, (double) size.height - 1);
  const int64_t right = (int64_t) CLAMP (box.east * scale, (double) left, (double) size.width - 1);
  const int64_t bottom
    = (int64_t) CLAMP (box.north * scale, (double) top, (double) size.height - 1);
  return orple_rect_grow ((OrpleRect){ left, top, right - left + 1, bottom - top + 1 }, TAPS, TAPS);
}

/* A place between samples. */
typedef struct {
  ptrdiff_t offset, nearest; /* of the sample before it, and the nearest one, in a plane */
  float right, down;
  gboolean is_inland; /* all that a cubic reads lies in the image */
} Place;

static Place
place_of (const OrpleRaster *raster, const OrpleView *in, OrpleSpot spot)
{
  const OrpleSize size = raster->inputs[0]->size;
  const double x = CLAMP (spot.x * raster->numbers[SCALE], 0, (double) size.width - 1);
  const double y = CLAMP (spot.y * raster->numbers[SCALE], 0, (double) size.height - 1);
  const int64_t column = (int64_t) (x + SNAP);
  const int64_t row = (int64_t) (y + SNAP);
  const double right = x - (double) column;
  const double down = y - (double) row;
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  const ptrdiff_t offset = (row - in->rect.y) * stride + column - in->rect.x;
  return (Place){ offset, offset + (right > 0.5 - SNAP) + (down > 0.5 - SNAP) * stride,
                  right > SNAP ? (float) right : 0, down > SNAP ? (float) down : 0,
                  column > 0 && row > 0 && column + 2 < size.width && row + 2 < size.height };
}

static gboolean
is_opaque_around (const float *alpha, ptrdiff_t stride)
{
  float least = 1;
  for (int y = -1; y < TAPS - 1; y++) {
    for (int x = -1; x < TAPS - 1; x++)
      least = MIN (least, alpha[y * stride + x]);
  }
  return least > 0.999F;
}

static float
linear_sample (const float *at, ptrdiff_t stride, Place place)
{
  const float upper = at[0] + (at[1] - at[0]) * place.right;
  return upper + (at[stride] + (at[stride + 1] - at[stride]) * place.right - upper) * place.down;
}

/* A cubic would ring beside an edge or a hole, so there it is linear. */
static void
sample (const OrpleView *in, Place place, OrpleRegridding how, float pixel[ORPLE_MAX_PLANES])
{
  const int last = in->layout.planes - 1;
  const ptrdiff_t stride = orple_view_plane (in, 0).stride;
  const float *alpha = orple_view_row (in, last, 0);
  if (how == ORPLE_REGRID_DATA && !(alpha[place.nearest] >= ORPLE_LEAST_KNOWN))
    return;

  const gboolean is_cubic = place.is_inland && is_opaque_around (alpha + place.offset, stride);
  for (int c = 0; c <= last; c++) {
    const float *plane = orple_view_row (in, c, 0);
    pixel[c] = how == ORPLE_REGRID_NEAREST ? plane[place.nearest]
               : is_cubic
                 ? orple_cubic_sample (plane + place.offset, stride, place.right, place.down)
                 : linear_sample (plane + place.offset, stride, place);
  }
  for (int c = 0; how == ORPLE_REGRID_DATA && c <= last; c++)
    pixel[c] /= pixel[last];
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *n = raster->numbers;
  for (int64_t y = 0; y < out->rect.height; y++) {
    for (int64_t x = 0; x < out->rect.width; x++) {
      const OrpleSpot spot = source_of (raster, out->rect.x + x, out->rect.y + y);
      float pixel[ORPLE_MAX_PLANES] = { 0 };
      if (spot.x >= -0.5 && spot.y >= -0.5 && spot.x <= n[WIDTH] - 0.5 && spot.y <= n[HEIGHT] - 0.5)
        sample (in, place_of (raster, in, spot), (OrpleRegridding) n[HOW], pixel);
      for (int c = 0; c < out->layout.planes; c++)
        orple_view_row (out, c, y)[x] = pixel[c];
    }
  }
}

/* How often the image can be halved, and still be finer than the result in the middle of that. */
static int
count_reductions (const Mesh *mesh)
{
  const OrpleSpot *p = mesh_spot (mesh, mesh->cells / 2, mesh->cells / 2);
  const OrpleSpot *below = p + mesh->cells + 1;
  const double step = fmin (hypot (p[1].x - p->x, p[1].y - p->y) / mesh->spacing.x,
                            hypot (below->x - p->x, below->y - p->y) / mesh->spacing.y);
  return step > 2 ? MIN (ilogb (step * 0.999), ORPLE_MAX_LEVEL) : 0;
}

const OrpleRaster *
orple_regrid (const OrpleRaster *image, OrpleGeo from, OrpleMapGrid to, OrpleRegridding how,
              GError **error)
{
  static const OrpleOp op = { "regrid", ORPLE_OP_WIDE, 40, need, run };
  Mesh *mesh = mesh_fit ((OrpleMapGrid){ from, image->size }, to, error);
  if (mesh == NULL)
    return NULL;
  g_autoptr (OrpleResource) resource = &mesh->resource;

  const int reductions = how != ORPLE_REGRID_NEAREST ? count_reductions (mesh) : 0;
  const OrpleRaster *wide
    = orple_widen (image, orple_colour_count (orple_raster_channels (image)) + 1, 1);
  return orple_raster ((OrpleRasterSpec){
    &op, to.size, .inputs = { orple_reduce_times (wide, reductions, ORPLE_EDGE_MIRROR) },
    ORPLE_CONSTANTS (how, ldexp (1, -reductions), (double) image->size.width,
                     (double) image->size.height),
    resource });
}
