/* ICC profiles, held as their bytes, and conversion between them. NULL stands for sRGB.
 *
 * A grey profile also serves for RGB, as its tone curve with the primaries of sRGB, so a grey
 * picture can gain colour without its values changing. */
#pragma once

#include <glib.h>

/* CIE x and y of white, red, green and blue. */
typedef struct {
  double xy[4][2];
} OrplePrimaries;

extern const OrplePrimaries orple_srgb_primaries;

/* A copy of an embedded profile, or NULL if it is broken or is not for these channels. */
GBytes *orple_profile_accept (const guint8 *bytes, gsize length, int channels);
/* A profile in which light is value^gamma; for a gamma of 0, the curve of sRGB. */
GBytes *orple_profile_new (double gamma, const OrplePrimaries *primaries, int channels);
GBytes *orple_profile_new_called (const char *name, double gamma, const OrplePrimaries *primaries);
/* A new reference to a profile that a file with these channels can hold, or NULL. */
GBytes *orple_profile_for_channels (GBytes *profile, int channels);
char *orple_profile_describe (GBytes *profile);

/* A scanner's profile may say how to leave its space, but not how to enter it. */
gboolean orple_profile_can_be_entered (GBytes *profile);

typedef struct OrpleTransform OrpleTransform;

/* `to` can be entered. NULL if the profiles are alike to within 8-bit rounding, as the many sRGB
 * profiles are. */
OrpleTransform *orple_transform_new (GBytes *from, GBytes *to);
void orple_transform_free (OrpleTransform *transform);
/* Converts rows of straight red, green and blue, on any thread. The rows of `out` may be one and
 * the same, and then get green. */
void orple_transform_apply (const OrpleTransform *transform, const float *const in[3],
                            float *const out[3], int n);
