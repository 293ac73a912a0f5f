/* Deflates the strips or tiles of a TIFF on many threads, where libtiff would use one. */
#include <string.h>

#include "io/tiff.h"
#include "kernels/predict.h"

/* What the quick way shrinks this much has repeats that are worth a longer search. */
enum { SPARSE_RATIO = 4 };

static void
predict (OrplePacking packing, const guint8 *row, guint8 *out, int64_t width)
{
  const int64_t n = width * packing.channels;
  if (packing.depth == ORPLE_DEPTH_8)
    orple_predict_left_8 (row, out, n, packing.channels);
  else if (packing.depth == ORPLE_DEPTH_16)
    orple_predict_left_16 ((const uint16_t *) row, (uint16_t *) out, n, packing.channels);
  else
    orple_predict_floats ((const uint32_t *) row, out, n, packing.channels);
}

static void
encode (const OrpleWriter *writer, OrplePiece *piece)
{
  const OrpleSize block = ((const OrpleTiffWriter *) writer)->block;
  const OrplePacking packing = writer->header.packing;
  const OrpleRect rect = piece->rows.rect;
  const gsize row_bytes = block.width * orple_pixel_bytes (packing);
  /* Tiles are filled up with zeros, but the last strip is short. */
  const gsize length = row_bytes * (writer->options.is_tiled ? block.height : rect.height);
  g_autofree guint8 *padded = rect.width < block.width ? g_malloc0 (row_bytes) : NULL;

  for (int64_t y = 0; y < rect.height; y++) {
    const guint8 *row = orple_rows_at (&piece->rows, y);
    if (padded != NULL)
      row = memcpy (padded, row, rect.width * orple_pixel_bytes (packing));
    predict (packing, row, piece->scratch + y * row_bytes, block.width);
  }
  memset (piece->scratch + rect.height * row_bytes, 0, length - rect.height * row_bytes);

  piece->deflated
    = orple_deflate_whole (piece->deflater, ORPLE_EFFORT_QUICK, piece->scratch, length);
  if (piece->deflated.length * SPARSE_RATIO < length)
    piece->deflated
      = orple_deflate_whole (piece->deflater, ORPLE_EFFORT_MEDIUM, piece->scratch, length);
}

static gboolean
store (OrpleWriter *writer, const OrplePiece *piece, GError **error)
{
  const OrpleTiff *handle = &((OrpleTiffWriter *) writer)->handle;
  return (writer->options.is_tiled ? TIFFWriteRawTile : TIFFWriteRawStrip) (
           handle->tiff, piece->index, (void *) piece->deflated.bytes,
           (tmsize_t) piece->deflated.length)
           >= 0
         || orple_writer_fail (writer, handle->cause, handle->message, error);
}

const OrplePieceCoder orple_tiff_deflate_coder = { encode, store };
