#include "io/profile.h"

#include <lcms2.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "base/i18n.h"
#include "io/shaper.h"

enum { DATE_OFFSET = 24, LONGEST_DESCRIPTION = 256, PROBE_STEPS = 9 };

const OrplePrimaries orple_srgb_primaries
  = { { { 0.3127, 0.3290 }, { 0.64, 0.33 }, { 0.30, 0.60 }, { 0.15, 0.06 } } };

struct OrpleTransform {
  cmsHTRANSFORM handle;
  OrpleShaper *shaper; /* which does the same faster, or NULL */
};

static cmsHPROFILE
open_profile (GBytes *profile)
{
  return cmsOpenProfileFromMem (g_bytes_get_data (profile, NULL),
                                (cmsUInt32Number) g_bytes_get_size (profile));
}

static cmsHPROFILE
create_profile (cmsToneCurve *curve, const OrplePrimaries *primaries, gboolean is_grey)
{
  const double (*xy)[2] = primaries->xy;
  const cmsCIExyY white = { xy[0][0], xy[0][1], 1 };
  const cmsCIExyYTRIPLE colours
    = { { xy[1][0], xy[1][1], 1 }, { xy[2][0], xy[2][1], 1 }, { xy[3][0], xy[3][1], 1 } };
  cmsToneCurve *const curves[] = { curve, curve, curve };
  return is_grey ? cmsCreateGrayProfile (cmsD50_xyY (), curve)
                 : cmsCreateRGBProfile (&white, &colours, curves);
}

static cmsHPROFILE
open_as_rgb (GBytes *profile)
{
  cmsHPROFILE opened = profile != NULL ? open_profile (profile) : cmsCreate_sRGBProfile ();
  if (opened == NULL || cmsGetColorSpace (opened) != cmsSigGrayData)
    return opened;

  cmsToneCurve *curve = cmsReadTag (opened, cmsSigGrayTRCTag);
  cmsHPROFILE rgb = curve != NULL ? create_profile (curve, &orple_srgb_primaries, FALSE) : NULL;
  cmsCloseProfile (opened);
  return rgb;
}

/* Closes `opened`. */
static GBytes *
save_profile (cmsHPROFILE opened, const char *description)
{
  if (opened == NULL)
    return NULL;

  cmsMLU *text = cmsMLUalloc (NULL, 1);
  cmsMLUsetASCII (text, "en", "US", description);
  cmsWriteTag (opened, cmsSigProfileDescriptionTag, text);
  cmsMLUfree (text);

  cmsUInt32Number length = 0;
  cmsSaveProfileToMem (opened, NULL, &length);
  guint8 *bytes = g_malloc0 (MAX (length, sizeof (cmsICCHeader)));
  cmsSaveProfileToMem (opened, bytes, &length);
  cmsCloseProfile (opened);

  /* A fixed date, 2000-01-01, so that the same render gives the same file. */
  static const guint8 date[sizeof (cmsDateTimeNumber)] = { 0x07, 0xd0, 0, 1, 0, 1 };
  memcpy (bytes + DATE_OFFSET, date, sizeof date);
  return g_bytes_new_take (bytes, length);
}

static cmsHTRANSFORM
create_transform (GBytes *from, GBytes *to)
{
  cmsHPROFILE source = open_as_rgb (from);
  cmsHPROFILE target = open_as_rgb (to);
  cmsHTRANSFORM handle = source != NULL && target != NULL
                           ? cmsCreateTransform (source, TYPE_RGB_FLT, target, TYPE_RGB_FLT,
                                                 INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOCACHE)
                           : NULL;
  g_clear_pointer (&source, cmsCloseProfile);
  g_clear_pointer (&target, cmsCloseProfile);
  return handle;
}

static gboolean
is_in_space (GBytes *profile, cmsColorSpaceSignature space)
{
  cmsHPROFILE opened = open_profile (profile);
  const gboolean is_it = opened != NULL && cmsGetColorSpace (opened) == space;
  g_clear_pointer (&opened, cmsCloseProfile);
  return is_it;
}

static gboolean
can_convert (GBytes *from, GBytes *to)
{
  cmsHTRANSFORM handle = create_transform (from, to);
  if (handle != NULL)
    cmsDeleteTransform (handle);
  return handle != NULL;
}

gboolean
orple_profile_can_be_entered (GBytes *profile)
{
  return profile == NULL || can_convert (NULL, profile);
}

GBytes *
orple_profile_accept (const guint8 *bytes, gsize length, int channels)
{
  g_autoptr (GBytes) profile = g_bytes_new (bytes, length);
  if (length < sizeof (cmsICCHeader)
      || !is_in_space (profile, channels >= 3 ? cmsSigRgbData : cmsSigGrayData))
    return NULL;
  return can_convert (profile, NULL) ? g_steal_pointer (&profile) : NULL;
}

