/* Blocks do not state their length, so their codes have to be read (RFC 1951, 3.2). Since nothing
 * is written out, that is many times as fast as inflating them. */
#include "io/deflate-join.h"

#include <string.h>

enum { STORED, FIXED, DYNAMIC };
enum { END_OF_BLOCK = 256, N_LITERALS = 288, N_DISTANCES = 32, LONGEST_CODE = 15 };

typedef struct {
  const guint8 *bytes;
  gsize at; /* in bits */
} Bits;

/* Indexed by the next `width` bits. An entry is a symbol times 16, plus the length of its code. */
typedef struct {
  int width;
  guint16 entries[1 << LONGEST_CODE];
} Code;

static guint
peek (const Bits *bits, int n)
{
  guint32 word = 0;
  memcpy (&word, bits->bytes + bits->at / 8, sizeof word);
  return (GUINT32_FROM_LE (word) >> bits->at % 8) & ((1U << n) - 1);
}

static int
take (Bits *bits, int n)
{
  const guint value = peek (bits, n);
  bits->at += n;
  return (int) value;
}

static int
take_symbol (Bits *bits, const Code *code)
{
  const int entry = code->entries[peek (bits, code->width)];
  bits->at += entry % 16;
  return entry / 16;
}

/* Codes count up by length and then by symbol, and are sent highest bit first. */
static void
fill_code (Code *code, const guint8 *lengths, int n)
{
  code->width = 0;
  for (int i = 0; i < n; i++)
    code->width = MAX (code->width, lengths[i]);
  code->entries[0] = 0;

  guint next = 0;
  for (int length = 1; length <= code->width; length++, next *= 2) {
    for (int symbol = 0; symbol < n; symbol++) {
      if (lengths[symbol] != length)
        continue;
      guint reversed = 0;
      for (int bit = 0; bit < length; bit++)
        reversed = reversed * 2 + (next >> bit & 1);
      for (guint i = reversed; i < 1U << code->width; i += 1U << length)
        code->entries[i] = (guint16) (symbol * 16 + length);
      next++;
    }
  }
}

static void
fill_fixed_codes (Code *literals, Code *distances)
{
  guint8 lengths[N_LITERALS];
  for (int i = 0; i < N_LITERALS; i++)
    lengths[i] = i < 144 || i >= 280 ? 8 : i < 256 ? 9 : 7;
  fill_code (literals, lengths, N_LITERALS);
  memset (lengths, 5, N_DISTANCES);
  fill_code (distances, lengths, N_DISTANCES);
}

static void
read_codes (Bits *bits, Code *literals, Code *distances)
{
  static const int order[] = { 16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15 };
  const int n_literals = 257 + take (bits, 5);
  const int n_distances = 1 + take (bits, 5);
  const int n_ordered = 4 + take (bits, 4);

  /* The lengths have a code of their own. */
  guint8 lengths[N_LITERALS + N_DISTANCES] = { 0 };
  for (int i = 0; i < n_ordered; i++)
    lengths[order[i]] = (guint8) take (bits, 3);
  fill_code (literals, lengths, G_N_ELEMENTS (order));

  for (int i = 0, length = 0; i < n_literals + n_distances;) {
    const int symbol = take_symbol (bits, literals);
    const int n = symbol < 16   ? 1
                  : symbol < 18 ? 3 + take (bits, symbol - 14)
                                : 11 + take (bits, 7);
    length = symbol < 16 ? symbol : symbol == 16 ? length : 0;
    memset (lengths + i, length, n);
    i += n;
  }
  fill_code (literals, lengths, n_literals);
  fill_code (distances, lengths + n_literals, n_distances);
}

/* From after its first bit. */
static void
skip_block (Bits *bits, Code *literals, Code *distances)
{
  const int kind = take (bits, 2);
  if (kind == STORED) {
    bits->at = (bits->at + 7) / 8 * 8;
    bits->at += 32 + 8 * (gsize) peek (bits, 16);
    return;
  }

  if (kind == FIXED)
    fill_fixed_codes (literals, distances);
  else
    read_codes (bits, literals, distances);
  for (int symbol = 0; (symbol = take_symbol (bits, literals)) != END_OF_BLOCK;) {
    if (symbol < END_OF_BLOCK)
      continue;
    /* A length and a distance, each with its extra bits. */
    bits->at += symbol < 265 || symbol == 285 ? 0 : (symbol - 261) / 4;
    const int distance = take_symbol (bits, distances);
    bits->at += MAX (distance / 2 - 1, 0);
  }
}

gsize
orple_deflate_reopen (guint8 *stream)
{
  static const guint8 no_length[] = { 0, 0, 0xff, 0xff };
  g_autofree Code *codes = g_new (Code, 2);
  Bits bits = { stream, 0 };
  gsize mark = 0;
  for (gboolean is_last = FALSE; !is_last;) {
    mark = bits.at;
    is_last = take (&bits, 1);
    skip_block (&bits, &codes[0], &codes[1]);
  }
  stream[mark / 8] &= (guint8) ~(1U << mark % 8);

  /* A stored block starts with three zeros, and goes on at the next byte. */
  const gsize padded = (bits.at + 3 + 7) / 8;
  stream[bits.at / 8] &= (guint8) ((1U << bits.at % 8) - 1);
  stream[bits.at / 8 + 1] = 0;
  memcpy (stream + padded, no_length, sizeof no_length);
  return padded + sizeof no_length;
}
