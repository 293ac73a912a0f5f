#include "nodes/paint/painting.h"

#include "engine/region.h"
#include "nodes/paint/coat.h"
#include "nodes/paint/footprint.h"
#include "nodes/paint/gather.h"
#include "nodes/paint/smoothing.h"
#include "ops/stretch.h"
#include "ops/texture.h"

/* In pixels: any number of Reduce steps spreads a change less far than this. */
enum { SPREAD = 2 };

/* Each smoothing stroke needs the picture of its own time, at each level that has strokes. */
enum { ROOM_FOR_SMOOTHING = 2 << 20 };

typedef enum {
  RESOLVED, /* the ground, and the strokes whose home is this level or a coarser one */
  COARSER,  /* the same without those whose home it is */
  DETAIL,   /* RESOLVED - COARSER + Reduce of DETAIL below: 0 but for strokes this fine */
  WHOLE,    /* RESOLVED + Reduce of DETAIL below */
} Part;

/* One part of the painting, as it was after some of its strokes. */
typedef struct {
  const OrplePainting *painting;
  Part part;
  int level;
  const OrpleStrokes *strokes;
} Stage;

enum { PART, LEVEL, N_LINES };

static OrpleKey identify (const OrpleRaster *raster, OrpleRect rect);
static const OrpleRaster *localise (const OrpleRaster *raster, const OrpleSite *site);

static const OrpleRaster *
ground_at (const OrplePainting *painting, int level)
{
  return painting->grounds[level - ORPLE_MIN_LEVEL];
}

static const OrpleRaster *
raster_of (OrpleRasterSet *set, Stage stage, OrpleLayout layout, const GPtrArray *supplies)
{
  static const OrpleOp op
    = { "paint", ORPLE_OP_WIDE, 100, .identify = identify, .localise = localise };
  return orple_raster_in (
    set, (OrpleRasterSpec){
           &op, orple_size_at_level (stage.painting->size, stage.level), layout,
           ORPLE_CONSTANTS (stage.part, stage.level, stage.strokes ? stage.strokes->n_lines : 0),
           .resource = (OrpleResource *) &stage.painting->resource, .supplies = supplies });
}

static Stage
stage_of (const OrpleRaster *raster)
{
  const OrplePainting *painting = (const OrplePainting *) raster->resource;
  return (Stage){ painting, (Part) raster->numbers[PART], (int) raster->numbers[LEVEL],
                  orple_strokes_first (painting->strokes, (guint) raster->numbers[N_LINES]) };
}

static int
lowest_level (OrpleLevels levels)
{
  return ORPLE_MIN_LEVEL + __builtin_ctzll (levels);
}

OrpleLevels
orple_painting_grounds (const OrpleStrokes *strokes, int level)
{
  if (strokes == NULL)
    return 0;
  return strokes->smoothed != 0 ? strokes->homes | strokes->smoothed
                                : strokes->homes & orple_levels_below (level);
}

/* Past its ends, the ink's pyramid is stretched. */
static int
ink_level (const OrplePainting *painting, int wanted)
{
  const int64_t side = MAX (painting->ink_size.width, painting->ink_size.height);
  return CLAMP (wanted, ORPLE_MIN_LEVEL, side > 1 ? (int) g_bit_storage (side - 1) : 0);
}

OrpleLevels
orple_painting_inks (const OrplePainting *painting, const OrpleStrokes *strokes, OrpleLevels drawn)
{
  OrpleLevels inks = 0;
  for (OrpleLevels bases = strokes != NULL ? strokes->image_bases : 0; bases != 0;
       bases &= bases - 1) {
    for (OrpleLevels rest = drawn; rest != 0; rest &= rest - 1)
      inks |= orple_levels_of (ink_level (painting, lowest_level (rest) - lowest_level (bases)));
  }
  return inks;
}

static OrpleLevels
homes_of (Stage stage)
{
  return stage.part == RESOLVED  ? ~orple_levels_below (stage.level)
         : stage.part == COARSER ? ~orple_levels_below (stage.level + 1)
                                 : ~(OrpleLevels) 0;
}

static OrpleRect
spread (Stage stage, OrpleRect rect)
{
  return stage.part >= DETAIL ? orple_rect_grow (rect, SPREAD, SPREAD) : rect;
}

static gboolean
has_strokes (Stage stage, OrpleLevels homes, OrpleRect rect)
{
  return orple_last_footprint (stage.strokes, homes, spread (stage, rect), stage.level) != NULL;
}

