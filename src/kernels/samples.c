#include "kernels/samples.h"

#include <glib.h>
#include <string.h>

#include "kernels/vectorise.h"

/* The loops below are written once. Inlining them with a constant depth and channel count makes
 * the twelve versions that the compiler can vectorise. */

ORPLE_INLINE float
load (OrpleDepth depth, const uint8_t *in, ptrdiff_t i)
{
  /* The largest code times its reciprocal rounds to exactly 1 at both depths. */
  if (depth == ORPLE_DEPTH_8)
    return (float) in[i] * (1.0F / UINT8_MAX);
  if (depth == ORPLE_DEPTH_16)
    return (float) ((const uint16_t *) in)[i] * (1.0F / UINT16_MAX);
  return ((const float *) in)[i];
}

ORPLE_INLINE void
store (OrpleDepth depth, uint8_t *out, ptrdiff_t i, float value)
{
  if (depth == ORPLE_DEPTH_8)
    out[i] = (uint8_t) (int) orple_clamp (value * UINT8_MAX + 0.5F, 0, UINT8_MAX);
  else if (depth == ORPLE_DEPTH_16)
    ((uint16_t *) out)[i] = (uint16_t) (int) orple_clamp (value * UINT16_MAX + 0.5F, 0, UINT16_MAX);
  else
    ((float *) out)[i] = value;
}

ORPLE_INLINE void
unpack (OrpleDepth depth, int channels, bool straight, const uint8_t *restrict in,
        float *restrict first, float *restrict second, float *restrict third,
        float *restrict fourth, int n)
{
  const bool has_alpha = channels % 2 == 0;
  for (ptrdiff_t x = 0; x < n; x++) {
    const float alpha = has_alpha ? load (depth, in, x * channels + channels - 1) : 1;
    const float scale = straight ? alpha : 1;
    first[x] = load (depth, in, x * channels) * scale;
    if (channels == 2)
      second[x] = alpha;
    if (channels >= 3) {
      second[x] = load (depth, in, x * channels + 1) * scale;
      third[x] = load (depth, in, x * channels + 2) * scale;
    }
    if (channels == 4)
      fourth[x] = alpha;
  }
}

ORPLE_INLINE void
unpack_depth (OrpleDepth depth, OrplePacking packing, const uint8_t *in, float *const *out, int n)
{
  const bool straight = !packing.premultiplied;
  if (packing.channels == 1)
    unpack (depth, 1, false, in, out[0], NULL, NULL, NULL, n);
  else if (packing.channels == 2)
    unpack (depth, 2, straight, in, out[0], out[1], NULL, NULL, n);
  else if (packing.channels == 3)
    unpack (depth, 3, false, in, out[0], out[1], out[2], NULL, n);
  else
    unpack (depth, 4, straight, in, out[0], out[1], out[2], out[3], n);
}

/* Compilers take bytes apart slowly, so the commonest pixels are read as words. */
typedef guint32 Words __attribute__ ((vector_size (32)));
typedef gint32 Codes __attribute__ ((vector_size (32)));
typedef float Floats __attribute__ ((vector_size (32)));
enum { LANES = 8, CODE_BITS = 8 };

/* Returns how many pixels it has done. */
ORPLE_INLINE int
unpack_words (int channels, bool straight, const uint8_t *in, float *const *planes, int n)
{
  int x = 0;
  for (; G_BYTE_ORDER == G_LITTLE_ENDIAN && (n - x) * channels >= (int) sizeof (Words);
       x += LANES) {
    Words words;
    memcpy (&words, in + (ptrdiff_t) x * channels, sizeof words);
    if (channels == 3)
      words = __builtin_shufflevector (words, words, 0, 0, 1, 2, 3, 3, 4, 5)
                >> (Words){ 0, 24, 16, 8, 0, 24, 16, 8 }
              | __builtin_shufflevector (words, words, 1, 1, 2, 3, 4, 4, 5, 6)
                  << (Words){ 24, 8, 16, 24, 24, 8, 16, 24 };
    const Floats alpha
      = __builtin_convertvector((Codes) (words >> 3 * CODE_BITS), Floats) * (1.0F / UINT8_MAX);
    for (int c = 0; c < channels; c++) {
      Floats values = __builtin_convertvector((Codes) (words >> c * CODE_BITS & UINT8_MAX), Floats)
                      * (1.0F / UINT8_MAX);
      if (straight && c < 3)
        values *= alpha;
      memcpy (planes[c] + x, &values, sizeof values);
    }
  }
  return x;
}

