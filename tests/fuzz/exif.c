/* EXIF data is read, written for an output, and read again. */
#include "io/exif.h"

#include "fuzz/targets.h"

gboolean
fuzz_exif (const char *input, gsize length)
{
  OrpleHeader source = { .size = { 30, 20 }, .orientation = 1 };
  orple_exif_read_block (&source, (const guint8 *) input, length);
  g_assert_true (source.orientation >= 1 && source.orientation <= ORPLE_N_ORIENTATIONS);
  g_autoptr (GBytes) read = source.exif;
  g_autoptr (GBytes) written = orple_exif_for_output (&source);
  if (written == NULL)
    return FALSE;
  g_assert_cmpuint (g_bytes_get_size (written) + ORPLE_EXIF_MARK_BYTES, <=, G_MAXUINT16 - 2);

  OrpleHeader output = { .orientation = 1 };
  orple_exif_read_block (&output, g_bytes_get_data (written, NULL), g_bytes_get_size (written));
  g_assert_cmpint (output.orientation, ==, 1);
  g_clear_pointer (&output.exif, g_bytes_unref);

  for (gboolean is_big = FALSE; is_big <= TRUE; is_big++) {
    g_autoptr (GByteArray) tiff = g_byte_array_new ();
    g_array_unref (orple_exif_write_branches (written, tiff, is_big));
  }
  return TRUE;
}
