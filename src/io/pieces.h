/* Cuts the rows that a writer is given into pieces of one size, and compresses a few at a time on a
 * team of threads. The pieces, and so the file, do not depend on the number of threads or on how
 * the rows arrive. Use it from one thread at a time. */
#pragma once

#include "io/deflate.h"
#include "io/format.h"

typedef struct OrplePieces OrplePieces;

typedef struct {
  uint32_t index;  /* in reading order */
  OrpleRows rows;  /* cut off at the image's edge; row -1 is the one above, or zeros */
  guint8 *scratch; /* for the pixels of an uncut piece, and one more byte a row */
  OrpleDeflater *deflater;

  /* For `encode` to fill in. */
  OrpleDeflated deflated;
  uint32_t checksum;
} OrplePiece;

typedef struct {
  /* On any thread. */
  void (*encode) (const OrpleWriter *writer, OrplePiece *piece);
  /* On the calling thread, in order. */
  gboolean (*store) (OrpleWriter *writer, const OrplePiece *piece, GError **error);
} OrplePieceCoder;

OrplePieces *orple_pieces_new (OrpleWriter *writer, OrpleSize piece, OrplePieceCoder coder);
void orple_pieces_free (OrplePieces *pieces);

/* Takes the next whole rows. After the image's last, every piece has been stored. */
gboolean orple_pieces_write (OrplePieces *pieces, const OrpleRows *rows, GError **error);