/* The simplest stage that has the same pixels in `rect`. Its last stroke touches that. */
static Stage
simplified (Stage stage, OrpleRect rect)
{
  if (stage.part == WHOLE && !has_strokes (stage, orple_levels_below (stage.level), rect))
    stage.part = RESOLVED;
  OrpleRect seen = spread (stage, rect);
  if (stage.part == DETAIL) {
    /* Elsewhere it is 0, whatever is painted there. */
    const OrpleRect fine = orple_strokes_bounds (
      stage.strokes, orple_levels_below (stage.level + 1), seen, stage.level);
    seen = orple_rect_is_empty (fine) ? fine : orple_rect_intersect (spread (stage, fine), seen);
  }
  stage.strokes = orple_rect_is_empty (seen)
                    ? NULL
                    : orple_last_footprint (stage.strokes, homes_of (stage), seen, stage.level);
  return stage;
}

static OrpleKey
add_supplies (OrpleKey key, const OrpleRaster *const *supplies, OrpleLevels levels)
{
  for (; levels != 0; levels &= levels - 1)
    key = orple_key_add_key (key, supplies[lowest_level (levels) - ORPLE_MIN_LEVEL]->key);
  return key;
}

/* What all stages of one part and level share. */
static OrpleKey
start_key (const OrpleRaster *raster, Stage stage, OrpleRect rect)
{
  const OrplePainting *painting = stage.painting;
  const int64_t shape[] = { stage.part, stage.level, raster->layout.planes };
  const OrpleKey key = orple_key_add_bytes (painting->style, (const guint8 *) shape, sizeof shape);
  return stage.part == DETAIL
           ? key
           : orple_key_add_key (key,
                                orple_raster_key_within (ground_at (painting, stage.level), rect));
}

/* The last stroke counts only as far as it touches, so a stroke that grows spares its past. */
static OrpleKey
finish_key (OrpleKey key, Stage stage, OrpleRect rect)
{
  const OrpleStrokes *last = stage.strokes;
  if (last == NULL)
    return key;

  const int n_dabs = orple_footprint_length (last, spread (stage, rect), stage.level);
  key = orple_key_add_key (key, last->start_key);
  key = orple_key_add_bytes (key, (const guint8 *) last->stroke.dabs, n_dabs * sizeof (OrpleDab));
  const OrpleLevels grounds
    = stage.part >= DETAIL || last->smoothed != 0
        ? orple_painting_grounds (last, stage.level + (stage.part == DETAIL))
        : 0;
  const OrpleLevels drawn = grounds | (stage.part != DETAIL ? orple_levels_of (stage.level) : 0);
  key = add_supplies (key, stage.painting->grounds, grounds);
  return add_supplies (key, stage.painting->inks,
                       orple_painting_inks (stage.painting, last, drawn));
}

static OrpleKey
identify (const OrpleRaster *raster, OrpleRect rect)
{
  const Stage stage = simplified (stage_of (raster), rect);
  return finish_key (start_key (raster, stage, rect), stage, rect);
}

/* The ink's samples at `level`, which are spread evenly over its period, for each pixel there. */
static OrpleRatio
ink_ratio (int64_t period, int64_t n_samples, int level, int wanted)
{
  if (level <= 0 || n_samples == 1)
    return (OrpleRatio){ 1, INT64_C (1) << MAX (level - wanted, 0) };
  return (OrpleRatio){ n_samples << level, period };
}

/* What a stroke paints besides rock and waves; or NULL. */
static const OrpleRaster *
source_of (Stage stage, OrpleLayout layout, const OrpleSite *site)
{
  const OrplePainting *painting = stage.painting;
  const OrplePaintbrush *brush = &stage.strokes->stroke.brush;
  const OrpleSize size = orple_size_at_level (painting->size, stage.level);
  if (brush->tool == ORPLE_TOOL_ERASER)
    return ground_at (painting, stage.level);
  if (brush->tool == ORPLE_TOOL_SMOOTH) {
    const Stage before = { painting, WHOLE, brush->level, stage.strokes->before };
    return orple_smoothing_source (
      raster_of (site->set, before, layout, NULL),
      orple_reach_within (stage.strokes->reach, site->rect, stage.level),
      brush->level - stage.level);
  }
  if (brush->ink[ORPLE_INK_IMAGE] == 0)
    return NULL;

  const int wanted = stage.level - brush->base;
  const int level = ink_level (painting, wanted);
  const OrpleRaster *ink = painting->inks[level - ORPLE_MIN_LEVEL];
  return orple_stretch (
    site->set, ink, ink_ratio (painting->ink_size.width, ink->size.width, level, wanted),
    ink_ratio (painting->ink_size.height, ink->size.height, level, wanted), size);
}