static cmsHPROFILE
create_with_gamma (double gamma, const OrplePrimaries *primaries, gboolean is_grey)
{
  enum { SRGB_CURVE_TYPE = 4 };
  static const double srgb_curve[] = { 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045 };
  cmsToneCurve *curve = gamma > 0 ? cmsBuildGamma (NULL, gamma)
                                  : cmsBuildParametricToneCurve (NULL, SRGB_CURVE_TYPE, srgb_curve);
  cmsHPROFILE created = create_profile (curve, primaries, is_grey);
  cmsFreeToneCurve (curve);
  return created;
}

GBytes *
orple_profile_new_called (const char *name, double gamma, const OrplePrimaries *primaries)
{
  return save_profile (create_with_gamma (gamma, primaries, FALSE), name);
}

GBytes *
orple_profile_new (double gamma, const OrplePrimaries *primaries, int channels)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  g_autofree char *description
    = gamma > 0
        ? g_strconcat ("Gamma ", g_ascii_formatd (number, sizeof number, "%.2f", gamma), NULL)
        : g_strdup ("Custom primaries");
  return save_profile (create_with_gamma (gamma, primaries, channels < 3), description);
}

GBytes *
orple_profile_for_channels (GBytes *profile, int channels)
{
  if (profile == NULL)
    return NULL;
  const gboolean is_grey = is_in_space (profile, cmsSigGrayData);
  if (is_grey == (channels < 3))
    return g_bytes_ref (profile);
  return is_grey ? save_profile (open_as_rgb (profile), "RGB from grey") : NULL;
}

char *
orple_profile_describe (GBytes *profile)
{
  if (profile == NULL)
    return g_strdup ("sRGB");

  char text[LONGEST_DESCRIPTION] = { 0 };
  cmsHPROFILE opened = open_profile (profile);
  if (opened != NULL)
    cmsGetProfileInfoASCII (opened, cmsInfoDescription, "en", "US", text, sizeof text - 1);
  g_clear_pointer (&opened, cmsCloseProfile);
  return g_utf8_make_valid (*text != '\0' ? text : _ ("unnamed"), -1);
}

/* Near black the tone curve magnifies the rounding of a profile's primaries, so more is allowed. */
static gboolean
is_alike (float a, float b)
{
  const float codes = a > 0 ? 0.5F : 2;
  return fabsf (a - b) <= codes / UINT8_MAX;
}

static gboolean
changes_nothing (cmsHTRANSFORM handle)
{
  for (int i = 0; i < PROBE_STEPS * PROBE_STEPS * PROBE_STEPS; i++) {
    const int steps[]
      = { i % PROBE_STEPS, i / PROBE_STEPS % PROBE_STEPS, i / PROBE_STEPS / PROBE_STEPS };
    float in[3];
    float out[3];
    for (int c = 0; c < 3; c++)
      in[c] = (float) steps[c] / (PROBE_STEPS - 1);
    cmsDoTransform (handle, in, out, 1);
    if (!is_alike (in[0], out[0]) || !is_alike (in[1], out[1]) || !is_alike (in[2], out[2]))
      return FALSE;
  }
  return TRUE;
}

OrpleTransform *
orple_transform_new (GBytes *from, GBytes *to)
{
  if (from == to || (from != NULL && to != NULL && g_bytes_equal (from, to)))
    return NULL;

  cmsHTRANSFORM handle = create_transform (from, to);
  if (handle == NULL || changes_nothing (handle)) {
    g_clear_pointer (&handle, cmsDeleteTransform);
    return NULL;
  }

  OrpleTransform *transform = g_new (OrpleTransform, 1);
  cmsHPROFILE source = open_as_rgb (from);
  cmsHPROFILE target = open_as_rgb (to);
  *transform = (OrpleTransform){ handle, orple_shaper_new (source, target) };
  cmsCloseProfile (source);
  cmsCloseProfile (target);
  return transform;
}

void
orple_transform_free (OrpleTransform *transform)
{
  cmsDeleteTransform (transform->handle);
  g_free (transform->shaper);
  g_free (transform);
}

void
orple_transform_apply (const OrpleTransform *transform, const float *const in[3],
                       float *const out[3], int n)
{
  if (transform->shaper != NULL) {
    orple_shaper_apply (transform->shaper, in, out, n);
    return;
  }

  g_autofree float *triples = g_new (float, 3 * (gsize) n);
  for (int i = 0; i < 3 * n; i++)
    triples[i] = in[i % 3][i / 3];
  cmsDoTransform (transform->handle, triples, triples, (cmsUInt32Number) n);
  for (ptrdiff_t x = 0; x < n; x++) {
    out[0][x] = triples[3 * x];
    out[2][x] = triples[3 * x + 2];
    out[1][x] = triples[3 * x + 1];
  }
}
