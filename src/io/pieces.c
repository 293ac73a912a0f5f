#include "io/pieces.h"

#include <string.h>

#include "kernels/team.h"

/* Each piece in hand takes about three times its size. */
enum { PIECES_A_THREAD = 2, MOST_IN_HAND = 64, MOST_BYTES_IN_HAND = 32 << 20 };

struct OrplePieces {
  OrpleChore chore;
  OrpleWriter *writer;
  OrplePieceCoder coder;
  OrpleTeam *team;
  OrpleSize size;   /* of a piece */
  int64_t n_across; /* pieces */
  int64_t n_stored;
  OrplePiece *hand;
  int n_in_hand;

  /* The rows of enough pieces to fill the hand, and before them the row above. */
  guint8 *memory;
  OrpleRows band;
};

static int64_t
count_pieces (int64_t length, int64_t piece)
{
  return (length + piece - 1) / piece;
}

static void
encode_part (const OrpleChore *chore, int part)
{
  const OrplePieces *pieces = (const OrplePieces *) chore;
  pieces->coder.encode (pieces->writer, &pieces->hand[part]);
}

OrplePieces *
orple_pieces_new (OrpleWriter *writer, OrpleSize piece, OrplePieceCoder coder)
{
  const OrpleSize image = writer->header.size;
  const int64_t pixel_bytes = orple_pixel_bytes (writer->header.packing);
  const int64_t piece_bytes = (piece.width * pixel_bytes + 1) * piece.height;
  const int64_t n_across = count_pieces (image.width, piece.width);
  const int64_t n_all = n_across * count_pieces (image.height, piece.height);
  const int threads = MAX (writer->options.threads, 1);
  const int64_t n_fitting = CLAMP (MOST_BYTES_IN_HAND / piece_bytes, 1, MOST_IN_HAND);
  /* Small pieces, such as tiles, are taken by the megabyte. */
  const int64_t n_wanted = threads * MAX (PIECES_A_THREAD, (1 << 20) / piece_bytes);
  const int n = (int) MIN (MIN (n_wanted, n_fitting), n_all);
  const int64_t band_rows = MIN (count_pieces (n, n_across) * piece.height, image.height);
  const int64_t stride = image.width * pixel_bytes;

  OrplePieces *pieces = g_new (OrplePieces, 1);
  guint8 *memory = g_malloc0_n (band_rows + 1, stride);
  *pieces = (OrplePieces){
    .chore = { encode_part },
    .writer = writer,
    .coder = coder,
    .team = orple_team_new (MIN (threads, n)),
    .size = piece,
    .n_across = n_across,
    .hand = g_new0 (OrplePiece, n),
    .n_in_hand = n,
    .memory = memory,
    .band = { { 0, 0, image.width, band_rows }, memory + stride, stride },
  };
  for (int i = 0; i < n; i++) {
    pieces->hand[i].scratch = g_malloc (piece_bytes);
    pieces->hand[i].deflater = orple_deflater_new (piece_bytes);
  }
  return pieces;
}

void
orple_pieces_free (OrplePieces *pieces)
{
  orple_team_free (pieces->team);
  for (int i = 0; i < pieces->n_in_hand; i++) {
    g_free (pieces->hand[i].scratch);
    orple_deflater_free (pieces->hand[i].deflater);
  }
  g_free (pieces->hand);
  g_free (pieces->memory);
  g_free (pieces);
}

static void
cut (const OrplePieces *pieces, int64_t index, OrplePiece *piece)
{
  const OrpleRows *band = &pieces->band;
  const OrpleSize size = pieces->size;
  const OrpleRect rect = orple_rect_intersect (
    band->rect, (OrpleRect){ index % pieces->n_across * size.width,
                             index / pieces->n_across * size.height, size.width, size.height });
  const int64_t left = rect.x * orple_pixel_bytes (pieces->writer->header.packing);
  piece->index = (uint32_t) index;
  piece->rows
    = (OrpleRows){ rect, orple_rows_at (band, rect.y - band->rect.y) + left, band->stride };
}

/* Then moves the band down. */
static gboolean
write_band (OrplePieces *pieces, GError **error)
{
  OrpleRows *band = &pieces->band;
  const int64_t bottom = band->rect.y + band->rect.height;
  const int64_t end = count_pieces (bottom, pieces->size.height) * pieces->n_across;
  while (pieces->n_stored < end) {
    const int n = (int) MIN (pieces->n_in_hand, end - pieces->n_stored);
    for (int i = 0; i < n; i++)
      cut (pieces, pieces->n_stored + i, &pieces->hand[i]);
    orple_team_run (pieces->team, &pieces->chore, n);
    for (int i = 0; i < n; i++, pieces->n_stored++) {
      if (!pieces->coder.store (pieces->writer, &pieces->hand[i], error))
        return FALSE;
    }
  }

  memcpy (orple_rows_at (band, -1), orple_rows_at (band, band->rect.height - 1), band->stride);
  band->rect.y = bottom;
  band->rect.height = MIN (band->rect.height, pieces->writer->header.size.height - bottom);
  return TRUE;
}

gboolean
orple_pieces_write (OrplePieces *pieces, const OrpleRows *rows, GError **error)
{
  const OrpleRows *band = &pieces->band;
  for (int64_t i = 0; i < rows->rect.height; i++) {
    const int64_t y = rows->rect.y + i - band->rect.y;
    memcpy (orple_rows_at (band, y), orple_rows_at (rows, i), band->stride);
    if (y + 1 == band->rect.height && !write_band (pieces, error))
      return FALSE;
  }
  return TRUE;
}
