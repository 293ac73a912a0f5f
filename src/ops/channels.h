/* Operations that take channels apart and put them together. */
#pragma once

#include "engine/raster.h"

/* One plane of a raster. */
typedef struct {
  const OrpleRaster *raster;
  int plane;
} OrpleChannel;

/* An image of these planes. */
const OrpleRaster *orple_assemble (const OrpleChannel *channels, int n_channels);

const OrpleRaster *orple_first_channels (const OrpleRaster *image, int n_channels);

/* Adds channels: grey becomes RGB, and a missing alpha is `alpha` everywhere. */
const OrpleRaster *orple_widen (const OrpleRaster *image, int channels, double alpha);
/* The channels that can hold both. */
int orple_channels_of_both (int a, int b);

/* Grey. 1x1 and white for an opaque image. */
const OrpleRaster *orple_alpha (const OrpleRaster *image);
/* The colours alone, as they would be if the image were opaque. */
const OrpleRaster *orple_straighten (const OrpleRaster *image);
/* Premultiplies an opaque image by a grey one, which becomes its alpha. */
const OrpleRaster *orple_with_alpha (const OrpleRaster *opaque, const OrpleRaster *alpha);
/* Gives `opaque` the alpha of `image`, if that has any. */
const OrpleRaster *orple_with_alpha_of (const OrpleRaster *opaque, const OrpleRaster *image);

/* Grey, with the image's alpha. */
const OrpleRaster *orple_brightness_of (const OrpleRaster *image);
/* Grey alone, as an image is read as a mask: transparency counts as black. */
const OrpleRaster *orple_mask_of (const OrpleRaster *image);
