#include "ops/marks.h"

#include "chart/atlas.h"
#include "engine/procedure.h"
#include "kernels/affine.h"
#include "kernels/rows.h"
#include "ops/pyramid.h"

enum { X, Y, DX, DY, WIDTH, DIAMETER };

/* Coordinates count from the corner of a square of this size, so that they stay exact far below
 * level 0. The squares are fixed, so a pixel does not depend on its tile. */
enum { SQUARE = 1 << 16 };

typedef struct {
  OrpleResource resource;
  OrpleSurvey *survey;
  OrpleAtlas *atlas; /* once its procedure has run */
} Index;

typedef struct {
  OrpleFinder finder;
  OrpleView out; /* within one square, from whose corner its `rect` counts */
  const double *numbers;
  long double left, top; /* of the square */
  double reach;          /* from the middle of a mark to where it has faded out */
  double strength;
} Pen;

typedef struct {
  long double x, y;
} FarSpot;

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ 0, 0, 1, 1 };
}

/* Each row is visited only where the segment passes it, so a long diagonal costs its length. */
static void
stroke (const Pen *pen, OrpleSpot from, OrpleSpot to)
{
  const OrpleRect rect = pen->out.rect;
  const double reach = pen->reach;
  const double top = MAX (MIN (from.y, to.y) - reach, (double) rect.y);
  const double bottom = MIN (MAX (from.y, to.y) + reach, (double) (rect.y + rect.height - 1));
  const double first = MAX (MIN (from.x, to.x) - reach, (double) rect.x);
  const double last = MIN (MAX (from.x, to.x) + reach, (double) (rect.x + rect.width - 1));
  if (!(top <= bottom && first <= last))
    return;

  const OrpleSpot step = { to.x - from.x, to.y - from.y };
  const double square = step.x * step.x + step.y * step.y;
  const double scale = 1 / MAX (square, 1e-30);
  const gboolean slants = fabs (step.y) > 1;
  const double slant = slants ? step.x / step.y : 0;
  const double spread = slants ? reach * sqrt (square) / fabs (step.y) + 1 : (double) INFINITY;

  for (int64_t y = (int64_t) top; y <= (int64_t) bottom; y++) {
    float *row = orple_view_row (&pen->out, 0, y - rect.y);
    const double middle = from.x + ((double) y - from.y) * slant;
    const int64_t right = (int64_t) CLAMP (middle + spread, first, last);
    for (int64_t x = (int64_t) CLAMP (middle - spread, first, last); x <= right; x++) {
      const OrpleSpot own = { (double) x - from.x, (double) y - from.y };
      const double along = CLAMP ((own.x * step.x + own.y * step.y) * scale, 0, 1);
      const OrpleSpot away = { own.x - along * step.x, own.y - along * step.y };
      const double cover = MIN (reach - sqrt (away.x * away.x + away.y * away.y), 1);
      row[x - rect.x] = MAX (row[x - rect.x], (float) (cover * pen->strength));
    }
  }
}

static FarSpot
spot_of (const Pen *pen, const OrpleVertex *vertex)
{
  const double *n = pen->numbers;
  return (FarSpot){ ((long double) vertex->x - n[X]) / n[DX] - pen->left,
                    ((long double) vertex->y - n[Y]) / n[DY] - pen->top };
}

/* Narrows the shares of a segment to where one of its coordinates is near the square. */
static void
narrow (long double from, long double to, long double margin, long double shares[2])
{
  if (from == to)
    return;
  const long double low = (-margin - from) / (to - from);
  const long double high = (SQUARE + margin - from) / (to - from);
  shares[0] = MAX (shares[0], MIN (low, high));
  shares[1] = MIN (shares[1], MAX (low, high));
}

static void
stroke_far (const Pen *pen, FarSpot from, FarSpot to)
{
  const FarSpot step = { to.x - from.x, to.y - from.y };
  long double shares[] = { 0, 1 };
  if (fabsl (step.x) + fabsl (step.y) > SQUARE) {
    narrow (from.x, to.x, 2 * pen->reach, shares);
    narrow (from.y, to.y, 2 * pen->reach, shares);
  }
  if (shares[0] <= shares[1])
    stroke (
      pen,
      (OrpleSpot){ (double) (from.x + shares[0] * step.x), (double) (from.y + shares[0] * step.y) },
      (OrpleSpot){ (double) (from.x + shares[1] * step.x),
                   (double) (from.y + shares[1] * step.y) });
}

static void
take_stretch (const OrpleFinder *finder, OrpleLine stretch)
{
  const Pen *pen = (const Pen *) finder;
  FarSpot from = spot_of (pen, stretch.vertices);
  for (guint i = stretch.n > 1; i < stretch.n; i++) {
    const FarSpot to = spot_of (pen, &stretch.vertices[i]);
    stroke_far (pen, from, to);
    from = to;
  }
}