ORPLE_INLINE void
unpack_bytes (OrplePacking packing, const uint8_t *in, float *const *planes, int n)
{
  float *rest[4] = { NULL };
  memcpy (rest, planes, packing.channels * sizeof *rest);
  const int done = packing.channels == 3 ? unpack_words (3, false, in, rest, n)
                   : packing.channels == 4 && !packing.premultiplied
                     ? unpack_words (4, true, in, rest, n)
                     : 0;
  for (int c = 0; c < packing.channels; c++)
    rest[c] += done;
  unpack_depth (ORPLE_DEPTH_8, packing, in + (ptrdiff_t) done * packing.channels, rest, n - done);
}

ORPLE_VECTORISED void
orple_unpack_row (OrplePacking packing, const uint8_t *in, float *const *planes, int n)
{
  if (packing.depth == ORPLE_DEPTH_8)
    unpack_bytes (packing, in, planes, n);
  else if (packing.depth == ORPLE_DEPTH_16)
    unpack_depth (ORPLE_DEPTH_16, packing, in, planes, n);
  else
    unpack_depth (ORPLE_DEPTH_FLOAT, packing, in, planes, n);
}

ORPLE_INLINE void
pack (OrpleDepth depth, int channels, bool straight, const float *const *planes,
      uint8_t *restrict out, int n)
{
  const bool has_alpha = channels % 2 == 0;
  const float *restrict first = planes[0];
  const float *restrict second = planes[channels >= 3 ? 1 : 0];
  const float *restrict third = planes[channels >= 3 ? 2 : 0];
  const float *restrict alpha = planes[channels - 1];

  for (ptrdiff_t x = 0; x < n; x++) {
    const float scale = has_alpha && straight ? orple_straightener (alpha[x]) : 1;
    store (depth, out, x * channels, first[x] * scale);
    if (channels >= 3) {
      store (depth, out, x * channels + 1, second[x] * scale);
      store (depth, out, x * channels + 2, third[x] * scale);
    }
    if (has_alpha)
      store (depth, out, x * channels + channels - 1, alpha[x]);
  }
}

ORPLE_INLINE void
pack_depth (OrpleDepth depth, OrplePacking packing, const float *const *planes, uint8_t *out, int n)
{
  const bool straight = !packing.premultiplied;
  if (packing.channels == 1)
    pack (depth, 1, false, planes, out, n);
  else if (packing.channels == 2)
    pack (depth, 2, straight, planes, out, n);
  else if (packing.channels == 3)
    pack (depth, 3, false, planes, out, n);
  else
    pack (depth, 4, straight, planes, out, n);
}

ORPLE_INLINE guint32
code_of (float value)
{
  return (guint32) (int) orple_clamp (value * UINT8_MAX + 0.5F, 0, UINT8_MAX);
}

ORPLE_INLINE void
pack_words (bool straight, const float *const *planes, uint8_t *restrict out, int n)
{
  const float *restrict red = planes[0];
  const float *restrict green = planes[1];
  const float *restrict blue = planes[2];
  const float *restrict alpha = planes[3];
  for (ptrdiff_t x = 0; x < n; x++) {
    const float scale = straight ? orple_straightener (alpha[x]) : 1;
    const guint32 word = GUINT32_TO_LE (
      code_of (red[x] * scale) | code_of (green[x] * scale) << CODE_BITS
      | code_of (blue[x] * scale) << 2 * CODE_BITS | code_of (alpha[x]) << 3 * CODE_BITS);
    memcpy (out + x * sizeof word, &word, sizeof word);
  }
}

