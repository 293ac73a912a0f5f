#include "base/limits.h"
#include "io/png-format.h"

enum { SIGNATURE_BYTES = 8 };

void
orple_png_on_error (png_structp png, png_const_charp message)
{
  g_strlcpy (png_get_error_ptr (png), message, ORPLE_PNG_MESSAGE_BYTES);
  png_longjmp (png, 1);
}

/* Warnings are about chunks that are skipped; the pixels are sound. */
void
orple_png_on_warning (png_structp png, png_const_charp message)
{
}

static gboolean
recognise (const guint8 *start)
{
  return png_sig_cmp (start, 0, SIGNATURE_BYTES) == 0;
}

const OrpleFormat orple_png_format = {
  .name = "PNG",
  .suffixes = (const char *const[]){ ".png", NULL },
  .deepest = ORPLE_DEPTH_16,
  .has_alpha = TRUE,
  .longest_side = ORPLE_MAX_SIDE,
  .recognise = recognise,
  .reader_size = sizeof (OrplePngReader),
  .read_header = orple_png_read_header,
  .read = orple_png_read,
  .clear_reader = orple_png_clear_reader,
  .writer_size = sizeof (OrplePngWriter),
  .start = orple_png_start,
  .write = orple_png_write,
  .finish = orple_png_finish,
  .clear_writer = orple_png_clear_writer,
};
