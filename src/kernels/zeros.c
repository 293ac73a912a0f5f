#include "kernels/zeros.h"

#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

gpointer
orple_zeros (gsize bytes)
{
  const gboolean is_large = bytes >= HUGE_PAGE;
  gpointer memory = g_aligned_alloc (1, MAX (bytes, 1), is_large ? HUGE_PAGE : CACHE_LINE);
  if (is_large)
    (void) madvise (memory, bytes, MADV_HUGEPAGE);
  return memset (memory, 0, bytes);
}
