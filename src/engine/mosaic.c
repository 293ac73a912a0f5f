#include "engine/mosaic.h"

#include "engine/tile.h"

static gboolean
has_column (const OrpleView *view, int64_t x)
{
  return x >= view->rect.x && x < view->rect.x + view->rect.width;
}

static gboolean
has_row (const OrpleView *view, int64_t y)
{
  return y >= view->rect.y && y < view->rect.y + view->rect.height;
}

static const OrpleView *
piece_at (const OrpleView *in, int64_t x, int64_t y)
{
  const OrpleNeed *need = in->tiles;
  return need != NULL
           ? orple_need_view (need, x / need->grid.tile.width, y / need->grid.tile.height)
           : in;
}

/* Points at the samples of column `x`, and returns the piece that holds the last of them. */
static const OrpleView *
point_at_rows (const float **rows, const OrpleView *in, int plane, int64_t x, const int64_t *ys,
               int64_t n)
{
  const OrpleView *piece = piece_at (in, x, ys[0]);
  for (int64_t i = 0; i < n;) {
    piece = has_row (piece, ys[i]) ? piece : piece_at (in, x, ys[i]);
    const OrpleView own = *piece;
    for (; i < n && has_row (&own, ys[i]); i++)
      rows[i] = orple_view_row (&own, plane, ys[i] - own.rect.y) + (x - own.rect.x);
  }
  return piece;
}

void
orple_mosaic_init (OrpleMosaic *mosaic, const OrpleRaster *raster, const OrpleView *in, int plane,
                   OrpleRect rect)
{
  const OrpleSize size = raster->inputs[0]->size;
  int64_t ys[ORPLE_MOSAIC_ROWS] = { 0 };
  for (int64_t i = 0; i < rect.height; i++)
    ys[i] = has_row (in, rect.y + i)
              ? rect.y + i
              : orple_border_source (raster->borders.down, size.height, rect.y + i);

  const int64_t end = rect.x + rect.width;
  mosaic->n_strips = 0;
  mosaic->height = (int) rect.height;
  for (int64_t x = rect.x; x < end; x += mosaic->widths[mosaic->n_strips++]) {
    const gboolean is_inside = has_column (in, x);
    const int64_t source
      = is_inside ? x : orple_border_source (raster->borders.across, size.width, x);
    const OrpleView *piece
      = point_at_rows (mosaic->rows[mosaic->n_strips], in, plane, source, ys, rect.height);
    mosaic->widths[mosaic->n_strips]
      = is_inside ? (int) (MIN (piece->rect.x + piece->rect.width, end) - x) : 1;
  }
}
