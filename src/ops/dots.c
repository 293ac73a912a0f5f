#include "ops/dots.h"

#include "kernels/hash.h"

enum { PATTERN, JITTER, LOW, HIGH, RARITY, SEED, VARIATION, MEAN_COUNT, ACROSS, DOWN = ACROSS + 3 };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (orple_rect_of_size (raster->inputs[0]->size), ORPLE_GENERATOR_MARGIN, 1);
}

static OrpleCells
cells_of (const double *numbers)
{
  return (OrpleCells){ numbers[0], numbers[1], (int64_t) numbers[2] };
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *n = raster->numbers;
  const OrpleDotField field = {
    { (OrpleDotPattern) n[PATTERN], .jitter = n[JITTER], n[LOW], n[HIGH], n[RARITY] },
    orple_hash (orple_hash (0, (uint64_t) n[SEED]), (uint64_t) n[VARIATION]),
    cells_of (n + ACROSS),
    cells_of (n + DOWN),
    n[MEAN_COUNT],
  };
  const OrpleView generator = orple_view_crop (in, orple_rect_of_size (raster->inputs[0]->size));
  for (int c = 0; c < out->layout.planes; c++)
    orple_convolve_dots (&field, orple_view_plane (&generator, c), orple_view_plane (out, c),
                         (OrpleCorner){ out->rect.x, out->rect.y });
}

const OrpleRaster *
orple_scatter (const OrpleRaster *generator, OrpleSize size, const OrpleDotField *field,
               int64_t variation)
{
  static const OrpleOp op = { "scatter", ORPLE_OP_WIDE, 24, need, run };
  const OrpleDots *dots = &field->dots;
  return orple_raster ((OrpleRasterSpec){
    &op, size, .inputs = { generator }, .borders = { ORPLE_BORDER_ZERO, ORPLE_BORDER_ZERO },
    ORPLE_CONSTANTS (dots->pattern, dots->jitter, dots->low, dots->high, dots->rarity, dots->seed,
                     (double) variation, field->mean_count, field->across.origin,
                     field->across.size, (double) field->across.period, field->down.origin,
                     field->down.size, (double) field->down.period) });
}
