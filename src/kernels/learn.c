#include "kernels/learn.h"

#include <math.h>
#include <stdlib.h>

#include "kernels/hash.h"
#include "kernels/pyramid.h"

enum {
  N_STEPS = 3, /* from level 1 to 0, from 2 to 1 and from 3 to 2 */
  MOST_EXAMPLES_A_STEP = 24000,
  MOST_CODES = 512,
  PIXELS_A_CODE = 160,
  LLOYD_ROUNDS = 5,
  POWER_ROUNDS = 32,
};

/* Below this, squares of contrasts leave the range of a float. */
#define LEAST_CONTRAST 1e-12
/* Of the faint contrast. Flatter places are left out: a code that knows only them would keep the
 * picture flat at any depth. */
#define FLAT 0.1F
/* Straight colours are too coarse to learn from under less alpha. */
#define LEAST_ALPHA 0.1F

/* Two levels of an excerpt. */
typedef struct {
  OrpleRect sites; /* the coarse samples to learn at */
  OrpleScraps coarse;
  OrpleScrap hidden; /* above 0 where a coarse sample has seen a pixel that does not count */
  const OrpleScraps *fine;
  /* What the sharpened Expand misses of the fine level: the tone, and what that leaves. */
  OrpleScrap tone;
  OrpleScraps tints;
} Step;

typedef struct {
  OrpleCue cue;
  const Step *step;
  int x, y;
  float scale;
} Example;

typedef struct {
  const Example *example;
  float rank; /* what they were last sorted by */
} Member;

int
orple_count_codes (int64_t pixels)
{
  int n = 2;
  while (n < MOST_CODES && (int64_t) 2 * n * PIXELS_A_CODE <= pixels)
    n *= 2;
  return n;
}

/* All that Reduce can make of a scrap. */
static OrpleRect
halved (OrpleRect rect)
{
  const int64_t x = (rect.x + 3) >> 1;
  const int64_t y = (rect.y + 3) >> 1;
  return (OrpleRect){ x, y, ((rect.x + rect.width - 1) >> 1) - x,
                      ((rect.y + rect.height - 1) >> 1) - y };
}

static OrpleScrap
hidden_of (const OrpleExcerpt *excerpt)
{
  const OrpleScrap hidden = orple_scrap_new (excerpt->alpha.rect);
  for (int64_t i = 0; i < hidden.rect.width * hidden.rect.height; i++) {
    gboolean counts = excerpt->alpha.data[i] >= LEAST_ALPHA;
    for (int c = 0; c < excerpt->colours.n; c++)
      counts = counts && isfinite (excerpt->colours.planes[c].data[i]);
    hidden.data[i] = counts ? 0 : 1;
  }
  return hidden;
}

static void
make_steps (const OrpleExcerpt *excerpt, Step *steps)
{
  const OrpleRect part
    = orple_rect_grow (excerpt->alpha.rect, -ORPLE_EXCERPT_MARGIN, -ORPLE_EXCERPT_MARGIN);
  g_auto (OrpleScrap) hidden = hidden_of (excerpt);
  for (int k = 0; k < N_STEPS; k++) {
    Step *step = &steps[k];
    step->fine = k == 0 ? &excerpt->colours : &steps[k - 1].coarse;
    const OrpleRect rect = halved (step->fine->planes[0].rect);
    step->coarse.n = step->fine->n;
    for (int c = 0; c < step->fine->n; c++)
      step->coarse.planes[c] = orple_scrap_reduce (&step->fine->planes[c], rect);
    step->hidden = orple_scrap_reduce (k == 0 ? &hidden : &steps[k - 1].hidden, rect);
    step->sites = orple_rect_of_size (orple_size_at_level (orple_rect_size (part), k + 1));
    step->sites.x = part.x >> (k + 1);
    step->sites.y = part.y >> (k + 1);
  }
}

static void
clear_step (Step *step)
{
  orple_scraps_clear (&step->coarse);
  orple_scrap_clear (&step->hidden);
  orple_scrap_clear (&step->tone);
  orple_scraps_clear (&step->tints);
}

/* At the sites: 0 where all that a cue and its patch are made from counts. */
static OrpleScrap
spoiled_sites (const Step *step)
{
  g_auto (OrpleScrap) near = orple_scrap_blur (&step->hidden, orple_rect_grow (step->sites, 2, 2));
  return orple_scrap_blur (&near, step->sites);
}

