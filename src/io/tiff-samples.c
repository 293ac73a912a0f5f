#include "io/tiff-samples.h"

#include <math.h>
#include <string.h>

#include "base/i18n.h"
#include "io/half.h"

enum { CODES_PER_BYTE_CODE = 257 };

static int
colour_samples (const OrpleTiffSamples *samples)
{
  return samples->photometric == PHOTOMETRIC_SEPARATED ? 4
         : samples->photometric == PHOTOMETRIC_RGB     ? 3
                                                       : 1;
}

static gboolean
is_readable (const OrpleTiffSamples *samples)
{
  const int bits = samples->bits;
  if (samples->photometric == PHOTOMETRIC_SEPARATED
      && (samples->format != SAMPLEFORMAT_UINT || bits > 16))
    return FALSE;
  if (samples->format == SAMPLEFORMAT_IEEEFP)
    return bits == 16 || bits == 32 || bits == 64;
  if (samples->format == SAMPLEFORMAT_INT)
    return bits == 8 || bits == 16 || bits == 32;
  return samples->format == SAMPLEFORMAT_UINT && ((bits >= 1 && bits <= 16) || bits == 32);
}

static gboolean
read_palette (OrpleTiffSamples *samples, TIFF *tiff)
{
  uint16_t *maps[3] = { NULL };
  if (samples->bits > 16 || samples->format != SAMPLEFORMAT_UINT
      || !TIFFGetField (tiff, TIFFTAG_COLORMAP, &maps[0], &maps[1], &maps[2]))
    return FALSE;

  const gsize n = (gsize) 3 << samples->bits;
  uint16_t largest = 0;
  gboolean is_8_bit = TRUE;
  samples->palette = g_new (uint16_t, n);
  for (gsize i = 0; i < n; i++) {
    const uint16_t code = maps[i % 3][i / 3];
    samples->palette[i] = code;
    largest = MAX (largest, code);
    is_8_bit &= code % CODES_PER_BYTE_CODE == 0 || (code & UINT8_MAX) == 0;
  }

  /* Some programs fill the 16-bit map with 8-bit codes as they are, others shift or scale them. */
  const int shift = largest > UINT8_MAX ? 8 : 0;
  is_8_bit = (is_8_bit || shift == 0) && samples->bits <= 8;
  for (gsize i = 0; is_8_bit && i < n; i++)
    samples->palette[i] = (uint16_t) ((samples->palette[i] >> shift) * CODES_PER_BYTE_CODE);
  samples->packing.depth = is_8_bit ? ORPLE_DEPTH_8 : ORPLE_DEPTH_16;
  return TRUE;
}

static void
find_alpha (OrpleTiffSamples *samples, TIFF *tiff)
{
  uint16_t n_extra = 0;
  const uint16_t *kinds = NULL;
  TIFFGetFieldDefaulted (tiff, TIFFTAG_EXTRASAMPLES, &n_extra, &kinds);

  /* A lone extra sample of no stated kind is alpha in practice. */
  const int first = colour_samples (samples);
  samples->alpha_sample = samples->n_samples == first + 1 ? first : -1;
  for (int i = MIN (n_extra, samples->n_samples - first) - 1; i >= 0; i--) {
    if (kinds[i] == EXTRASAMPLE_ASSOCALPHA || kinds[i] == EXTRASAMPLE_UNASSALPHA) {
      samples->alpha_sample = first + i;
      samples->packing.premultiplied = kinds[i] == EXTRASAMPLE_ASSOCALPHA;
    }
  }
}

gboolean
orple_tiff_samples_init (OrpleTiffSamples *samples, TIFF *tiff, const OrpleReader *reader,
                         GError **error)
{
  uint16_t arrangement = 0;
  uint16_t compression = 0;
  *samples = (OrpleTiffSamples){ 0 };
  TIFFGetFieldDefaulted (tiff, TIFFTAG_BITSPERSAMPLE, &samples->bits);
  TIFFGetFieldDefaulted (tiff, TIFFTAG_SAMPLEFORMAT, &samples->format);
  TIFFGetFieldDefaulted (tiff, TIFFTAG_SAMPLESPERPIXEL, &samples->n_samples);
  TIFFGetFieldDefaulted (tiff, TIFFTAG_PLANARCONFIG, &arrangement);
  TIFFGetFieldDefaulted (tiff, TIFFTAG_COMPRESSION, &compression);
  if (!TIFFGetField (tiff, TIFFTAG_PHOTOMETRIC, &samples->photometric))
    samples->photometric = samples->n_samples >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK;
  if (samples->format == SAMPLEFORMAT_VOID)
    samples->format = SAMPLEFORMAT_UINT;
  samples->is_planar = arrangement == PLANARCONFIG_SEPARATE && samples->n_samples > 1;

  /* The JPEG codec is asked to give RGB. */
  if (samples->photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG
      && !samples->is_planar)
    samples->photometric = PHOTOMETRIC_RGB;

  uint16_t ink_set = 0;
  TIFFGetFieldDefaulted (tiff, TIFFTAG_INKSET, &ink_set);
  const gboolean is_cmyk = samples->photometric == PHOTOMETRIC_SEPARATED && ink_set == INKSET_CMYK;
  if (samples->photometric > PHOTOMETRIC_PALETTE && !is_cmyk)
    return orple_reader_fail_unsupported (reader, _ ("this colour model"), error);
  if (!is_readable (samples))
    return orple_reader_fail_unsupported (reader, _ ("this kind of sample"), error);
  if (!TIFFIsCODECConfigured (compression))
    return orple_reader_fail_unsupported (reader, _ ("this compression"), error);
  if (samples->n_samples < colour_samples (samples))
    return orple_reader_fail_damaged (reader, _ ("it has too few channels"), error);

  const gboolean is_code = samples->format == SAMPLEFORMAT_UINT && samples->bits <= 16;
  samples->packing.depth = !is_code             ? ORPLE_DEPTH_FLOAT
                           : samples->bits <= 8 ? ORPLE_DEPTH_8
                                                : ORPLE_DEPTH_16;
  if (samples->photometric == PHOTOMETRIC_PALETTE && !read_palette (samples, tiff))
    return orple_reader_fail_damaged (reader, _ ("its palette is missing"), error);

  find_alpha (samples, tiff);
  samples->packing.channels
    = (samples->palette != NULL ? 3 : colour_samples (samples)) + (samples->alpha_sample >= 0);
  return TRUE;
}

