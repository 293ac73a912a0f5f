/* Turns CMYK pixels into sRGB as they are read. */
#pragma once

#include "io/format.h"

typedef struct OrpleInks OrpleInks;

/* Without a CMYK profile that works, red is (1 - C)(1 - K), and so on. `profile` may be NULL.
 * In an inverted file, 0 is full ink. */
OrpleInks *orple_inks_new (const guint8 *profile, gsize length, gboolean is_inverted);
void orple_inks_free (OrpleInks *inks);

/* `packing` is that of `in`: 8 or 16 bits, and 4 channels or 5 with alpha. `out` gets the same
 * depth, one channel less and straight alpha. Any thread may call it. */
void orple_inks_convert (OrpleInks *inks, OrplePacking packing, const guint8 *in, guint8 *out,
                         int64_t n);
