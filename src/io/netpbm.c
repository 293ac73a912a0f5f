/* PGM, PPM, and PAM where there is alpha. Each frame says its own size and is followed by the next,
 * so these suit a pipe. They are only written. */
#include <string.h>

#include "base/limits.h"
#include "io/format.h"

/* ffmpeg recognises PAM only if a comment comes first. */
static gboolean
start (OrpleWriter *writer, GError **error)
{
  const OrpleHeader *header = &writer->header;
  const int channels = header->packing.channels;
  const int width = (int) header->size.width;
  const int height = (int) header->size.height;
  const int white = (1 << header->packing.depth) - 1;
  g_autofree char *text
    = channels % 2 == 1
        ? g_strdup_printf ("P%d\n%d %d\n%d\n", channels == 1 ? 5 : 6, width, height, white)
        : g_strdup_printf (
          "P7\n# Orple\nWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL %d\nTUPLTYPE %s_ALPHA\nENDHDR\n",
          width, height, channels, white, channels == 2 ? "GRAYSCALE" : "RGB");
  return orple_draft_append (writer->draft, (const guint8 *) text, strlen (text), error);
}

static gboolean
write_rows (OrpleWriter *writer, const OrpleRows *rows, GError **error)
{
  const OrplePacking packing = writer->header.packing;
  const ptrdiff_t n = rows->rect.width * packing.channels;
  const ptrdiff_t length = n * packing.depth / CHAR_BIT;
  for (int64_t y = 0; packing.depth == ORPLE_DEPTH_16 && y < rows->rect.height; y++) {
    guint16 *samples = (guint16 *) orple_rows_at (rows, y);
    for (ptrdiff_t i = 0; i < n; i++)
      samples[i] = GUINT16_TO_BE (samples[i]);
  }

  const int64_t at_once = rows->stride == length ? rows->rect.height : 1;
  for (int64_t y = 0; y < rows->rect.height; y += at_once) {
    if (!orple_draft_append (writer->draft, orple_rows_at (rows, y), (gsize) (length * at_once),
                             error))
      return FALSE;
  }
  return TRUE;
}

const OrpleFormat orple_netpbm_format = {
  .name = "PPM",
  .deepest = ORPLE_DEPTH_16,
  .has_alpha = TRUE,
  .is_srgb = TRUE,
  .longest_side = ORPLE_MAX_SIDE,
  .writer_size = sizeof (OrpleWriter),
  .start = start,
  .write = write_rows,
};
