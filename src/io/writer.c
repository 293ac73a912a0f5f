#include "io/writer.h"

#include "base/error.h"
#include "base/i18n.h"
#include "io/exif.h"
#include "io/profile.h"

gboolean
orple_format_check_size (const OrpleFormat *format, const char *path, OrpleSize size,
                         GError **error)
{
  return MAX (size.width, size.height) <= format->longest_side
         || orple_fail (error, ORPLE_ERROR_LIMIT,
                        _ ("%s: a %s file holds at most %d pixels a side; write a TIFF or PNG"),
                        path, format->name, format->longest_side);
}

OrpleWriter *
orple_writer_new (const OrpleFormat *format, OrpleDraft *draft, const OrpleHeader *header,
                  OrpleWriteOptions options, GError **error)
{
  if (!orple_format_check_size (format, orple_draft_path (draft), header->size, error))
    return NULL;

  g_autoptr (OrpleWriter) writer = g_malloc0 (format->writer_size);
  *writer = (OrpleWriter){ format, draft, *header, options };
  writer->header.profile = orple_profile_for_channels (header->profile, header->packing.channels);
  writer->header.exif = orple_exif_for_output (header);
  return format->start (writer, error) ? g_steal_pointer (&writer) : NULL;
}

void
orple_writer_free (OrpleWriter *writer)
{
  if (writer->format->clear_writer != NULL)
    writer->format->clear_writer (writer);
  g_clear_pointer (&writer->header.profile, g_bytes_unref);
  g_clear_pointer (&writer->header.exif, g_bytes_unref);
  g_free (writer);
}

gboolean
orple_writer_write (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  const gboolean is_last = rows->rect.y + rows->rect.height == writer->header.size.height;
  return writer->format->write (writer, rows, error)
         && (!is_last || writer->format->finish == NULL || writer->format->finish (writer, error));
}

gboolean
orple_writer_fail (const OrpleWriter *writer, const GError *cause, const char *detail,
                   GError **error)
{
  if (cause == NULL)
    return orple_fail (error, ORPLE_ERROR_FILE, "%s: %s: %s", orple_draft_path (writer->draft),
                       _ ("cannot write"), detail);
  g_propagate_error (error, g_error_copy (cause));
  return FALSE;
}
