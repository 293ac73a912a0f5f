#include "chart/mipmap.h"

#include "kernels/powers.h"

enum { MOST_STRETCH = 8, MOST_TAPS = 16, ROWS_AT_ONCE = 32 };

/* Reducing and interpolating both blur, so nodes this much closer than pixels do not alias. */
#define SHARPNESS 0.7F
/* The taps fade out over this many lengths of a pixel. */
#define TAPS_SPAN 2.0F

OrpleMipmap *
orple_mipmap_new (int width, int height)
{
  OrpleMipmap *mipmap = g_new0 (OrpleMipmap, 1);
  for (;; width = width / 2 + 1, height = height / 2 + 1) {
    mipmap->mips[mipmap->n_mips++]
      = (OrpleMip){ g_new (OrpleTexel, (gsize) width * height), width, height };
    if (width <= 2 && height <= 2)
      return mipmap;
  }
}

void
orple_mipmap_free (OrpleMipmap *mipmap)
{
  for (int i = 0; i < mipmap->n_mips; i++)
    g_free (mipmap->mips[i].texels);
  g_free (mipmap);
}

typedef struct {
  OrpleChore chore;
  const OrpleMip *fine;
} Halving;

/* With [1 2 1] / 4 both ways. */
static void
halve (const OrpleChore *chore, int part)
{
  const OrpleMip *fine = ((const Halving *) chore)->fine;
  const OrpleMip *coarse = fine + 1;
  for (int y = part * ROWS_AT_ONCE; y < MIN ((part + 1) * ROWS_AT_ONCE, coarse->height); y++) {
    const OrpleTexel *rows[3];
    for (int i = 0; i < 3; i++)
      rows[i] = fine->texels + (gsize) CLAMP (2 * y + i - 1, 0, fine->height - 1) * fine->width;
    for (int x = 0; x < coarse->width; x++) {
      unsigned sums[4] = { 8, 8, 8, 8 };
      for (int i = 0; i < 3; i++) {
        const int column = CLAMP (2 * x + i - 1, 0, fine->width - 1);
        for (int c = 0; c < 4; c++)
          sums[c]
            += (rows[0][column].codes[c] + 2U * rows[1][column].codes[c] + rows[2][column].codes[c])
               << i % 2;
      }
      for (int c = 0; c < 4; c++)
        coarse->texels[(gsize) y * coarse->width + x].codes[c] = (uint16_t) (sums[c] / 16);
    }
  }
}

void
orple_mipmap_complete (OrpleMipmap *mipmap, OrpleTeam *team)
{
  for (int i = 1; i < mipmap->n_mips; i++) {
    const Halving halving = { { halve }, &mipmap->mips[i - 1] };
    orple_team_run (team, &halving.chore, (mipmap->mips[i].height - 1) / ROWS_AT_ONCE + 1);
  }
}

ORPLE_INLINE OrpleQuad
unpack (const OrpleTexel *texel)
{
  typedef uint16_t Codes __attribute__ ((vector_size (sizeof (OrpleTexel))));
  typedef int32_t Numbers __attribute__ ((vector_size (sizeof (OrpleQuad))));
  Codes codes;
  memcpy (&codes, texel, sizeof codes);
  return __builtin_convertvector(__builtin_convertvector(codes, Numbers), OrpleQuad);
}

ORPLE_INLINE OrpleQuad
bilinear (const OrpleMip *mip, float x, float y)
{
  x = orple_clamp (x, 0, (float) (mip->width - 1));
  y = orple_clamp (y, 0, (float) (mip->height - 1));
  const int column = (int) x;
  const int row = (int) y;
  const OrpleTexel *at = mip->texels + (gsize) row * mip->width + column;
  const ptrdiff_t next = column + 1 < mip->width;
  const ptrdiff_t below = row + 1 < mip->height ? mip->width : 0;
  const float right = x - (float) column;
  const OrpleQuad upper = unpack (at) + (unpack (at + next) - unpack (at)) * right;
  const OrpleQuad lower
    = unpack (at + below) + (unpack (at + below + next) - unpack (at + below)) * right;
  return upper + (lower - upper) * (y - (float) row);
}

/* A pixel is an ellipse on the grid. The mips suit its width, and taps are spread along it. */
ORPLE_VECTORISED OrpleQuad
orple_mipmap_read (const OrpleMipmap *mipmap, OrpleFootprint footprint)
{
  const OrpleSpot a = footprint.across;
  const OrpleSpot d = footprint.down;
  const double xx = a.x * a.x + d.x * d.x;
  const double yy = a.y * a.y + d.y * d.y;
  const double xy = a.x * a.y + d.x * d.y;
  const double spread = sqrt ((xx - yy) * (xx - yy) / 4 + xy * xy);
  const double longest = (xx + yy) / 2 + spread;
  const float length = (float) sqrt (longest);
  const float width = orple_at_least (sqrtf (orple_at_least ((float) (longest - 2 * spread), 1)),
                                      length / MOST_STRETCH);
  const float span = TAPS_SPAN * sqrtf (orple_at_least (length * length - width * width, 0));
  const int n_taps = (int) orple_clamp (span / width + 0.5F, 1, MOST_TAPS);

  const OrpleSpot axis
    = xx > yy ? (OrpleSpot){ longest - yy, xy } : (OrpleSpot){ xy, longest - xx };
  const double stretch = (double) span / sqrt (MAX (axis.x * axis.x + axis.y * axis.y, 1e-30));
  const float level = orple_clamp (orple_log2 (width * SHARPNESS), 0, (float) (mipmap->n_mips - 1));
  const int finer = (int) level;
  const float share = level - (float) finer;
  const float scale = 1.0F / (float) (1 << finer);

  OrpleQuad sum = { 0 };
  float total = 0;
  for (int i = 0; i < n_taps; i++) {
    const double along = (i + 0.5) / n_taps - 0.5;
    const float fade = (float) (1 - 4 * along * along);
    const float weight = fade * fade;
    const float x = (float) (footprint.at.x + along * stretch * axis.x) * scale;
    const float y = (float) (footprint.at.y + along * stretch * axis.y) * scale;
    sum += bilinear (&mipmap->mips[finer], x, y) * (weight * (1 - share));
    if (share > 0)
      sum += bilinear (&mipmap->mips[finer + 1], x / 2, y / 2) * (weight * share);
    total += weight;
  }
  return sum / (total * UINT16_MAX);
}
