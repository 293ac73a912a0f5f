#include "io/reader.h"

#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/i18n.h"
#include "io/geotiff.h"

static const OrpleFormat *
recognise (const OrpleFile *file, int fd, GError **error)
{
  const char *path = file->path;
  guint8 start[ORPLE_MAGIC_BYTES] = { 0 };
  const ssize_t n = pread (fd, start, sizeof start, 0);
  const OrpleFormat *format = orple_format_of_content (start);
  if (format == &orple_tiff_format && orple_geotiff_is_for_gdal (file, fd))
    return &orple_geotiff_grid_format;
  if (format != NULL)
    return format;
  /* These have no mark of their own. */
  format = orple_format_of_suffix (path);
  if (format != NULL && format->recognise == NULL && n > 0)
    return format;

  g_autofree char *list = orple_format_list ();
  if (n < 0)
    orple_fail_errno (error, path, _ ("cannot read"));
  else if (n == 0)
    orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: the file is empty"), path);
  else
    orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: not an image in a format that Orple reads (%s)"),
                path, list);
  return NULL;
}

gboolean
orple_reader_recognises (const char *path)
{
  g_auto (OrpleFile) file = { 0 };
  const int fd = orple_file_init (&file, path, NULL);
  const gboolean is_known = fd >= 0 && recognise (&file, fd, NULL) != NULL;
  if (fd >= 0)
    close (fd);
  return is_known;
}

OrpleReader *
orple_reader_new (const char *path, GError **error)
{
  OrpleFile file;
  const int fd = orple_file_init (&file, path, error);
  const OrpleFormat *format = fd >= 0 ? recognise (&file, fd, error) : NULL;
  OrpleReader *reader = NULL;

  if (format != NULL) {
    reader = g_malloc0 (format->reader_size);
    *reader = (OrpleReader){ .format = format, .file = file, .header.orientation = 1 };
    if (!format->read_header (reader, fd, error))
      g_clear_pointer (&reader, orple_reader_free);
  } else {
    orple_file_clear (&file);
  }

  if (fd >= 0)
    close (fd);
  return reader;
}

void
orple_reader_free (OrpleReader *reader)
{
  reader->format->clear_reader (reader);
  g_clear_pointer (&reader->header.profile, g_bytes_unref);
  g_clear_pointer (&reader->header.exif, g_bytes_unref);
  orple_file_clear (&reader->file);
  g_free (reader);
}

gboolean
orple_reader_read (OrpleReader *reader, const OrpleRows *rows, GError **error)
{
  return reader->format->read (reader, rows, error);
}

gboolean
orple_reader_fail_damaged (const OrpleReader *reader, const char *detail, GError **error)
{
  return orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: the %s file is damaged: %s"),
                     reader->file.path, reader->format->name, detail);
}

gboolean
orple_reader_fail_truncated (const OrpleReader *reader, GError **error)
{
  return orple_fail (error, ORPLE_ERROR_FILE,
                     _ ("%s: the %s file is truncated: it ends before the image does"),
                     reader->file.path, reader->format->name);
}

gboolean
orple_reader_fail_unsupported (const OrpleReader *reader, const char *what, GError **error)
{
  return orple_fail (error, ORPLE_ERROR_FILE,
                     _ ("%s: Orple does not read %s files with %s; save it again as plain RGB or "
                        "grey, with 8 or 16 bits"),
                     reader->file.path, reader->format->name, what);
}

gboolean
orple_reader_set_size (OrpleReader *reader, int64_t width, int64_t height, GError **error)
{
  reader->header.size = (OrpleSize){ width, height };
  if (orple_check_size (width, height, error))
    return TRUE;
  g_prefix_error (error, "%s: ", reader->file.path);
  return FALSE;
}
