#include "io/shaper.h"

#include <math.h>
#include <string.h>

#include "io/determinant.h"
#include "kernels/powers.h"

/* A curve is tabulated by the leading bits of a float, so each octave has as many steps. */
enum {
  STEP_BITS = 7,
  FRACTION_BITS = ORPLE_MANTISSA_BITS - STEP_BITS,
  LOWEST_OCTAVE = -32,
  N_STEPS = 49 << STEP_BITS,
  FIRST_STEP = (LOWEST_OCTAVE + ORPLE_EXPONENT_BIAS) << STEP_BITS,
  SPAN = 256,
};

typedef struct {
  gboolean is_straight;
  float values[2 * (N_STEPS + 1)]; /* for positive numbers, and then for negative ones */
} Table;

struct OrpleShaper {
  Table decoding[3], encoding[3];
  float matrix[3][3];
};

static void
fill_table (Table *table, const cmsToneCurve *curve)
{
  table->is_straight = TRUE;
  for (int i = 0; i < 2 * (N_STEPS + 1); i++) {
    const int step = i % (N_STEPS + 1);
    const float size = step > 0 ? ldexpf (1 + (float) (step % (1 << STEP_BITS)) / (1 << STEP_BITS),
                                          LOWEST_OCTAVE + (step >> STEP_BITS))
                                : 0;
    const float at = i > N_STEPS ? -size : size;
    table->values[i] = cmsEvalToneCurveFloat (curve, at);
    table->is_straight &= table->values[i] == at;
  }
}

static gboolean
fill_tables (Table *tables, cmsHPROFILE profile, gboolean inverts)
{
  static const cmsTagSignature tags[] = { cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag };
  for (int c = 0; c < 3; c++) {
    const cmsToneCurve *curve = cmsReadTag (profile, tags[c]);
    if (c > 0 && cmsTagLinkedTo (profile, tags[c]) == tags[0]) {
      tables[c] = tables[0];
      continue;
    }
    cmsToneCurve *inverse = curve != NULL && inverts ? cmsReverseToneCurve (curve) : NULL;
    if (curve == NULL || (inverts && inverse == NULL))
      return FALSE;
    fill_table (&tables[c], inverts ? inverse : curve);
    g_clear_pointer (&inverse, cmsFreeToneCurve);
  }
  return TRUE;
}

/* The XYZ of each primary. */
static gboolean
read_primaries (cmsHPROFILE profile, int direction, double primaries[3][3])
{
  static const cmsTagSignature tags[]
    = { cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag };
  if (!cmsIsMatrixShaper (profile) || cmsIsCLUT (profile, INTENT_RELATIVE_COLORIMETRIC, direction)
      || cmsIsCLUT (profile, INTENT_PERCEPTUAL, direction))
    return FALSE;
  for (int c = 0; c < 3; c++) {
    const cmsCIEXYZ *primary = cmsReadTag (profile, tags[c]);
    if (primary == NULL)
      return FALSE;
    memcpy (primaries[c], (const double[]){ primary->X, primary->Y, primary->Z },
            sizeof primaries[c]);
  }
  return TRUE;
}

OrpleShaper *
orple_shaper_new (cmsHPROFILE from, cmsHPROFILE to)
{
  double old[3][3];
  double new[3][3];
  if (!read_primaries (from, LCMS_USED_AS_INPUT, old)
      || !read_primaries (to, LCMS_USED_AS_OUTPUT, new))
    return NULL;

  /* Each old primary as a mixture of the new ones, by Cramer's rule. */
  g_autofree OrpleShaper *shaper = g_new (OrpleShaper, 1);
  for (int row = 0; row < 3; row++) {
    for (int c = 0; c < 3; c++)
      shaper->matrix[row][c]
        = (float) (orple_determinant (old[c], new[(row + 1) % 3], new[(row + 2) % 3])
                   / orple_determinant (new[0], new[1], new[2]));
  }
  return fill_tables (shaper->decoding, from, FALSE) && fill_tables (shaper->encoding, to, TRUE)
           ? g_steal_pointer (&shaper)
           : NULL;
}

/* Past the table, a curve is level. */
ORPLE_INLINE void
look_up (const Table *table, const float *restrict in, float *restrict out, int n)
{
  if (table->is_straight) {
    memcpy (out, in, n * sizeof *out);
    return;
  }
  for (int x = 0; x < n; x++) {
    int32_t bits = 0;
    memcpy (&bits, &in[x], sizeof bits);
    const int32_t place = CLAMP ((bits & INT32_MAX) - (FIRST_STEP << FRACTION_BITS), 0,
                                 (N_STEPS << FRACTION_BITS) - 1);
    const int index = (place >> FRACTION_BITS) + (bits < 0 ? N_STEPS + 1 : 0);
    const float fraction
      = (float) (place & ((1 << FRACTION_BITS) - 1)) * (1.0F / (1 << FRACTION_BITS));
    out[x] = table->values[index] + fraction * (table->values[index + 1] - table->values[index]);
  }
}

ORPLE_VECTORISED void
orple_shaper_apply (const OrpleShaper *shaper, const float *const in[3], float *const out[3], int n)
{
  static const int order[] = { 0, 2, 1 };
  for (int left = 0; left < n; left += SPAN) {
    const int count = MIN (SPAN, n - left);
    float light[3][SPAN];
    for (int c = 0; c < 3; c++)
      look_up (&shaper->decoding[c], in[c] + left, light[c], count);

    for (int i = 0; i < 3; i++) {
      const float *row = shaper->matrix[order[i]];
      float mixed[SPAN];
      for (int x = 0; x < count; x++)
        mixed[x] = row[0] * light[0][x] + row[1] * light[1][x] + row[2] * light[2][x];
      look_up (&shaper->encoding[order[i]], mixed, out[order[i]] + left, count);
    }
  }
}
