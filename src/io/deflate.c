#define ZLIB_CONST

#include "io/deflate.h"

#include <isa-l/igzip_lib.h>
#include <libdeflate.h>
#include <string.h>
#include <zlib.h>

/* The bits of z_stream.data_type. */
enum { UNUSED_BITS = 63, IN_LAST_BLOCK = 64, BETWEEN_BLOCKS = 128 };

enum { SPARE_BYTES = 1024, BLOCK_HEADER_BITS = 3 };

/* A prime, so that the samples do not keep to some columns. */
enum { SAMPLE_BYTES = 8192, SAMPLE_SPACING = 40009 };

struct OrpleDeflater {
  guint8 *out;
  gsize room;
  struct libdeflate_compressor *compressors[ORPLE_EFFORT_THOROUGH + 1]; /* made when needed */
  struct isal_zstream stream;
  struct isal_huff_histogram histogram;
  struct isal_hufftables codes;
};

OrpleDeflater *
orple_deflater_new (gsize longest)
{
  OrpleDeflater *deflater = g_new0 (OrpleDeflater, 1);
  deflater->room = libdeflate_zlib_compress_bound (NULL, longest) + SPARE_BYTES;
  deflater->out = g_malloc (deflater->room);
  return deflater;
}

void
orple_deflater_free (OrpleDeflater *deflater)
{
  for (gsize i = 0; i < G_N_ELEMENTS (deflater->compressors); i++)
    libdeflate_free_compressor (deflater->compressors[i]);
  g_free (deflater->out);
  g_free (deflater);
}

/* Level 0, with codes fitted to samples. The higher levels of ISA-L 2.30 do no better on
 * photographs, and their output varies with the address of the stream. */
static OrpleDeflated
deflate_quickly (OrpleDeflater *deflater, const guint8 *bytes, gsize length, gboolean is_whole)
{
  struct isal_zstream *stream = &deflater->stream;
  memset (&deflater->histogram, 0, sizeof deflater->histogram);
  for (gsize i = 0; i < length; i += SAMPLE_SPACING)
    isal_update_histogram ((guint8 *) bytes + i, (int) MIN (length - i, SAMPLE_BYTES),
                           &deflater->histogram);
  isal_create_hufftables (&deflater->codes, &deflater->histogram);

  isal_deflate_stateless_init (stream);
  stream->hufftables = &deflater->codes;
  stream->gzip_flag = is_whole ? IGZIP_ZLIB : IGZIP_DEFLATE;
  stream->flush = is_whole ? NO_FLUSH : FULL_FLUSH;
  stream->end_of_stream = (uint16_t) is_whole;
  stream->next_in = (guint8 *) bytes;
  stream->avail_in = (uint32_t) length;
  stream->next_out = deflater->out;
  stream->avail_out = (uint32_t) deflater->room;
  if (isal_deflate_stateless (stream) != COMP_OK)
    g_error ("no room to deflate %zu bytes", length);
  return (OrpleDeflated){ deflater->out, stream->total_out };
}

static struct libdeflate_compressor *
compressor_for (OrpleDeflater *deflater, OrpleEffort effort)
{
  if (deflater->compressors[effort] == NULL)
    deflater->compressors[effort] = libdeflate_alloc_compressor ((int) effort);
  if (deflater->compressors[effort] == NULL)
    g_error ("no memory for a compressor");
  return deflater->compressors[effort];
}

OrpleDeflated
orple_deflate_whole (OrpleDeflater *deflater, OrpleEffort effort, const guint8 *bytes, gsize length)
{
  if (effort == ORPLE_EFFORT_QUICK)
    return deflate_quickly (deflater, bytes, length, TRUE);
  return (OrpleDeflated){ deflater->out,
                          libdeflate_zlib_compress (compressor_for (deflater, effort), bytes,
                                                    length, deflater->out, deflater->room) };
}

typedef struct {
  gsize start, end; /* in bits */
} Block;

/* Blocks do not state their length, so this takes inflating them. */
static Block
find_last_block (const guint8 *blocks, gsize length)
{
  guint8 discarded[1 << 16];
  z_stream stream = { .next_in = blocks, .avail_in = (uInt) length };
  Block block = { 0, 0 };
  int status = inflateInit2 (&stream, -MAX_WBITS);
  for (gboolean is_found = FALSE; !is_found;) {
    stream.next_out = discarded;
    stream.avail_out = sizeof discarded;
    if (status != Z_OK || (status = inflate (&stream, Z_BLOCK)) != Z_OK)
      g_error ("cannot inflate what was just deflated: %s", zError (status));
    if ((stream.data_type & BETWEEN_BLOCKS) != 0) {
      block = (Block){ block.end, stream.total_in * 8 - (stream.data_type & UNUSED_BITS) };
      is_found = (stream.data_type & IN_LAST_BLOCK) != 0;
    }
  }
  inflateEnd (&stream);
  return block;
}

/* libdeflate always ends its stream. This clears the bit that marks the last block, and gets to the
 * end of a byte with an empty stored block (RFC 1951, 3.2.3 and 3.2.4). Returns the new length. */
static gsize
reopen (guint8 *blocks, gsize length)
{
  static const guint8 empty[] = { 0, 0, 0xff, 0xff };
  const Block last = find_last_block (blocks, length);
  const gsize padded = (last.end + BLOCK_HEADER_BITS + 7) / 8;
  blocks[last.start / 8] &= (guint8) ~(1U << last.start % 8);
  blocks[last.end / 8] &= (guint8) ((1U << last.end % 8) - 1);
  blocks[last.end / 8 + 1] = 0;
  memcpy (blocks + padded, empty, sizeof empty);
  return padded + sizeof empty;
}

OrpleDeflated
orple_deflate_part (OrpleDeflater *deflater, OrpleEffort effort, const guint8 *bytes, gsize length)
{
  if (effort == ORPLE_EFFORT_QUICK)
    return deflate_quickly (deflater, bytes, length, FALSE);
  const gsize closed = libdeflate_deflate_compress (compressor_for (deflater, effort), bytes,
                                                    length, deflater->out, deflater->room);
  return (OrpleDeflated){ deflater->out, reopen (deflater->out, closed) };
}
