/* Connects libtiff to our files and our errors. */
#include "io/tiff.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/fd.h"
#include "base/limits.h"

enum { LARGEST_ALLOCATION = 1 << 30 };

static tmsize_t
pull (thandle_t data, void *bytes, tmsize_t length)
{
  OrpleTiff *handle = data;
  const tmsize_t available
    = handle->position < 0 ? 0 : CLAMP (handle->size - handle->position, 0, length);
  handle->is_truncated |= available < length;
  if (handle->draft != NULL || !orple_read_at (handle->fd, bytes, available, handle->position))
    return -1;
  handle->position += available;
  return available;
}

static tmsize_t
push (thandle_t data, void *bytes, tmsize_t length)
{
  OrpleTiff *handle = data;
  if (handle->draft == NULL || handle->cause != NULL
      || !orple_draft_write (handle->draft, bytes, length, handle->position, &handle->cause))
    return -1;
  handle->position += length;
  handle->size = orple_draft_size (handle->draft);
  return length;
}

static toff_t
seek (thandle_t data, toff_t offset, int whence)
{
  OrpleTiff *handle = data;
  const toff_t base = whence == SEEK_CUR ? handle->position : whence == SEEK_END ? handle->size : 0;
  handle->position = (int64_t) (base + offset);
  return handle->position;
}

static toff_t
measure (thandle_t data)
{
  return ((const OrpleTiff *) data)->size;
}

static int
leave_open (thandle_t data)
{
  return 0;
}

G_GNUC_PRINTF (4, 0)
static int
on_error (TIFF *tiff, void *data, const char *module, const char *format, va_list arguments)
{
  OrpleTiff *handle = data;
  if (*handle->message == '\0')
    g_vsnprintf (handle->message, sizeof handle->message, format, arguments);
  return 1;
}

/* Warnings are about odd tags, which cameras write all the time. */
static int
on_warning (TIFF *tiff, void *data, const char *module, const char *format, va_list arguments)
{
  return 1;
}

gboolean
orple_tiff_open (OrpleTiff *handle, const char *mode)
{
  TIFFOpenOptions *options = TIFFOpenOptionsAlloc ();
  TIFFOpenOptionsSetMaxSingleMemAlloc (options, LARGEST_ALLOCATION);
  TIFFOpenOptionsSetErrorHandlerExtR (options, on_error, handle);
  TIFFOpenOptionsSetWarningHandlerExtR (options, on_warning, handle);
  handle->tiff = TIFFClientOpenExt ("TIFF", mode, handle, pull, push, seek, leave_open, measure,
                                    NULL, NULL, options);
  TIFFOpenOptionsFree (options);
  return handle->tiff != NULL;
}

void
orple_tiff_close (OrpleTiff *handle)
{
  /* Without the draft, closing cannot write to a file that is finished or thrown away. */
  handle->draft = NULL;
  g_clear_pointer (&handle->tiff, TIFFClose);
  g_clear_error (&handle->cause);
}

static gboolean
recognise (const guint8 *start)
{
  static const char magics[][4] = { "II*\0", "MM\0*", "II+\0", "MM\0+" };
  for (gsize i = 0; i < G_N_ELEMENTS (magics); i++) {
    if (memcmp (start, magics[i], sizeof magics[i]) == 0)
      return TRUE;
  }
  return FALSE;
}

const OrpleFormat orple_tiff_format = {
  .name = "TIFF",
  .suffixes = (const char *const[]){ ".tif", ".tiff", NULL },
  .deepest = ORPLE_DEPTH_FLOAT,
  .has_alpha = TRUE,
  .longest_side = ORPLE_MAX_SIDE,
  .recognise = recognise,
  .reader_size = sizeof (OrpleTiffReader),
  .read_header = orple_tiff_read_header,
  .read = orple_tiff_read,
  .clear_reader = orple_tiff_clear_reader,
  .writer_size = sizeof (OrpleTiffWriter),
  .start = orple_tiff_start,
  .write = orple_tiff_write,
  .finish = orple_tiff_finish,
  .clear_writer = orple_tiff_clear_writer,
};
