#include "io/linear.h"

#include <lcms2.h>
#include <math.h>

#include "io/determinant.h"

enum { PROBE_STEPS = 16, LARGEST_CHROMATICITY = 10 };

static const OrplePrimaries aces_ap0
  = { { { 0.32168, 0.33767 }, { 0.7347, 0.2653 }, { 0, 1 }, { 0.0001, -0.077 } } };
static const OrplePrimaries aces_ap1
  = { { { 0.32168, 0.33767 }, { 0.713, 0.293 }, { 0.165, 0.83 }, { 0.128, 0.044 } } };

static gboolean
are_near (const OrplePrimaries *a, const OrplePrimaries *b, double tolerance)
{
  gboolean is_near = TRUE;
  for (int i = 0; i < 4; i++) {
    for (int j = 0; j < 2; j++)
      is_near &= fabs (a->xy[i][j] - b->xy[i][j]) <= tolerance;
  }
  return is_near;
}

/* A profile rounds its primaries, and programs know a colour space by the exact ones. */
static const OrplePrimaries *
snap (const OrplePrimaries *primaries)
{
  const OrplePrimaries *const standards[] = { &orple_srgb_primaries, &aces_ap0, &aces_ap1 };
  for (gsize i = 0; i < G_N_ELEMENTS (standards); i++) {
    if (are_near (primaries, standards[i], 0.0003))
      return standards[i];
  }
  return primaries;
}

GBytes *
orple_linear_profile_new (const OrplePrimaries *primaries, int channels)
{
  const gboolean is_sane
    = primaries->xy[0][1] > 0 && are_near (primaries, &orple_srgb_primaries, LARGEST_CHROMATICITY);
  g_autoptr (GBytes) profile = is_sane ? orple_profile_new (1, snap (primaries), channels) : NULL;
  return profile != NULL && orple_profile_can_be_entered (profile)
           ? g_steal_pointer (&profile)
           : orple_profile_new (1, &orple_srgb_primaries, channels);
}

static gboolean
is_straight (cmsHPROFILE opened, cmsTagSignature tag)
{
  const cmsToneCurve *curve = cmsReadTag (opened, tag);
  gboolean is_it = curve != NULL;
  for (int i = 0; is_it && i <= PROBE_STEPS; i++) {
    const float value = (float) i / PROBE_STEPS;
    is_it = fabsf (cmsEvalToneCurveFloat (curve, value) - value) < 0.001F;
  }
  return is_it;
}

/* A profile's colours are adapted to D50: by the matrix that it states, which Cramer's rule undoes,
 * or else from its white point. */
static void
find_chromaticity (cmsHPROFILE opened, const cmsCIEXYZ *adapted, double *xy)
{
  const double *m = cmsReadTag (opened, cmsSigChromaticAdaptationTag);
  const cmsCIEXYZ *white = cmsReadTag (opened, cmsSigMediaWhitePointTag);
  cmsCIEXYZ colour = *adapted;
  if (m != NULL) {
    const double x[] = { m[0], m[3], m[6] };
    const double y[] = { m[1], m[4], m[7] };
    const double z[] = { m[2], m[5], m[8] };
    const double v[] = { adapted->X, adapted->Y, adapted->Z };
    colour = (cmsCIEXYZ){ orple_determinant (v, y, z), orple_determinant (x, v, z),
                          orple_determinant (x, y, v) };
  } else if (white != NULL) {
    cmsAdaptToIlluminant (&colour, cmsD50_XYZ (), white, adapted);
  }
  xy[0] = colour.X / (colour.X + colour.Y + colour.Z);
  xy[1] = colour.Y / (colour.X + colour.Y + colour.Z);
}

static gboolean
is_linear_rgb (cmsHPROFILE opened, OrplePrimaries *primaries)
{
  static const cmsTagSignature tags[][2] = { { cmsSigRedTRCTag, cmsSigRedColorantTag },
                                             { cmsSigGreenTRCTag, cmsSigGreenColorantTag },
                                             { cmsSigBlueTRCTag, cmsSigBlueColorantTag } };
  find_chromaticity (opened, cmsD50_XYZ (), primaries->xy[0]);
  for (int c = 0; c < 3; c++) {
    const cmsCIEXYZ *colour = cmsReadTag (opened, tags[c][1]);
    if (colour == NULL || !is_straight (opened, tags[c][0]))
      return FALSE;
    find_chromaticity (opened, colour, primaries->xy[c + 1]);
  }
  /* A table overrides the curves. */
  return !cmsIsTag (opened, cmsSigAToB0Tag);
}

gboolean
orple_profile_is_linear (GBytes *profile, OrplePrimaries *primaries)
{
  cmsHPROFILE opened = profile != NULL
                         ? cmsOpenProfileFromMem (g_bytes_get_data (profile, NULL),
                                                  (cmsUInt32Number) g_bytes_get_size (profile))
                         : NULL;
  if (opened == NULL)
    return FALSE;

  OrplePrimaries found = orple_srgb_primaries;
  const gboolean is_linear = cmsGetColorSpace (opened) == cmsSigGrayData
                               ? is_straight (opened, cmsSigGrayTRCTag)
                               : is_linear_rgb (opened, &found);
  cmsCloseProfile (opened);
  if (is_linear && primaries != NULL)
    *primaries = *snap (&found);
  return is_linear;
}
