#include "kernels/invent.h"

#include "kernels/hash.h"
#include "kernels/pyramid.h"

/* The first levels are as the sample predicts. Left at that, contrast would die out in most places
 * and grow without bound in a few, and the colour would wander off. So over the next levels the
 * controls that follow set in. */
enum { FREE_LEVELS = 2, LEVELS_TO_SET_IN = 3 };
/* The RMS of the variants becomes this many times the geometric mean of the contrast here and in
 * the sample. A sample that has hardly any variants is left faint. */
#define STEADY 1.0F
#define LEAST_SPREAD 0.25F
/* The means follow the contrast only up to this many times the sample's. */
#define STRONGEST 5.0F
/* Each level gives up this share of its difference from the plain Expand of the picture. */
#define LEAK 0.07F
/* That doubles where the difference is this many times the sample's peak, and grows up to a limit.
 */
#define FAR_OFF 2.0F
#define MOST_LEAKS 8.0F

/* The same for a difference of colour that is not along the sample's axis. */
#define LEAK_OF_TINT 0.3F

/* Quantising and overlapping both average the means, and this makes up for it. */
#define MEAN_GAIN 1.4F
/* A variant's colour is right for its own place in the sample, and only in part for any other. */
#define TINT 0.5F

/* How much of a variant is left out on a straight edge, which it would fray. */
#define CALMING 0.75F

/* Of the correction that brings Reduce of a level back to the level above. */
#define CORRECTION 1.5F

/* The rectangles of one step down. */
typedef struct {
  OrpleRect checked; /* coarse: where the draft is reduced and compared */
  OrpleRect draft;   /* fine */
  OrpleRect sites;   /* coarse: those whose patches reach the draft */
  OrpleRect coarse;
} Extents;

static Extents
extents_of (OrpleRect fine)
{
  Extents extents = { .checked = orple_rect_to_expand (fine) };
  extents.draft = orple_reduce_need (extents.checked);
  extents.sites = orple_rect_grow (extents.checked, 3, 3);
  extents.coarse = orple_rect_grow (extents.sites, ORPLE_READING_MARGIN, ORPLE_READING_MARGIN);
  return extents;
}

OrpleRect
orple_invent_need (OrpleRect rect, int depth)
{
  for (int i = 0; i < depth; i++)
    rect = extents_of (rect).coarse;
  return rect;
}

/* One step down, and the sums of its patches. */
typedef struct {
  const OrpleCodebook *book;
  const OrpleGrain *grain;
  const OrpleReading *reading;
  uint64_t hash;
  OrpleSize period; /* of the coarse level */
  float amount, control;
  OrpleFinePatch squares; /* of the window */

  OrpleScrap means;
  OrpleScrap variants[1 + ORPLE_MAX_COLOURS];
  OrpleScrap weights; /* of the variants, squared */
} Draft;

ORPLE_INLINE void
stamp (const OrpleFinePatch *restrict patch, float gain, const OrpleScrap *sum, int64_t x,
       int64_t y)
{
  float *restrict to = orple_scrap_at (sum, 2 * x - ORPLE_PATCH_REACH, 2 * y - ORPLE_PATCH_REACH);
  const ptrdiff_t stride = sum->rect.width;
  for (int j = 0; j < ORPLE_PATCH_ROWS; j++) {
    ORPLE_KEEP_LOOP
    for (int i = 0; i < ORPLE_PATCH_COLUMNS; i++)
      to[j * stride + i] += gain * patch->values[j][i];
  }
}

ORPLE_INLINE int64_t
wrapped (int64_t position, int64_t period)
{
  return period > 0 ? (position % period + period) % period : position;
}

/* From 0 where the band's gradients point all ways to 1 where they are parallel, as on an edge. */
ORPLE_INLINE float
straightness (const OrpleScrap *tone, int64_t x, int64_t y)
{
  const ptrdiff_t stride = tone->rect.width;
  float xx = 0;
  float xy = 0;
  float yy = 0;
  for (int j = -ORPLE_CUE_REACH; j < ORPLE_CUE_REACH; j++) {
    const float *row = orple_scrap_at (tone, x, y + j);
    for (int i = -ORPLE_CUE_REACH; i < ORPLE_CUE_REACH; i++) {
      const float falling = row[i + stride + 1] - row[i];
      const float rising = row[i + 1] - row[i + stride];
      xx += falling * falling;
      xy += falling * rising;
      yy += rising * rising;
    }
  }
  const float inverse = orple_straightener (xx + yy);
  const float along = (xx - yy) * inverse;
  const float askew = 2 * xy * inverse;
  return along * along + askew * askew;
}

/* Each site adds its code's mean. One in each 2 x 2, at random so that no grid shows, adds a
 * variant too: more would average them into plain noise. */
