#include "io/spaces.h"

#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"
#include "io/profile.h"

enum { LARGEST_PROFILE = 16 << 20, SRGB_CURVE = 0 };

static GBytes *profiles[ORPLE_N_SPACES];

static void
make_profiles (void)
{
  static const OrplePrimaries p3
    = { { { 0.3127, 0.3290 }, { 0.680, 0.320 }, { 0.265, 0.690 }, { 0.150, 0.060 } } };
  static const OrplePrimaries adobe
    = { { { 0.3127, 0.3290 }, { 0.64, 0.33 }, { 0.21, 0.71 }, { 0.15, 0.06 } } };
  static const OrplePrimaries prophoto
    = { { { 0.3457, 0.3585 }, { 0.7347, 0.2653 }, { 0.1596, 0.8404 }, { 0.0366, 0.0001 } } };
  static const OrplePrimaries rec2020
    = { { { 0.3127, 0.3290 }, { 0.708, 0.292 }, { 0.170, 0.797 }, { 0.131, 0.046 } } };
  profiles[ORPLE_SPACE_LINEAR] = orple_profile_new_called ("Linear sRGB", 1, &orple_srgb_primaries);
  profiles[ORPLE_SPACE_DISPLAY_P3] = orple_profile_new_called ("Display P3", SRGB_CURVE, &p3);
  profiles[ORPLE_SPACE_ADOBE_RGB]
    = orple_profile_new_called ("Compatible with Adobe RGB (1998)", 563 / 256.0, &adobe);
  profiles[ORPLE_SPACE_PROPHOTO] = orple_profile_new_called ("ProPhoto RGB", 1.8, &prophoto);
  profiles[ORPLE_SPACE_REC2020] = orple_profile_new_called ("Rec. 2020, gamma 2.4", 2.4, &rec2020);
  profiles[ORPLE_SPACE_LINEAR_REC2020] = orple_profile_new_called ("Linear Rec. 2020", 1, &rec2020);
}

GBytes *
orple_space_profile (OrpleSpace space)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once (&once, make_profiles);
  return profiles[space];
}

GBytes *
orple_profile_read (const char *path, GError **error)
{
  const int fd = orple_open_regular (path, error);
  if (fd < 0)
    return NULL;
  struct stat status = { 0 };
  const gsize length
    = fstat (fd, &status) == 0 && status.st_size <= LARGEST_PROFILE ? (gsize) status.st_size : 0;
  g_autofree guint8 *bytes = g_malloc (length);
  g_autoptr (GBytes) profile
    = orple_read_at (fd, bytes, length, 0) ? orple_profile_accept (bytes, length, 3) : NULL;
  close (fd);

  if (profile != NULL && orple_profile_can_be_entered (profile))
    return g_steal_pointer (&profile);
  orple_fail (error, ORPLE_ERROR_FILE,
              _ ("%s: not an RGB ICC profile that colours can be converted to"), path);
  return NULL;
}
