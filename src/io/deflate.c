#include "io/deflate.h"

#include <isa-l/igzip_lib.h>
#include <libdeflate.h>

#include "io/deflate-join.h"

enum { LEAD_BYTES = 16, LEAST_QUICK_BYTES = 1024, SPARE_BYTES = 1024 + ORPLE_REOPEN_SPARE_BYTES };

struct OrpleDeflater {
  guint8 *out;
  gsize room;
  struct libdeflate_compressor *compressors[ORPLE_EFFORT_THOROUGH + 1]; /* made when needed */
  struct isal_zstream stream;
  guint8 tables[ISAL_DEF_LVL2_DEFAULT];
};

OrpleDeflater *
orple_deflater_new (gsize longest)
{
  OrpleDeflater *deflater = g_new0 (OrpleDeflater, 1);
  deflater->room = libdeflate_zlib_compress_bound (NULL, longest) + SPARE_BYTES;
  deflater->out = g_malloc0 (deflater->room);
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

/* Returns the length, or 0 if the result does not fit. */
static gsize
use_isal (OrpleDeflater *deflater, const guint8 *bytes, gsize length, gboolean is_whole)
{
  struct isal_zstream *stream = &deflater->stream;
  isal_deflate_init (stream);
  stream->level = 2;
  stream->level_buf = deflater->tables;
  stream->level_buf_size = sizeof deflater->tables;
  stream->gzip_flag = is_whole ? IGZIP_ZLIB : IGZIP_DEFLATE;
  stream->next_in = (guint8 *) bytes;
  stream->next_out = deflater->out;
  stream->avail_out = (uint32_t) deflater->room;

  /* At the start of a stream, the main loop of ISA-L 2.30 hashes a register that it has not set, so
   * the output would vary with addresses. A few bytes that are flushed first take another path. */
  stream->avail_in = LEAD_BYTES;
  stream->flush = SYNC_FLUSH;
  if (isal_deflate (stream) != COMP_OK)
    return 0;

  stream->avail_in += (uint32_t) (length - LEAD_BYTES);
  stream->flush = is_whole ? NO_FLUSH : SYNC_FLUSH;
  stream->end_of_stream = (uint16_t) is_whole;
  return isal_deflate (stream) == COMP_OK && stream->avail_out > 0 ? stream->total_out : 0;
}

static gsize
use_libdeflate (OrpleDeflater *deflater, int level, const guint8 *bytes, gsize length,
                gboolean is_whole)
{
  if (deflater->compressors[level] == NULL)
    deflater->compressors[level] = libdeflate_alloc_compressor (level);
  struct libdeflate_compressor *compressor = deflater->compressors[level];
  if (compressor == NULL)
    g_error ("no memory for a compressor");

  if (is_whole)
    return libdeflate_zlib_compress (compressor, bytes, length, deflater->out, deflater->room);
  libdeflate_deflate_compress (compressor, bytes, length, deflater->out, deflater->room);
  return orple_deflate_reopen (deflater->out);
}

static OrpleDeflated
compress (OrpleDeflater *deflater, OrpleEffort effort, const guint8 *bytes, gsize length,
          gboolean is_whole)
{
  gsize used = 0;
  if (effort == ORPLE_EFFORT_QUICK && length >= LEAST_QUICK_BYTES)
    used = use_isal (deflater, bytes, length, is_whole);
  if (used == 0)
    used = use_libdeflate (deflater, MAX ((int) effort, 1), bytes, length, is_whole);
  return (OrpleDeflated){ deflater->out, used };
}

OrpleDeflated
orple_deflate_whole (OrpleDeflater *deflater, OrpleEffort effort, const guint8 *bytes, gsize length)
{
  return compress (deflater, effort, bytes, length, TRUE);
}

OrpleDeflated
orple_deflate_part (OrpleDeflater *deflater, OrpleEffort effort, const guint8 *bytes, gsize length)
{
  return compress (deflater, effort, bytes, length, FALSE);
}
