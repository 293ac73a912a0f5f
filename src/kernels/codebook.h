/* A table that predicts a finer band from a coarser one (Perlin and Velho, 1995, section 7.2), and
 * the view of a level that learning and predicting share.
 *
 * A cue is the coarse band round one sample, divided by its contrast. A tree of planes quantises it
 * to a code. The code has the mean of the fine patches that were seen with it, and a few of the
 * ways in which they differed from that mean. All this is in one number a pixel, the tone, which is
 * the colour along the axis on which the sample varies most. */
#pragma once

#include "kernels/scrap.h"
#include "kernels/vectorise.h"

enum {
  ORPLE_CUE_REACH = 2,
  ORPLE_CUE_LENGTH = 32, /* 5 x 5, and zeros */
  ORPLE_PATCH_REACH = 3,
  ORPLE_PATCH_ROWS = 2 * ORPLE_PATCH_REACH + 1,
  ORPLE_PATCH_COLUMNS = ORPLE_PATCH_ROWS + 1, /* to fill a vector; the last has no weight */
  ORPLE_N_VARIANTS = 8,
  /* What a reading of a level needs round the samples that it is for. */
  ORPLE_READING_MARGIN = ORPLE_CUE_REACH + 2,
};

typedef struct {
  float values[ORPLE_CUE_LENGTH];
} OrpleCue;

typedef struct {
  float values[ORPLE_PATCH_ROWS][ORPLE_PATCH_COLUMNS];
} OrpleFinePatch;

/* Of the whole sample. All are 0 if there was nothing to learn. */
typedef struct {
  float axis[ORPLE_MAX_COLOURS]; /* the change of colour for a tone of 1 */
  float contrast;                /* of a typical cue */
  float peak;                    /* of the strongest */
  float spread;                  /* the RMS tone of the variants */
} OrpleGrain;

/* Row i of the table is code i, and also fork i of the tree, whose children are 2i and 2i + 1. The
 * tree starts at 1, which leaves room in row 0 for the grain. */
typedef struct {
  union {
    OrpleGrain grain;
    struct {
      OrpleCue normal;
      float threshold;
    };
  };
  OrpleFinePatch mean;
  /* For each variant its tone and, in colour, what that leaves of each channel. */
  OrpleFinePatch variants[];
} OrpleCode;

/* Borrowed. The height of the table is a power of 2. */
typedef struct {
  OrplePlane table;
  int n_colours;
} OrpleCodebook;

static inline int
orple_variant_patches (int n_colours)
{
  return n_colours > 1 ? 1 + n_colours : 1;
}

/* Of a row, in floats. */
static inline int
orple_codebook_width (int n_colours)
{
  return (int) ((sizeof (OrpleCode)
                 + sizeof (OrpleFinePatch) * ORPLE_N_VARIANTS * orple_variant_patches (n_colours))
                / sizeof (float));
}

static inline OrpleCode *
orple_codebook_row (const OrpleCodebook *book, int index)
{
  return (OrpleCode *) orple_plane_row (book->table, index);
}

/* In lanes, so that it is vectorised without a change of order. */
ORPLE_INLINE float
orple_cue_dot (const OrpleCue *a, const OrpleCue *b)
{
  enum { LANES = 8 };
  const float *p = a->values;
  const float *q = b->values;
  float sums[LANES];
  ORPLE_KEEP_LOOP
  for (int i = 0; i < LANES; i++)
    sums[i] = (p[i] * q[i] + p[i + LANES] * q[i + LANES])
              + (p[i + 2 * LANES] * q[i + 2 * LANES] + p[i + 3 * LANES] * q[i + 3 * LANES]);
  return ((sums[0] + sums[4]) + (sums[1] + sums[5])) + ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

/* What a level says about the next finer one, at some of its samples. */
typedef struct {
  OrpleScrap tone;     /* of its band, with a margin for cues */
  OrpleScrap contrast; /* the RMS of that round each sample */
  OrpleScraps slopes;  /* the change of each channel there for a tone of 1 */
  OrpleScraps crisp;   /* the level, sharpened by as much as Expand and Reduce blur it */
} OrpleReading;

/* `level` holds `rect` and ORPLE_READING_MARGIN. */
OrpleReading orple_reading_of (const OrpleScraps *level, const OrpleGrain *grain, OrpleRect rect);
void orple_reading_clear (OrpleReading *reading);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleReading, orple_reading_clear)

/* The level less its blur. */
OrpleScraps orple_band_of (const OrpleScraps *level, OrpleRect rect);
OrpleScrap orple_tone_of (const OrpleScraps *colours, const OrpleGrain *grain);

/* Contrast well below this counts as none, so that faint noise is not taken for an edge. */
ORPLE_INLINE float
orple_faint_contrast (const OrpleGrain *grain)
{
  return 0.15F * grain->contrast;
}

/* Returns what the cue was divided by: its contrast and `faint`. */
ORPLE_INLINE float
orple_reading_cue (const OrpleReading *reading, float faint, int64_t x, int64_t y, OrpleCue *cue)
{
  enum { SIDE = 2 * ORPLE_CUE_REACH + 1 };
  /* The roots of [1 4 6 4 1] / 16, so that the length of the cue is its contrast. */
  static const float weights[SIDE] = { 0.25F, 0.5F, 0.61237244F, 0.5F, 0.25F };
  const float scale = *orple_scrap_at (&reading->contrast, x, y) + faint;
  const float inverse = 1 / scale;
  *cue = (OrpleCue){ 0 };
  for (int j = 0; j < SIDE; j++) {
    const float *row
      = orple_scrap_at (&reading->tone, x - ORPLE_CUE_REACH, y - ORPLE_CUE_REACH + j);
    for (int i = 0; i < SIDE; i++)
      cue->values[j * SIDE + i] = row[i] * weights[i] * (weights[j] * inverse);
  }
  return scale;
}

/* The weights with which patches overlap: a raised cosine, which adds up to 4 everywhere if there
 * is a patch on each coarse sample. */
OrpleFinePatch orple_patch_window (void);