typedef struct {
  double sums[ORPLE_MAX_COLOURS][ORPLE_MAX_COLOURS];
  double lengths, count;
} Moments;

static void
add_moments (const Step *step, Moments *moments)
{
  g_auto (OrpleScraps) band = orple_band_of (&step->coarse, step->sites);
  g_auto (OrpleScrap) spoiled = spoiled_sites (step);
  for (int64_t i = 0; i < step->sites.width * step->sites.height; i++) {
    if (spoiled.data[i] > 0)
      continue;
    double square = 0;
    for (int a = 0; a < band.n; a++) {
      const double value = (double) band.planes[a].data[i];
      square += value * value;
      for (int b = 0; b < band.n; b++)
        moments->sums[a][b] += value * (double) band.planes[b].data[i];
    }
    moments->lengths += sqrt (square / band.n);
    moments->count++;
  }
}

/* The axis is the first principal component of the bands' colours, with an RMS of 1. */
static OrpleGrain
grain_of (const Step *steps, int n_steps, int n_colours)
{
  Moments moments = { 0 };
  for (int i = 0; i < n_steps; i++)
    add_moments (&steps[i], &moments);
  if (!(moments.lengths > LEAST_CONTRAST * moments.count) || !isfinite (moments.lengths))
    return (OrpleGrain){ 0 };

  /* No simple mix of colours is at right angles to this start. */
  double axis[ORPLE_MAX_COLOURS] = { 1, G_SQRT2, G_LN2 };
  for (int round = 0; round < POWER_ROUNDS; round++) {
    double next[ORPLE_MAX_COLOURS] = { 0 };
    double square = 0;
    for (int a = 0; a < ORPLE_MAX_COLOURS; a++) {
      for (int b = 0; b < ORPLE_MAX_COLOURS; b++)
        next[a] += moments.sums[a][b] * axis[b];
      square += next[a] * next[a];
    }
    for (int a = 0; a < ORPLE_MAX_COLOURS && square > 0; a++)
      axis[a] = next[a] / sqrt (square / n_colours);
  }
  return (OrpleGrain){ { (float) axis[0], (float) axis[1], (float) axis[2] },
                       (float) (moments.lengths / moments.count) };
}

static void
find_missing (Step *step, const OrpleReading *reading, const OrpleGrain *grain, OrpleRect rect)
{
  step->tints.n = reading->crisp.n;
  for (int c = 0; c < step->tints.n; c++) {
    g_auto (OrpleScrap) smooth = orple_scrap_expand (&reading->crisp.planes[c], rect);
    step->tints.planes[c] = orple_scrap_sum (&step->fine->planes[c], &smooth, -1, rect);
  }
  step->tone = orple_tone_of (&step->tints, grain);
  for (int c = 0; c < step->tints.n; c++) {
    g_auto (OrpleScrap) slope = orple_scrap_expand (&reading->slopes.planes[c], rect);
    g_auto (OrpleScrap) explained = orple_scrap_product (&slope, &step->tone, rect);
    orple_scrap_add (&step->tints.planes[c], &explained, -1);
  }
}

/* Takes about `share` of the sites. */
static void
add_examples (Step *step, const OrpleGrain *grain, double share, GArray *examples)
{
  const OrpleRect sites = step->sites;
  const OrpleRect fine = orple_rect_grow (orple_reduce_need (sites), 1, 1);
  g_auto (OrpleReading) reading
    = orple_reading_of (&step->coarse, grain, orple_rect_to_expand (fine));
  g_auto (OrpleScrap) spoiled = spoiled_sites (step);
  find_missing (step, &reading, grain, fine);

  const float faint = orple_faint_contrast (grain);
  const uint64_t start = orple_hash (0, examples->len);
  for (int64_t i = 0; i < sites.width * sites.height; i++) {
    if (spoiled.data[i] > 0 || (double) orple_hash_unit (orple_hash (start, i), 0) > share)
      continue;
    Example example = { .step = step,
                        .x = (int) (sites.x + i % sites.width),
                        .y = (int) (sites.y + i / sites.width) };
    example.scale = orple_reading_cue (&reading, faint, example.x, example.y, &example.cue);
    if (example.scale > (1 + FLAT) * faint)
      g_array_append_val (examples, example);
  }
}

