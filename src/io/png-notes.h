/* The text chunks in which a PNG states its range of heights and its place on a map. */
#pragma once

#include <png.h>

#include "io/format.h"

/* Once the header's size and packing are set. */
void orple_png_read_notes (png_const_structp png, png_infop info, OrpleHeader *header);
/* Also marks the code for nodata as transparent. */
void orple_png_write_notes (png_structp png, png_infop info, const OrpleHeader *header);
