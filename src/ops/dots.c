#include "ops/dots.h"

#include "kernels/hash.h"

/* Of each layer. */
enum { PATTERN, JITTER, LOW, HIGH, RARITY, SEED, VARIATION, MEAN_COUNT, ACROSS };
enum { DOWN = ACROSS + 3, N_NUMBERS = DOWN + 3 };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return orple_rect_grow (orple_rect_of_size (raster->inputs[input]->size), ORPLE_GENERATOR_MARGIN,
                          1);
}

static OrpleCells
cells_of (const double *numbers)
{
  return (OrpleCells){ numbers[0], numbers[1], (int64_t) numbers[2] };
}

static OrpleDotField
field_of (const double *n)
{
  return (OrpleDotField){
    { (OrpleDotPattern) n[PATTERN], .jitter = n[JITTER], n[LOW], n[HIGH], n[RARITY] },
    orple_hash (orple_hash (0, (uint64_t) n[SEED]), (uint64_t) n[VARIATION]),
    cells_of (n + ACROSS),
    cells_of (n + DOWN),
    n[MEAN_COUNT],
  };
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int c = 0; c < out->layout.planes; c++) {
    OrpleDotField fields[ORPLE_MAX_INPUTS];
    OrplePlane generators[ORPLE_MAX_INPUTS];
    for (int i = 0; i < raster->n_inputs; i++) {
      const OrpleView view = orple_view_crop (&in[i], orple_rect_of_size (raster->inputs[i]->size));
      fields[i] = field_of (raster->numbers + (ptrdiff_t) i * N_NUMBERS);
      generators[i] = orple_view_plane (&view, c);
    }
    orple_convolve_dots (fields, generators, raster->n_inputs, orple_view_plane (out, c),
                         (OrpleCorner){ out->rect.x, out->rect.y });
  }
}

const OrpleRaster *
orple_scatter (const OrpleDotLayer *layers, int n, OrpleSize size)
{
  static const OrpleOp op = { "scatter", ORPLE_OP_WIDE, 24, need, run };
  double numbers[ORPLE_MAX_INPUTS][N_NUMBERS];
  OrpleRasterSpec spec = { &op, size, .borders = { ORPLE_BORDER_ZERO, ORPLE_BORDER_ZERO },
                           .numbers = numbers[0], .n_numbers = n * N_NUMBERS };
  for (int i = 0; i < n; i++) {
    const OrpleDotField field = layers[i].field;
    const OrpleDots dots = field.dots;
    const double own[N_NUMBERS] = {
      dots.pattern,
      dots.jitter,
      dots.low,
      dots.high,
      dots.rarity,
      dots.seed,
      (double) layers[i].variation,
      field.mean_count,
      field.across.origin,
      field.across.size,
      (double) field.across.period,
      field.down.origin,
      field.down.size,
      (double) field.down.period,
    };
    memcpy (numbers[i], own, sizeof own);
    spec.inputs[i] = layers[i].generator;
  }
  return orple_raster (spec);
}