static void
set_rank (Member *member, float rank)
{
  member->rank = isnan (rank) ? 0 : rank;
}

/* Ties go by the order of the examples, so that any qsort gives the same. */
static int
compare_members (const void *a, const void *b)
{
  const Member *p = a;
  const Member *q = b;
  return p->rank != q->rank ? (p->rank > q->rank) - (p->rank < q->rank)
                            : (p->example > q->example) - (p->example < q->example);
}

/* One round of Lloyd's algorithm with two centres: moves the plane to halfway between the means of
 * its two sides. */
ORPLE_VECTORISED static void
move_plane (const Member *members, int n, OrpleCode *fork)
{
  OrpleCue sums[2] = { 0 };
  int counts[2] = { 0 };
  for (int m = 0; m < n; m++) {
    const OrpleCue *cue = &members[m].example->cue;
    const int side = orple_cue_dot (cue, &fork->normal) > fork->threshold;
    counts[side]++;
    for (int i = 0; i < ORPLE_CUE_LENGTH; i++)
      sums[side].values[i] += cue->values[i];
  }
  if (counts[0] == 0 || counts[1] == 0)
    return;

  OrpleCue middle;
  for (int i = 0; i < ORPLE_CUE_LENGTH; i++) {
    const float low = sums[0].values[i] / (float) counts[0];
    const float high = sums[1].values[i] / (float) counts[1];
    fork->normal.values[i] = high - low;
    middle.values[i] = (high + low) / 2;
  }
  fork->threshold = orple_cue_dot (&middle, &fork->normal);
}

/* Sorts two or more members, and returns how many lie below the plane. Neither side gets less than
 * a quarter, so that each code has examples. */
static int
split (Member *members, int n, OrpleCode *fork)
{
  OrpleCue mean = { 0 };
  for (int m = 0; m < n; m++) {
    for (int i = 0; i < ORPLE_CUE_LENGTH; i++)
      mean.values[i] += members[m].example->cue.values[i] / (float) n;
  }
  for (int i = 0; i < ORPLE_CUE_LENGTH; i++)
    fork->normal.values[i] = members[n - 1].example->cue.values[i] - mean.values[i];
  fork->threshold = orple_cue_dot (&mean, &fork->normal);
  for (int round = 0; round < LLOYD_ROUNDS; round++)
    move_plane (members, n, fork);

  int n_below = 0;
  for (int m = 0; m < n; m++) {
    set_rank (&members[m], orple_cue_dot (&members[m].example->cue, &fork->normal));
    n_below += members[m].rank <= fork->threshold;
  }
  qsort (members, n, sizeof *members, compare_members);
  const int least = MAX (n / 4, 1);
  n_below = CLAMP (n_below, least, n - least);
  fork->threshold = (members[n_below - 1].rank + members[n_below].rank) / 2;
  return n_below;
}

/* Adds the example's patch of `plane`, in units of its contrast and under the window. */
static void
add_patch (const Example *example, const OrpleScrap *plane, float gain, OrpleFinePatch *patch)
{
  const OrpleFinePatch window = orple_patch_window ();
  for (int j = 0; j < ORPLE_PATCH_ROWS; j++) {
    const float *row = orple_scrap_at (plane, 2 * example->x - ORPLE_PATCH_REACH,
                                       2 * example->y - ORPLE_PATCH_REACH + j);
    for (int i = 0; i < ORPLE_PATCH_ROWS; i++)
      patch->values[j][i]
        += isfinite (row[i]) ? row[i] * window.values[j][i] * (gain / example->scale) : 0;
  }
}

static OrpleFinePatch
deviation_of (const Example *example, const OrpleCode *code)
{
  OrpleFinePatch patch = code->mean;
  add_patch (example, &example->step->tone, -1, &patch);
  for (int j = 0; j < ORPLE_PATCH_ROWS; j++) {
    for (int i = 0; i < ORPLE_PATCH_COLUMNS; i++)
      patch.values[j][i] = -patch.values[j][i];
  }
  return patch;
}

static float
energy_of (const OrpleFinePatch *patch)
{
  float energy = 0;
  for (int j = 0; j < ORPLE_PATCH_ROWS; j++) {
    for (int i = 0; i < ORPLE_PATCH_COLUMNS; i++)
      energy += patch->values[j][i] * patch->values[j][i];
  }
  return energy;
}

