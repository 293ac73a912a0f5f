/* Operations that move pixels. */
#pragma once

#include "engine/raster.h"
#include "kernels/resample.h"

/* The part of the image at `rect`, which lies within it. One pixel is spread over any. */
const OrpleRaster *orple_cut (const OrpleRaster *image, OrpleRect rect);

/* The same pixels, computed once for all who read them, where they would be fused into each. */
const OrpleRaster *orple_keep (const OrpleRaster *image);

/* Reads each pixel of the result where `affine` says. Whole pixels are copied exactly wherever
 * they can be. Only a map that keeps the axes may scale, or use a filter that is not cubic. */
const OrpleRaster *orple_warp (const OrpleRaster *image, OrpleAffine affine, OrpleSize size,
                               OrpleFilter filter, OrpleBorder border);

/* Moves an image by any distance, with cubic interpolation, in one cheap step. A distance of 0 is
 * a step too, or what follows would count as standing still in that frame, and be kept. */
const OrpleRaster *orple_slide (const OrpleRaster *image, OrpleSpot distance, OrpleBorders borders);

/* The same map between the pixels of another level. */
OrpleAffine orple_affine_at_level (OrpleAffine affine, int level);

/* The map that sets upright an image stored at `size` with an EXIF orientation. */
OrpleAffine orple_affine_of_orientation (int orientation, OrpleSize size);
OrpleSize orple_size_upright (int orientation, OrpleSize size);
