/* Where a term is 0 it changes no bit, so leaving it out changes none. */
#include "nodes/paint/gather.h"

#include "kernels/pyramid.h"
#include "kernels/rows.h"
#include "kernels/vectorise.h"

/* The part counts from the corner of the tile. */
enum { N_TERMS, LEFT, TOP, WIDTH, HEIGHT };

static OrpleRect
part_of (const OrpleRaster *raster, OrpleRect tile)
{
  const double *numbers = raster->numbers;
  return (OrpleRect){ tile.x + (int64_t) numbers[LEFT], tile.y + (int64_t) numbers[TOP],
                      (int64_t) numbers[WIDTH], (int64_t) numbers[HEIGHT] };
}

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return input < raster->numbers[N_TERMS] ? out : orple_reduce_need (part_of (raster, out));
}

ORPLE_VECTORISED static void
differ (const float *restrict a, const float *restrict b, float *restrict out, int n)
{
  for (int i = 0; i < n; i++)
    out[i] = (a[i] < b[i]) | (a[i] > b[i]) ? a[i] - b[i] : 0;
}

ORPLE_VECTORISED static void
add (const float *restrict more, float *restrict out, int n)
{
  for (int i = 0; i < n; i++)
    out[i] = more[i] != 0 ? out[i] + more[i] : out[i];
}

static void
add_reduced (const OrpleView *finer, const OrpleView *out)
{
  const int width = (int) out->rect.width;
  const int height = (int) out->rect.height;
  g_autofree float *memory = g_new (float, (gsize) width *height);
  const OrplePlane reduced = { memory, width, width, height };
  for (int c = 0; c < out->layout.planes; c++) {
    orple_reduce_array (orple_view_plane (finer, c), reduced);
    for (int y = 0; y < height; y++)
      add (orple_plane_row (reduced, y), orple_view_row (out, c, y), width);
  }
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const int n_terms = (int) raster->numbers[N_TERMS];
  if (n_terms == 1)
    orple_view_copy (&in[0], out);
  for (int c = 0; c < out->layout.planes && n_terms != 1; c++) {
    for (int64_t y = 0; y < out->rect.height; y++) {
      if (n_terms == 0)
        orple_row_fill (orple_view_row (out, c, y), 0, (int) out->rect.width);
      else
        differ (orple_view_row (&in[0], c, y), orple_view_row (&in[1], c, y),
                orple_view_row (out, c, y), (int) out->rect.width);
    }
  }
  if (raster->n_inputs > n_terms) {
    const OrpleView part = orple_view_crop (out, part_of (raster, out->rect));
    add_reduced (&in[n_terms], &part);
  }
}

const OrpleRaster *
orple_gather (OrpleRasterSet *set, OrpleGathering gathering)
{
  static const OrpleOp op = { "gather", ORPLE_OP_WIDE, .need = need, .run = run };
  const int n_terms = (gathering.plus != NULL) + (gathering.minus != NULL);
  const OrpleRect part = gathering.part;
  OrpleRasterSpec spec = { &op,
                           gathering.size,
                           gathering.layout,
                           { gathering.plus, gathering.minus },
                           { ORPLE_BORDER_MIRROR, ORPLE_BORDER_MIRROR },
                           ORPLE_CONSTANTS (n_terms, (double) (part.x - gathering.tile.x),
                                            (double) (part.y - gathering.tile.y),
                                            (double) part.width, (double) part.height) };
  spec.inputs[n_terms] = gathering.finer;
  return orple_raster_in (set, spec);
}