/* The variants are real patches, from the faintest on. The strongest are passed over: each is some
 * rare thing in the sample, which would turn up all over as a speck. */
static void
fill_code (Member *members, int n, int n_colours, OrpleCode *code)
{
  enum { PASSED_OVER = 1 }; /* beside ORPLE_N_VARIANTS */
  for (int m = 0; m < n; m++)
    add_patch (members[m].example, &members[m].example->step->tone, 1 / (float) n, &code->mean);
  for (int m = 0; m < n; m++) {
    const OrpleFinePatch deviation = deviation_of (members[m].example, code);
    set_rank (&members[m], energy_of (&deviation));
  }
  qsort (members, n, sizeof *members, compare_members);

  const int n_patches = orple_variant_patches (n_colours);
  for (int v = 0; v < ORPLE_N_VARIANTS; v++) {
    const Example *example
      = members[(2 * v + 1) * n / (2 * (ORPLE_N_VARIANTS + PASSED_OVER))].example;
    OrpleFinePatch *patches = &code->variants[(ptrdiff_t) v * n_patches];
    patches[0] = deviation_of (example, code);
    for (int p = 1; p < n_patches; p++)
      add_patch (example, &example->step->tints.planes[p - 1], 1, &patches[p]);
  }
}

static void
grow (const OrpleCodebook *book, int fork, Member *members, int n)
{
  const int n_codes = book->table.height;
  if (fork >= n_codes) {
    fill_code (members, n, book->n_colours, orple_codebook_row (book, fork - n_codes));
    return;
  }
  /* A fork with too few members stays zeros, which sends every cue to its first child. */
  const int n_below
    = n >= 2 * ORPLE_N_VARIANTS ? split (members, n, orple_codebook_row (book, fork)) : n;
  grow (book, 2 * fork, members, n_below);
  if (n_below < n)
    grow (book, 2 * fork + 1, members + n_below, n - n_below);
}

/* Of the codes that have examples. */
static float
spread_of (const OrpleCodebook *book)
{
  const OrpleFinePatch window = orple_patch_window ();
  const ptrdiff_t n_patches = orple_variant_patches (book->n_colours);
  float total = 0;
  int count = 0;
  for (int index = 0; index < book->table.height; index++) {
    for (int v = 0; v < ORPLE_N_VARIANTS; v++) {
      const float energy = energy_of (&orple_codebook_row (book, index)->variants[v * n_patches]);
      total += energy;
      count += energy > 0;
    }
  }
  return sqrtf (total / ((float) MAX (count, 1) * energy_of (&window)));
}

/* Each step from level to level gets a like share of the examples, as far as it has them. */
static void
learn_steps (Step *steps, int n_steps, OrpleGrain grain, const OrpleCodebook *book)
{
  double n_sites[N_STEPS] = { 0 };
  for (int i = 0; i < n_steps; i++)
    n_sites[i % N_STEPS] += (double) (steps[i].sites.width * steps[i].sites.height);
  g_autoptr (GArray) examples = g_array_new (FALSE, FALSE, sizeof (Example));
  for (int i = 0; i < n_steps; i++)
    add_examples (&steps[i], &grain, MOST_EXAMPLES_A_STEP / n_sites[i % N_STEPS], examples);
  if (examples->len == 0)
    return;

  g_autofree Member *members = g_new0 (Member, examples->len);
  for (guint i = 0; i < examples->len; i++) {
    members[i].example = &g_array_index (examples, Example, i);
    grain.peak = MAX (grain.peak, members[i].example->scale);
  }
  grow (book, 1, members, (int) examples->len);
  grain.spread = spread_of (book);
  orple_codebook_row (book, 0)->grain = grain;
}

void
orple_learn (const OrpleExcerpt *excerpts, int n_excerpts, const OrpleCodebook *book)
{
  const int n_steps = n_excerpts * N_STEPS;
  g_autofree Step *steps = g_new0 (Step, n_steps);
  for (int i = 0; i < n_excerpts; i++)
    make_steps (&excerpts[i], &steps[(ptrdiff_t) i * N_STEPS]);

  const OrpleGrain grain = grain_of (steps, n_steps, book->n_colours);
  if (grain.contrast > 0)
    learn_steps (steps, n_steps, grain, book);
  for (int i = 0; i < n_steps; i++)
    clear_step (&steps[i]);
}
