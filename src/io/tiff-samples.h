/* The many ways a TIFF stores a pixel, and their conversion to the few that Orple works with. */
#pragma once

#include <tiffio.h>

#include "io/reader.h"

typedef struct {
  uint16_t bits, format, photometric;
  uint16_t n_samples; /* in a pixel, ignored extra ones included */
  gboolean is_planar;
  int alpha_sample;     /* or -1 */
  uint16_t *palette;    /* RGB triples, owned */
  OrplePacking packing; /* CMYK stays so, in 4 channels or 5 with alpha */
} OrpleTiffSamples;

/* Clear `samples` whatever the outcome. */
gboolean orple_tiff_samples_init (OrpleTiffSamples *samples, TIFF *tiff, const OrpleReader *reader,
                                  GError **error);
void orple_tiff_samples_clear (OrpleTiffSamples *samples);

/* Whether a decoded row already is in the packing. */
gboolean orple_tiff_samples_are_plain (const OrpleTiffSamples *samples);
int orple_tiff_plane_count (const OrpleTiffSamples *samples);

/* Converts what one plane holds of the first `n` pixels of a row. */
void orple_tiff_convert_row (const OrpleTiffSamples *samples, int plane, const guint8 *in,
                             guint8 *out, int64_t n);