/* The same for RGB, whose words are then closed up. Returns how many pixels it has done. */
ORPLE_INLINE int
pack_short_words (const float *const *planes, uint8_t *restrict out, int n)
{
  enum { SPAN = 8 * LANES };
  int done = 0;
  for (; G_BYTE_ORDER == G_LITTLE_ENDIAN && done + SPAN <= n; done += SPAN) {
    guint32 pixels[SPAN];
    ORPLE_KEEP_LOOP
    for (ptrdiff_t x = 0; x < SPAN; x++)
      pixels[x] = code_of (planes[0][done + x]) | code_of (planes[1][done + x]) << CODE_BITS
                  | code_of (planes[2][done + x]) << 2 * CODE_BITS;
    for (ptrdiff_t x = 0; x < SPAN; x += LANES) {
      Words words;
      memcpy (&words, pixels + x, sizeof words);
      words = __builtin_shufflevector (words, words, 0, 1, 2, 4, 5, 6, 0, 0)
                >> (Words){ 0, 8, 16, 0, 8, 16 }
              | __builtin_shufflevector (words, words, 1, 2, 3, 5, 6, 7, 0, 0)
                  << (Words){ 24, 16, 8, 24, 16, 8 };
      memcpy (out + 3 * (done + x), &words, (size_t) 3 * LANES);
    }
  }
  return done;
}

ORPLE_INLINE void
pack_bytes (OrplePacking packing, const float *const *planes, uint8_t *out, int n)
{
  if (packing.channels == 3) {
    const int done = pack_short_words (planes, out, n);
    const float *rest[] = { planes[0] + done, planes[1] + done, planes[2] + done };
    pack (ORPLE_DEPTH_8, 3, false, rest, out + (ptrdiff_t) 3 * done, n - done);
  } else if (packing.channels < 3) {
    pack_depth (ORPLE_DEPTH_8, packing, planes, out, n);
  } else if (packing.premultiplied) {
    pack_words (false, planes, out, n);
  } else {
    pack_words (true, planes, out, n);
  }
}

ORPLE_VECTORISED void
orple_pack_row (OrplePacking packing, const float *const *planes, uint8_t *out, int n)
{
  if (packing.depth == ORPLE_DEPTH_8)
    pack_bytes (packing, planes, out, n);
  else if (packing.depth == ORPLE_DEPTH_16)
    pack_depth (ORPLE_DEPTH_16, packing, planes, out, n);
  else
    pack_depth (ORPLE_DEPTH_FLOAT, packing, planes, out, n);
}

/* Each row is compared with the first, and each pixel of that with the one before. */
ORPLE_VECTORISED unsigned
orple_alike_channels (OrplePacking packing, const uint8_t *pixels, ptrdiff_t stride, int width,
                      int height)
{
  enum { MOST_BYTES = 128 * 16 };
  const int each = orple_pixel_bytes (packing);
  const int sample = each / packing.channels;
  const int n = width * each;
  const uint8_t *last = pixels + (height - 1) * stride + n - each;
  unsigned alike = 0;
  for (int c = 0; c < packing.channels; c++)
    alike
      |= (unsigned) (memcmp (pixels + (ptrdiff_t) c * sample, last + (ptrdiff_t) c * sample, sample)
                     == 0)
         << c;
  if (alike == 0)
    return 0;

  uint8_t differences[MOST_BYTES];
  memset (differences, 0, n);
  for (int y = 1; y < height; y++) {
    for (int i = 0; i < n; i++)
      differences[i] |= pixels[y * stride + i] ^ pixels[i];
  }
  for (int i = each; i < n; i++)
    differences[i] |= pixels[i] ^ pixels[i - each];
  for (int span = width; span > 1; span -= span / 2) {
    const int kept = (span - span / 2) * each;
    for (int i = 0; i < span / 2 * each; i++)
      differences[i] |= differences[kept + i];
  }
  for (int c = 0; c < packing.channels; c++) {
    for (int i = c * sample; i < (c + 1) * sample; i++)
      alike &= ~((unsigned) (differences[i] != 0) << c);
  }
  return alike;
}