/* On the map, with room for rounding. */
static void
span_of (double origin, double step, int64_t first, int64_t count, double reach, double span[2])
{
  const double ends[] = { origin + step * ((double) first - reach),
                          origin + step * ((double) (first + count) + reach) };
  const double room = 1e-14 * (fabs (origin) + fabs (ends[0]) + fabs (ends[1]));
  span[0] = MIN (ends[0], ends[1]) - room;
  span[1] = MAX (ends[0], ends[1]) + room;
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const Index *index = (const Index *) orple_raster_procedure (raster->inputs[0])->resources[0];
  const OrpleFeatures *features = index->survey->features;
  const double *n = raster->numbers;
  const gboolean has_lines = features->starts->len > 0;
  const double size = has_lines ? n[WIDTH] : n[DIAMETER];
  const OrpleRect whole = out->rect;
  for (int64_t y = 0; y < whole.height; y++)
    orple_row_fill (orple_view_row (out, 0, y), 0, (int) whole.width);

  for (int64_t y = whole.y / SQUARE * SQUARE; y < whole.y + whole.height; y += SQUARE) {
    for (int64_t x = whole.x / SQUARE * SQUARE; x < whole.x + whole.width; x += SQUARE) {
      const OrpleRect rect = orple_rect_intersect (whole, (OrpleRect){ x, y, SQUARE, SQUARE });
      Pen pen = { { take_stretch },
                  orple_view_crop (out, rect),
                  n,
                  (long double) x,
                  (long double) y,
                  (MAX (size, 1) + 1) / 2,
                  MIN (has_lines ? size : size * size, 1) };
      pen.out.rect.x -= x;
      pen.out.rect.y -= y;
      double across[2];
      double down[2];
      span_of (n[X], n[DX], rect.x, rect.width, pen.reach, across);
      span_of (n[Y], n[DY], rect.y, rect.height, pen.reach, down);
      orple_atlas_search (index->atlas, (OrpleBounds){ across[0], across[1], down[0], down[1] },
                          &pen.finder);
    }
  }
}

static void
finish_index (OrpleResource *resource)
{
  Index *index = (Index *) resource;
  g_clear_pointer (&index->atlas, orple_atlas_free);
  orple_resource_unref (&index->survey->resource);
}

static gboolean
index_run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  Index *index = (Index *) procedure->resources[0];
  const OrpleFeatures *features = orple_survey_read (index->survey, shop, error);
  if (features != NULL)
    index->atlas = orple_atlas_new (features);
  return features != NULL;
}

/* A 1x1 raster, whose procedure has the index as its resource. All levels share it. */
static const OrpleRaster *
indexed (OrpleRasterSet *set, OrpleSurvey *survey)
{
  Index *index = g_new0 (Index, 1);
  orple_resource_init (&index->resource, g_bytes_ref (survey->resource.identity), finish_index);
  index->survey = (OrpleSurvey *) orple_resource_ref (&survey->resource);
  g_autoptr (OrpleResource) resource = &index->resource;
  const OrpleRaster *ready = orple_survey_ready (set, survey);
  const OrpleRaster *result = NULL;
  orple_procedure_add ((OrpleProcedure){ "atlas", index_run, &ready, 1, 1,
                                         .shapes = &(OrpleShape){ { 1, 1 }, 1 }, .n_shapes = 1,
                                         .resources = &resource, .n_resources = 1,
                                         .is_for_its_effect = TRUE },
                       &result);
  return result;
}

const OrpleRaster *
orple_sharp_marks (OrpleRasterSet *set, OrpleSurvey *survey, OrpleGeo geo, OrpleSize size,
                   double width, double diameter)
{
  static const OrpleOp op = { "marks", ORPLE_OP_WIDE, 8, need, run };
  return orple_raster (
    (OrpleRasterSpec){ &op, size, .inputs = { indexed (set, survey) },
                       ORPLE_CONSTANTS (geo.x, geo.y, geo.dx, geo.dy, width, diameter) });
}

const OrpleRaster *
orple_marks (OrpleRasterSet *set, OrpleSurvey *survey, OrpleGeo geo, OrpleSize size, double width,
             double diameter)
{
  if (width >= 1)
    return orple_sharp_marks (set, survey, geo, size, width, diameter);
  return orple_reduce (orple_sharp_marks (set, survey, orple_geo_at_level (geo, -1),
                                          orple_size_at_level (size, -1), 2 * width, 2 * diameter),
                       ORPLE_EDGE_MIRROR);
}