void
orple_tiff_samples_clear (OrpleTiffSamples *samples)
{
  g_clear_pointer (&samples->palette, g_free);
}

gboolean
orple_tiff_samples_are_plain (const OrpleTiffSamples *samples)
{
  const int format = samples->bits == 32 ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT;
  return !samples->is_planar && samples->palette == NULL
         && samples->photometric != PHOTOMETRIC_MINISWHITE && samples->format == format
         && samples->bits == (int) samples->packing.depth
         && samples->n_samples == samples->packing.channels;
}

int
orple_tiff_plane_count (const OrpleTiffSamples *samples)
{
  return samples->is_planar ? MAX (colour_samples (samples), samples->alpha_sample + 1) : 1;
}

/* Samples that are not whole bytes run from the top bit of each byte down. */
static uint32_t
read_bits (const guint8 *row, int64_t first, int count)
{
  uint32_t code = 0;
  for (int64_t bit = first; bit < first + count; bit++)
    code = code << 1 | (row[bit / 8] >> (7 - bit % 8) & 1U);
  return code;
}

/* libtiff has put whole samples in the machine's byte order. */
static double
read_sample (const OrpleTiffSamples *samples, const guint8 *row, int64_t i)
{
  const gboolean is_signed = samples->format == SAMPLEFORMAT_INT;
  const gboolean is_float = samples->format == SAMPLEFORMAT_IEEEFP;
  if (samples->bits == 8)
    return is_signed ? ((const int8_t *) row)[i] : row[i];
  if (samples->bits == 16 && is_float)
    return orple_from_half (((const uint16_t *) row)[i]);
  if (samples->bits == 16)
    return is_signed ? ((const int16_t *) row)[i] : ((const uint16_t *) row)[i];
  if (samples->bits == 32 && is_float)
    return ((const float *) row)[i];
  if (samples->bits == 32)
    return is_signed ? (double) ((const int32_t *) row)[i] : (double) ((const uint32_t *) row)[i];
  return samples->bits == 64 ? ((const double *) row)[i]
                             : read_bits (row, i * samples->bits, samples->bits);
}

static void
write_sample (OrpleDepth depth, guint8 *row, int64_t i, double value)
{
  if (depth == ORPLE_DEPTH_8)
    row[i] = (uint8_t) lrint (value * UINT8_MAX);
  else if (depth == ORPLE_DEPTH_16)
    ((uint16_t *) row)[i] = (uint16_t) lrint (value * UINT16_MAX);
  else
    ((float *) row)[i] = (float) value;
}

static void
convert_sample (const OrpleTiffSamples *samples, int sample, const guint8 *in, guint8 *out,
                int64_t n)
{
  const OrplePacking packing = samples->packing;
  const gboolean is_alpha = sample == samples->alpha_sample;
  const gboolean is_inverted = samples->photometric == PHOTOMETRIC_MINISWHITE && !is_alpha;
  const int channel = is_alpha ? packing.channels - 1 : sample;
  /* Unsigned samples span 0..1. Signed ones are heights or the like, and keep their units. */
  const double scale
    = samples->format == SAMPLEFORMAT_UINT ? 1 / (ldexp (1, samples->bits) - 1) : 1;

  for (int64_t x = 0; x < n; x++) {
    const double stored
      = read_sample (samples, in, samples->is_planar ? x : x * samples->n_samples + sample);
    if (samples->palette != NULL && !is_alpha) {
      for (int c = 0; c < 3; c++)
        write_sample (packing.depth, out, x * packing.channels + c,
                      samples->palette[3 * (int) stored + c] / (double) UINT16_MAX);
    } else {
      write_sample (packing.depth, out, x * packing.channels + channel,
                    is_inverted ? 1 - stored * scale : stored * scale);
    }
  }
}

void
orple_tiff_convert_row (const OrpleTiffSamples *samples, int plane, const guint8 *in, guint8 *out,
                        int64_t n)
{
  if (orple_tiff_samples_are_plain (samples)) {
    memcpy (out, in, n * orple_pixel_bytes (samples->packing));
    return;
  }
  for (int sample = 0; sample < samples->n_samples; sample++) {
    const gboolean is_used = sample < colour_samples (samples) || sample == samples->alpha_sample;
    if (is_used && (!samples->is_planar || sample == plane))
      convert_sample (samples, sample, in, out, n);
  }
}
