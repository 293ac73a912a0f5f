#include "engine/store.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/fd.h"
#include "base/lines.h"
#include "engine/spill.h"

struct OrpleStore {
  OrpleShape *shapes;
  gsize size;
  guint8 *memory; /* or else: */
  int fd;
  char *notes;
};

static gsize
shapes_size (const OrpleShape *shapes, int n_shapes)
{
  gsize size = 0;
  for (int i = 0; i < n_shapes; i++)
    size += orple_view_size (orple_layout_of_floats (shapes[i].channels),
                             orple_rect_of_size (shapes[i].size));
  return size;
}

OrpleStore *
orple_store_new (const OrpleShape *shapes, int n_shapes, gsize most_memory, GError **error)
{
  g_autoptr (OrpleStore) store = g_atomic_rc_box_new (OrpleStore);
  *store = (OrpleStore){ g_memdup2 (shapes, n_shapes * sizeof *shapes),
                         shapes_size (shapes, n_shapes), NULL, -1 };

  guint8 *memory = store->size <= most_memory ? mmap (NULL, store->size, PROT_READ | PROT_WRITE,
                                                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                                              : MAP_FAILED;
  if (memory != MAP_FAILED) {
    (void) madvise (memory, store->size, MADV_HUGEPAGE);
    store->memory = memory;
    return g_steal_pointer (&store);
  }

  store->fd = orple_spill_file_new (error);
  if (store->fd < 0
      || (ftruncate (store->fd, (off_t) store->size) != 0 && !orple_spill_fail (error)))
    return NULL;
  return g_steal_pointer (&store);
}

OrpleStore *
orple_store_ref (OrpleStore *store)
{
  return g_atomic_rc_box_acquire (store);
}

static void
clear_store (OrpleStore *store)
{
  if (store->memory != NULL)
    munmap (store->memory, store->size);
  if (store->fd >= 0)
    close (store->fd);
  g_free (store->shapes);
  g_free (store->notes);
}

void
orple_store_unref (OrpleStore *store)
{
  g_atomic_rc_box_release_full (store, (GDestroyNotify) clear_store);
}

gsize
orple_store_size (const OrpleStore *store)
{
  return store->size;
}

static gboolean
transfer (const OrpleStore *store, int index, const OrpleView *view, gboolean writes,
          GError **error)
{
  const OrpleSize size = store->shapes[index].size;
  const int64_t start = (int64_t) shapes_size (store->shapes, index);
  const gsize length = view->rect.width * sizeof (float);

  for (int c = 0; c < view->layout.planes; c++) {
    for (int64_t y = 0; y < view->rect.height; y++) {
      const int64_t offset = start
                             + ((c * size.height + view->rect.y + y) * size.width + view->rect.x)
                                 * (int64_t) sizeof (float);
      guint8 *row = orple_view_bytes (view, c, y);
      if (store->memory != NULL)
        memcpy (writes ? store->memory + offset : row, writes ? row : store->memory + offset,
                length);
      else if (writes ? !orple_write_at (store->fd, row, length, offset)
                      : !orple_read_at (store->fd, row, length, offset))
        return orple_spill_fail (error);
    }
  }
  return TRUE;
}

gboolean
orple_store_read (const OrpleStore *store, int index, const OrpleView *view, GError **error)
{
  return transfer (store, index, view, FALSE, error);
}

gboolean
orple_store_write (OrpleStore *store, int index, const OrpleView *view, GError **error)
{
  return transfer (store, index, view, TRUE, error);
}

void
orple_store_note (OrpleStore *store, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  orple_add_line_valist (&store->notes, format, arguments);
  va_end (arguments);
}

const char *
orple_store_notes (const OrpleStore *store)
{
  return store->notes;
}
