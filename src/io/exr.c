/* OpenEXR, through its C library, OpenEXRCore. */
#include "io/exr.h"

#include <string.h>

#include "base/limits.h"

static gboolean
recognise (const guint8 *start)
{
  return memcmp (start, "v/1\x01", 4) == 0;
}

const OrpleFormat orple_exr_format = {
  .name = "OpenEXR",
  .suffixes = (const char *const[]){ ".exr", NULL },
  .deepest = ORPLE_DEPTH_FLOAT,
  .has_alpha = TRUE,
  .is_linear = TRUE,
  .longest_side = ORPLE_MAX_SIDE,
  .recognise = recognise,
  .reader_size = sizeof (OrpleExrReader),
  .read_header = orple_exr_read_header,
  .read = orple_exr_read,
  .clear_reader = orple_exr_clear_reader,
  .writer_size = sizeof (OrpleExrWriter),
  .start = orple_exr_start,
  .write = orple_exr_write,
  .finish = orple_exr_finish,
  .clear_writer = orple_exr_clear_writer,
};
