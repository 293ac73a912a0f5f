#include "ops/marks.h"

#include "kernels/resample.h"
#include "kernels/rows.h"

enum { X, Y, DX, DY, WIDTH, DIAMETER };

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ 0, 0, 1, 1 };
}

static OrpleSpot
spot_of (const double *n, const OrpleVertex *vertex)
{
  return (OrpleSpot){ (vertex->x - n[X]) / n[DX], (vertex->y - n[Y]) / n[DY] };
}

/* A stroke thinner than a pixel is as wide as one, and fainter. */
static void
stroke (const OrpleView *out, OrpleSpot from, OrpleSpot to, double width, double strength)
{
  const OrpleRect rect = out->rect;
  const double reach = (MAX (width, 1) + 1) / 2;
  const double left = MAX (ceil (MIN (from.x, to.x) - reach), (double) rect.x);
  const double right = MIN (MAX (from.x, to.x) + reach, (double) (rect.x + rect.width - 1));
  const double top = MAX (ceil (MIN (from.y, to.y) - reach), (double) rect.y);
  const double bottom = MIN (MAX (from.y, to.y) + reach, (double) (rect.y + rect.height - 1));
  if (left > right || top > bottom)
    return;

  const OrpleSpot step = { to.x - from.x, to.y - from.y };
  const double scale = 1 / MAX (step.x * step.x + step.y * step.y, 1e-30);
  for (int64_t y = (int64_t) top; y <= (int64_t) bottom; y++) {
    float *row = orple_view_row (out, 0, y - rect.y);
    for (int64_t x = (int64_t) left; x <= (int64_t) right; x++) {
      const OrpleSpot own = { (double) x - from.x, (double) y - from.y };
      const double along = CLAMP ((own.x * step.x + own.y * step.y) * scale, 0, 1);
      const OrpleSpot away = { own.x - along * step.x, own.y - along * step.y };
      const double cover = MIN (reach - sqrt (away.x * away.x + away.y * away.y), 1);
      row[x - rect.x] = MAX (row[x - rect.x], (float) (cover * strength));
    }
  }
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleFeatures *features = ((const OrpleSurvey *) raster->resource)->features;
  const double *n = raster->numbers;
  for (int64_t y = 0; y < out->rect.height; y++)
    orple_row_fill (orple_view_row (out, 0, y), 0, (int) out->rect.width);

  for (guint i = 0; features->starts->len == 0 && i < features->vertices->len; i++) {
    const OrpleSpot spot = spot_of (n, orple_features_vertex (features, i));
    stroke (out, spot, spot, n[DIAMETER], MIN (n[DIAMETER] * n[DIAMETER], 1));
  }
  for (guint i = 0; i < features->starts->len; i++) {
    const OrpleLine line = orple_features_line (features, i);
    for (guint j = 1; j < line.n; j++)
      stroke (out, spot_of (n, &line.vertices[j - 1]), spot_of (n, &line.vertices[j]), n[WIDTH],
              MIN (n[WIDTH], 1));
  }
}

const OrpleRaster *
orple_marks (OrpleRasterSet *set, OrpleSurvey *survey, OrpleGeo geo, OrpleSize size, double width,
             double diameter)
{
  static const OrpleOp op = { "marks", ORPLE_OP_WIDE, 8, need, run };
  return orple_raster ((OrpleRasterSpec){
    &op, size, .inputs = { orple_survey_ready (set, survey) },
    ORPLE_CONSTANTS (geo.x, geo.y, geo.dx, geo.dy, width, diameter), &survey->resource });
}
