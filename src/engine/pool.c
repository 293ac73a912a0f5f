#include "engine/pool.h"

#include <sanitizer/asan_interface.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { ARENA_BYTES = 2 << 20, PAGE_BYTES = 4096 };

/* Maps twice the size and trims it, since only an aligned arena can be one huge page. */
static guint8 *
map_arena (void)
{
  guint8 *mapped = mmap (NULL, 2 * (gsize) ARENA_BYTES, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED)
    return NULL;

  const gsize before = -(uintptr_t) mapped % ARENA_BYTES;
  if (before > 0)
    munmap (mapped, before);
  munmap (mapped + before + ARENA_BYTES, ARENA_BYTES - before);
  (void) madvise (mapped + before, ARENA_BYTES, MADV_HUGEPAGE);
  return mapped + before;
}

static void
unmap_arena (guint8 *arena)
{
  ASAN_UNPOISON_MEMORY_REGION (arena, ARENA_BYTES);
  munmap (arena, ARENA_BYTES);
}

void
orple_pool_init (OrplePool *pool, gsize plane_bytes)
{
  const gboolean fits = plane_bytes % PAGE_BYTES == 0 && plane_bytes <= ARENA_BYTES;
  *pool = (OrplePool){
    .plane_bytes = fits ? plane_bytes : 0,
    .arenas = g_ptr_array_new_with_free_func ((GDestroyNotify) unmap_arena),
    .spare = g_ptr_array_new (),
    .released = g_ptr_array_new (),
  };
}

void
orple_pool_clear (OrplePool *pool)
{
  g_ptr_array_unref (pool->arenas);
  g_ptr_array_unref (pool->spare);
  g_ptr_array_unref (pool->released);
}

static gboolean
is_pooled (const OrplePool *pool, gsize bytes)
{
  return bytes <= pool->plane_bytes && bytes > pool->plane_bytes / 4;
}

gsize
orple_pool_charge (const OrplePool *pool, gsize bytes)
{
  return is_pooled (pool, bytes) ? pool->plane_bytes : bytes;
}

gboolean
orple_pool_lacks (const OrplePool *pool, gsize bytes, int n)
{
  return is_pooled (pool, bytes) && pool->spare->len + pool->released->len < (guint) n;
}

static void
cut_arena (OrplePool *pool, guint8 *arena, GPtrArray *planes)
{
  ASAN_POISON_MEMORY_REGION (arena, ARENA_BYTES);
  g_ptr_array_add (pool->arenas, arena);
  for (gsize i = ARENA_BYTES / pool->plane_bytes; i > 0; i--)
    g_ptr_array_add (planes, arena + (i - 1) * pool->plane_bytes);
}

gboolean
orple_pool_warm (OrplePool *pool, pthread_mutex_t *lock)
{
  pthread_mutex_unlock (lock);
  guint8 *arena = pool->plane_bytes > 0 ? map_arena () : NULL;
  for (gsize i = 0; arena != NULL && i < ARENA_BYTES; i += PAGE_BYTES)
    arena[i] = 0;
  pthread_mutex_lock (lock);

  if (arena != NULL)
    cut_arena (pool, arena, pool->spare);
  return arena != NULL;
}

guint8 *
orple_pool_take (OrplePool *pool, gsize bytes)
{
  if (!is_pooled (pool, bytes))
    return malloc (bytes);

  GPtrArray *planes = pool->spare->len > 0 ? pool->spare : pool->released;
  if (planes->len == 0) {
    guint8 *arena = map_arena ();
    if (arena == NULL)
      return NULL;
    cut_arena (pool, arena, planes);
  }

  guint8 *plane = g_ptr_array_steal_index_fast (planes, planes->len - 1);
  ASAN_UNPOISON_MEMORY_REGION (plane, bytes);
  return plane;
}

void
orple_pool_give (OrplePool *pool, guint8 *plane, gsize bytes, gsize room)
{
  if (!is_pooled (pool, bytes)) {
    free (plane);
    return;
  }

  ASAN_POISON_MEMORY_REGION (plane, pool->plane_bytes);
  if (pool->spare->len * pool->plane_bytes < room) {
    g_ptr_array_add (pool->spare, plane);
  } else {
    (void) madvise (plane, pool->plane_bytes, MADV_DONTNEED);
    g_ptr_array_add (pool->released, plane);
  }
}
