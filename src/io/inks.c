#include "io/inks.h"

#include <lcms2.h>

enum { N_INKS = 4, BLACK = 3, RUN = 256, CODES_PER_BYTE_CODE = 257 };

struct OrpleInks {
  GBytes *profile;
  gboolean is_inverted;
  gsize is_prepared;
  cmsHTRANSFORM transform; /* or NULL */
};

OrpleInks *
orple_inks_new (const guint8 *profile, gsize length, gboolean is_inverted)
{
  OrpleInks *inks = g_new (OrpleInks, 1);
  *inks = (OrpleInks){ g_bytes_new (profile, length), is_inverted };
  return inks;
}

void
orple_inks_free (OrpleInks *inks)
{
  g_clear_pointer (&inks->transform, cmsDeleteTransform);
  g_bytes_unref (inks->profile);
  g_free (inks);
}

/* Without black point compensation, the darkest that a press can print would be a grey. */
static cmsHTRANSFORM
create_transform (GBytes *profile)
{
  gsize length = 0;
  const void *bytes = g_bytes_get_data (profile, &length);
  cmsHPROFILE press = length > 0 ? cmsOpenProfileFromMem (bytes, (cmsUInt32Number) length) : NULL;
  if (press == NULL)
    return NULL;

  cmsHPROFILE screen = cmsCreate_sRGBProfile ();
  cmsHTRANSFORM transform
    = cmsCreateTransform (press, TYPE_CMYK_16, screen, TYPE_RGB_16, INTENT_RELATIVE_COLORIMETRIC,
                          cmsFLAGS_BLACKPOINTCOMPENSATION | cmsFLAGS_NOCACHE);
  cmsCloseProfile (screen);
  cmsCloseProfile (press);
  return transform;
}

static uint32_t
load (OrpleDepth depth, const guint8 *in, int64_t i)
{
  return depth == ORPLE_DEPTH_8 ? in[i] * CODES_PER_BYTE_CODE : ((const uint16_t *) in)[i];
}

static void
store (OrpleDepth depth, guint8 *out, int64_t i, uint32_t code)
{
  if (depth == ORPLE_DEPTH_8)
    out[i] = (guint8) ((code + CODES_PER_BYTE_CODE / 2) / CODES_PER_BYTE_CODE);
  else
    ((uint16_t *) out)[i] = (uint16_t) code;
}

static void
load_inks (const OrpleInks *inks, OrplePacking packing, const guint8 *in, int64_t x, uint16_t *cmyk)
{
  for (int c = 0; c < N_INKS; c++) {
    uint32_t code = load (packing.depth, in, x * packing.channels + c);
    if (packing.premultiplied) {
      const uint32_t alpha = load (packing.depth, in, x * packing.channels + N_INKS);
      code = MIN (code, alpha) * UINT16_MAX / MAX (alpha, 1);
    }
    cmyk[c] = (uint16_t) (inks->is_inverted ? UINT16_MAX - code : code);
  }
}

static void
print (const OrpleInks *inks, uint16_t (*cmyk)[N_INKS], uint16_t (*rgb)[3], int n)
{
  if (inks->transform != NULL) {
    cmsDoTransform (inks->transform, cmyk, rgb, n);
    return;
  }
  for (int x = 0; x < n; x++) {
    const uint32_t paper = UINT16_MAX - cmyk[x][BLACK];
    for (int c = 0; c < 3; c++)
      rgb[x][c] = (uint16_t) (((UINT16_MAX - cmyk[x][c]) * paper + UINT16_MAX / 2) / UINT16_MAX);
  }
}

void
orple_inks_convert (OrpleInks *inks, OrplePacking packing, const guint8 *in, guint8 *out, int64_t n)
{
  /* Not before now, as it is slow, and the editor reads a header after every edit. */
  if (g_once_init_enter (&inks->is_prepared)) {
    inks->transform = create_transform (inks->profile);
    g_once_init_leave (&inks->is_prepared, TRUE);
  }

  const int channels = packing.channels - 1;
  for (int64_t start = 0; start < n; start += RUN) {
    const int length = (int) MIN (RUN, n - start);
    uint16_t cmyk[RUN][N_INKS];
    uint16_t rgb[RUN][3];
    for (int i = 0; i < length; i++)
      load_inks (inks, packing, in, start + i, cmyk[i]);
    print (inks, cmyk, rgb, length);

    for (int i = 0; i < length; i++) {
      const int64_t x = start + i;
      for (int c = 0; c < channels; c++)
        store (packing.depth, out, x * channels + c,
               c < 3 ? rgb[i][c] : load (packing.depth, in, x * packing.channels + N_INKS));
    }
  }
}