ORPLE_INLINE void
stamp_site (const Draft *draft, const OrpleCode *code, int64_t x, int64_t y)
{
  const float contrast = *orple_scrap_at (&draft->reading->contrast, x, y);
  const float faint = orple_faint_contrast (draft->grain);
  /* As the cue was scaled, except that what is quite flat stays so, and that nothing
   * gets stronger than it is anywhere in the sample. */
  const float scale = MIN (contrast + MIN (faint, 4 * contrast), draft->grain->peak);
  const float excess = orple_at_least (scale - STRONGEST * draft->grain->contrast, 0);
  stamp (&code->mean, (scale - draft->control * excess) * (MEAN_GAIN / 4), &draft->means, x, y);

  const int64_t column = wrapped (x, draft->period.width);
  const int64_t row = wrapped (y, draft->period.height);
  const uint64_t hash = orple_hash (orple_hash (draft->hash, row >> 1), column >> 1);
  if ((hash & 3) != (uint64_t) ((column & 1) + 2 * (row & 1)))
    return;

  const float steered = STEADY * sqrtf (MAX (scale, faint) * draft->grain->contrast)
                        / MAX (draft->grain->spread, LEAST_SPREAD);
  /* A noisy sample has variants that are stronger than their cues, which must not compound. */
  const float calm
    = (1 - CALMING * straightness (&draft->reading->tone, x, y)) / MAX (draft->grain->spread, 1);
  const float strength = scale * calm + draft->control * (steered - scale * calm);
  const int n_patches = orple_variant_patches (draft->book->n_colours);
  const OrpleFinePatch *patches = &code->variants[(hash >> 2) % ORPLE_N_VARIANTS * n_patches];
  for (int p = 0; p < n_patches; p++)
    stamp (&patches[p], draft->amount * strength, &draft->variants[p], x, y);
  stamp (&draft->squares, 1, &draft->weights, x, y);
}

/* Several sites go down the tree together, since each has to wait for its last fork. */
ORPLE_VECTORISED static void
stamp_row (const Draft *draft, OrpleRect sites, int64_t y)
{
  enum { TOGETHER = 16 };
  const int n_codes = draft->book->table.height;
  /* Deep down, the faintest pattern is taken at its word, so that it can grow. */
  const float faint = orple_faint_contrast (draft->grain) * (1 - 0.95F * draft->control);
  for (int64_t x = sites.x; x < sites.x + sites.width; x += TOGETHER) {
    const int n = (int) MIN (TOGETHER, sites.x + sites.width - x);
    OrpleCue cues[TOGETHER];
    int forks[TOGETHER];
    for (int i = 0; i < n; i++) {
      orple_reading_cue (draft->reading, faint, x + i, y, &cues[i]);
      forks[i] = 1;
    }
    for (int reached = 1; reached < n_codes; reached *= 2) {
      for (int i = 0; i < n; i++) {
        const OrpleCode *fork = orple_codebook_row (draft->book, forks[i]);
        forks[i] = 2 * forks[i] + (orple_cue_dot (&cues[i], &fork->normal) > fork->threshold);
      }
    }
    for (int i = 0; i < n; i++)
      stamp_site (draft, orple_codebook_row (draft->book, forks[i] - n_codes), x + i, y);
  }
}

/* The variants are independent, so it is the squares of their weights that have to add up to 1. */
ORPLE_VECTORISED static void
even_out (const OrpleScrap *variants, int n, const OrpleScrap *weights)
{
  const int64_t count = weights->rect.width * weights->rect.height;
  float *restrict gains = weights->data;
  for (int64_t i = 0; i < count; i++)
    gains[i] = 1 / sqrtf (gains[i] + 1e-6F);
  for (int p = 0; p < n; p++) {
    float *restrict values = variants[p].data;
    for (int64_t i = 0; i < count; i++)
      values[i] *= gains[i];
  }
}

static float
control_at (int depth)
{
  return orple_clamp ((float) (depth - FREE_LEVELS) / LEVELS_TO_SET_IN, 0, 1);
}