static const OrpleRaster *
rock_of (Stage stage, OrpleRasterSet *set)
{
  const OrplePaintbrush *brush = &stage.strokes->stroke.brush;
  if (brush->tool != ORPLE_TOOL_BRUSH || brush->ink[ORPLE_INK_ROCK] == 0)
    return NULL;
  const OrpleTexture rock
    = { ORPLE_ROCK, ldexp (brush->period, brush->base), brush->roughness, stage.painting->seed };
  return orple_texture (set, rock, stage.level,
                        orple_size_at_level (stage.painting->size, stage.level));
}

/* The last few strokes, over the latest stage that is in the cache or else one further back. */
static const OrpleRaster *
localise_strokes (const OrpleRaster *raster, Stage stage, const OrpleSite *site)
{
  const OrpleKey start = start_key (raster, stage, site->rect);
  OrpleCoat coat = { stage.level };
  while (stage.strokes != NULL
         && (coat.n_strokes == 0 || !orple_site_has (site, finish_key (start, stage, site->rect)))
         && orple_coat_add_below (&coat, stage.strokes, rock_of (stage, site->set),
                                  source_of (stage, raster->layout, site))) {
    stage.strokes
      = orple_stroke_hides (stage.strokes, site->rect, stage.level)
          ? NULL
          : orple_last_footprint (stage.strokes->before, homes_of (stage), site->rect, stage.level);
  }
  return orple_coat_over (site->set, &coat, stage.painting,
                          stage.strokes != NULL ? raster_of (site->set, stage, raster->layout, NULL)
                                                : ground_at (stage.painting, stage.level));
}

static const OrpleRaster *
other_part (Stage stage, Part part, int level, const OrpleRaster *raster, const OrpleSite *site)
{
  return raster_of (site->set, (Stage){ stage.painting, part, level, stage.strokes },
                    raster->layout, NULL);
}

static const OrpleRaster *
localise (const OrpleRaster *raster, const OrpleSite *site)
{
  const Stage stage = simplified (stage_of (raster), site->rect);
  if (stage.part < DETAIL)
    return localise_strokes (raster, stage, site);

  OrpleGathering gathering = { raster->size, raster->layout, site->rect };
  if (stage.part == WHOLE || has_strokes (stage, orple_levels_of (stage.level), site->rect)) {
    gathering.plus = other_part (stage, RESOLVED, stage.level, raster, site);
    if (stage.part == DETAIL)
      gathering.minus = other_part (stage, COARSER, stage.level, raster, site);
  }
  const OrpleRect bounds = orple_strokes_bounds (stage.strokes, orple_levels_below (stage.level),
                                                 spread (stage, site->rect), stage.level);
  if (!orple_rect_is_empty (bounds)) {
    gathering.finer = other_part (stage, DETAIL, stage.level - 1, raster, site);
    gathering.part = orple_rect_intersect (spread (stage, bounds), site->rect);
  }
  return orple_gather (site->set, gathering);
}

static void
finish (OrpleResource *resource)
{
  OrplePainting *painting = (OrplePainting *) resource;
  orple_strokes_unref (painting->strokes);
  g_clear_pointer (&painting->conversion, orple_resource_unref);
}

const OrpleRaster *
orple_painting (const OrplePainting *painting, int level)
{
  OrplePainting *own = g_memdup2 (painting, sizeof *painting);
  const int64_t shape[]
    = { own->seed, own->size.width, own->size.height, own->ink_size.width, own->ink_size.height };
  own->style = orple_key_add_bytes ((OrpleKey){ 0 }, (const guint8 *) shape, sizeof shape);
  if (own->conversion != NULL) {
    GBytes *identity = orple_resource_ref (own->conversion)->identity;
    own->style = orple_key_add_bytes (own->style, g_bytes_get_data (identity, NULL),
                                      g_bytes_get_size (identity));
  }
  const OrpleKey key
    = own->strokes != NULL ? orple_key_add_key (own->style, own->strokes->key) : own->style;
  orple_resource_init (&own->resource, g_bytes_new (&key, sizeof key), finish);
  if (orple_strokes_ref (own->strokes) != NULL)
    own->resource.room = (gsize) own->strokes->n_smoothing
                         * __builtin_popcountll (own->strokes->homes) * ROOM_FOR_SMOOTHING;
  g_autoptr (OrpleResource) resource = &own->resource;

  g_autoptr (GPtrArray) supplies = g_ptr_array_new ();
  for (int i = 0; i < 2 * ORPLE_N_LEVELS; i++) {
    const OrpleRaster *supply = (i % 2 == 0 ? own->grounds : own->inks)[i / 2];
    if (supply != NULL)
      g_ptr_array_add (supplies, (gpointer) supply);
  }
  const OrpleRaster *ground = ground_at (own, level);
  return raster_of (ground->set, (Stage){ (OrplePainting *) resource, WHOLE, level, own->strokes },
                    ground->layout, supplies);
}
