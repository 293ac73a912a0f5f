#include "io/exif.h"

#include <libexif/exif-data.h>
#include <string.h>

int
orple_exif_orientation (const guint8 *block, gsize length)
{
  g_autoptr (GByteArray) marked = g_byte_array_new ();
  if (length < ORPLE_EXIF_MARK_BYTES || memcmp (block, ORPLE_EXIF_MARK, ORPLE_EXIF_MARK_BYTES) != 0)
    g_byte_array_append (marked, (const guint8 *) ORPLE_EXIF_MARK, ORPLE_EXIF_MARK_BYTES);
  g_byte_array_append (marked, block, (guint) length);

  ExifData *data = exif_data_new_from_data (marked->data, marked->len);
  if (data == NULL)
    return 1;

  const ExifEntry *entry = exif_content_get_entry (data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
  int orientation = 1;
  if (entry != NULL && entry->format == EXIF_FORMAT_SHORT && entry->size >= sizeof (ExifShort))
    orientation = exif_get_short (entry->data, exif_data_get_byte_order (data));
  exif_data_unref (data);
  return orientation >= 1 && orientation <= ORPLE_N_ORIENTATIONS ? orientation : 1;
}