/* The level `depth` down, before its correction. */
static OrpleScraps
draft_of (const OrpleInvention *invention, int depth, const OrpleScraps *coarse, Extents extents)
{
  const OrpleGrain *grain = &orple_codebook_row (&invention->book, 0)->grain;
  g_auto (OrpleReading) reading = orple_reading_of (coarse, grain, extents.sites);
  const OrpleRect reached = orple_rect_grow (orple_reduce_need (extents.sites), 2, 2);
  const OrpleFinePatch window = orple_patch_window ();
  const int n_patches = orple_variant_patches (coarse->n);
  Draft draft
    = { &invention->book,
        grain,
        &reading,
        orple_hash (orple_hash (0, invention->seed), depth),
        { invention->period.width << (depth - 1), invention->period.height << (depth - 1) },
        invention->amount,
        control_at (depth),
        .means = orple_scrap_new (reached),
        .weights = orple_scrap_new (reached) };
  for (int j = 0; j < ORPLE_PATCH_ROWS; j++) {
    for (int i = 0; i < ORPLE_PATCH_COLUMNS; i++)
      draft.squares.values[j][i] = window.values[j][i] * window.values[j][i];
  }
  for (int p = 0; p < n_patches; p++)
    draft.variants[p] = orple_scrap_new (reached);

  for (int64_t y = 0; y < extents.sites.height; y++)
    stamp_row (&draft, extents.sites, extents.sites.y + y);
  even_out (draft.variants, n_patches, &draft.weights);
  orple_scrap_add (&draft.means, &draft.variants[0], 1);

  OrpleScraps fine = { coarse->n };
  for (int c = 0; c < coarse->n; c++) {
    g_auto (OrpleScrap) slope = orple_scrap_expand (&reading.slopes.planes[c], extents.draft);
    g_auto (OrpleScrap) band = orple_scrap_product (&slope, &draft.means, extents.draft);
    if (n_patches > 1)
      orple_scrap_add (&band, &draft.variants[1 + c], TINT);
    fine.planes[c] = orple_scrap_expand (&reading.crisp.planes[c], extents.draft);
    orple_scrap_add (&fine.planes[c], &band, 1);
  }

  for (int p = 0; p < n_patches; p++)
    orple_scrap_clear (&draft.variants[p]);
  orple_scrap_clear (&draft.means);
  orple_scrap_clear (&draft.weights);
  return fine;
}

static OrpleScraps
step_down (const OrpleInvention *invention, int depth, const OrpleScraps *coarse, OrpleRect rect)
{
  const Extents extents = extents_of (rect);
  g_auto (OrpleScraps) draft = draft_of (invention, depth, coarse, extents);
  OrpleScraps fine = { coarse->n };
  for (int c = 0; c < coarse->n; c++) {
    g_auto (OrpleScrap) excess = orple_scrap_reduce (&draft.planes[c], extents.checked);
    orple_scrap_add (&excess, &coarse->planes[c], -1);
    g_auto (OrpleScrap) spread = orple_scrap_expand (&excess, rect);
    fine.planes[c] = orple_scrap_sum (&draft.planes[c], &spread, -CORRECTION, rect);
  }
  return fine;
}

static OrpleScraps
expanded (const OrpleScraps *coarse, OrpleRect rect)
{
  OrpleScraps fine = { coarse->n };
  for (int c = 0; c < coarse->n; c++)
    fine.planes[c] = orple_scrap_expand (&coarse->planes[c], rect);
  return fine;
}

static void
replace (OrpleScraps *scraps, OrpleScraps next)
{
  orple_scraps_clear (scraps);
  *scraps = next;
}

ORPLE_VECTORISED static void
leak (OrpleScraps *level, const OrpleScraps *plain, const OrpleGrain *grain, float control)
{
  g_auto (OrpleScraps) offset = { level->n };
  for (int c = 0; c < level->n; c++)
    offset.planes[c]
      = orple_scrap_sum (&level->planes[c], &plain->planes[c], -1, level->planes[c].rect);
  g_auto (OrpleScrap) tone = orple_tone_of (&offset, grain);
  const float inverse = 1 / (FAR_OFF * grain->peak);
  for (int64_t i = 0; i < tone.rect.width * tone.rect.height; i++) {
    const float far = tone.data[i] * inverse;
    tone.data[i] *= LEAK_OF_TINT - LEAK * MIN (1 + far * far, MOST_LEAKS);
  }
  for (int c = 0; c < level->n; c++) {
    orple_scrap_add (&level->planes[c], &offset.planes[c], -control * LEAK_OF_TINT);
    orple_scrap_add (&level->planes[c], &tone, control * grain->axis[c]);
  }
}

/* The picture, expanded `depth` times. */
static OrpleScraps
plain_at (const OrpleScraps *picture, int depth, OrpleRect rect)
{
  if (depth == 1)
    return expanded (picture, rect);
  g_auto (OrpleScraps) coarse = plain_at (picture, depth - 1, orple_rect_to_expand (rect));
  return expanded (&coarse, rect);
}

void
orple_invent (const OrpleInvention *invention, const OrpleScraps *picture, OrpleScraps *level,
              OrpleRect rect)
{
  const OrpleGrain *grain = &orple_codebook_row (&invention->book, 0)->grain;
  if (!(grain->contrast > 0)) {
    replace (level, plain_at (picture, invention->depth, rect));
    return;
  }

  g_auto (OrpleScraps) plain = { 0 };
  for (int depth = invention->start + 1; depth <= invention->depth; depth++) {
    if (control_at (depth) > 0) {
      const OrpleRect above = level->planes[0].rect;
      replace (&plain,
               plain.n > 0 ? expanded (&plain, above) : plain_at (picture, depth - 1, above));
      leak (level, &plain, grain, control_at (depth));
    }
    replace (level, step_down (invention, depth, level,
                               orple_invent_need (rect, invention->depth - depth)));
  }
}
