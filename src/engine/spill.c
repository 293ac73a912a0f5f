#include "engine/spill.h"

#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"

/* /tmp is often held in memory, which is what spilling is meant to spare. */
static const char *
folder (void)
{
  const char *chosen = g_getenv ("TMPDIR");
  if (chosen != NULL && *chosen != '\0')
    return chosen;
  return access ("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

gboolean
orple_spill_fail (GError **error)
{
  return orple_fail_errno (error, folder (),
                           _ ("cannot keep decoded pixels here (raise --memory, or set TMPDIR)"));
}

int
orple_spill_file_new (GError **error)
{
  g_autofree char *name = g_build_filename (folder (), "orple-XXXXXX", NULL);
  const int fd = g_mkstemp_full (name, O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (fd >= 0)
    unlink (name);
  else
    orple_spill_fail (error);
  return fd;
}

static OrpleRect
all_tiles (const OrpleSpill *spill)
{
  return orple_grid_cover (spill->grid, orple_rect_of_size (spill->grid.image));
}

static int64_t
index_of (const OrpleSpill *spill, const OrpleTile *tile)
{
  return tile->id.row * all_tiles (spill).width + tile->id.column;
}

/* The tiles above fill whole rows of the image, and those to the left are as high as this one. */
static int64_t
offset_of (const OrpleSpill *spill, const OrpleTile *tile)
{
  const OrpleRect rect = tile->view.rect;
  return (rect.y * spill->grid.image.width + rect.x * rect.height) * tile->view.layout.pixel_bytes;
}

void
orple_spill_init (OrpleSpill *spill, OrpleGrid grid)
{
  *spill = (OrpleSpill){ .grid = grid, .fd = -1 };
}

void
orple_spill_clear (OrpleSpill *spill)
{
  if (spill->fd >= 0)
    close (spill->fd);
  g_free (spill->present);
}

gboolean
orple_spill_open (OrpleSpill *spill, GError **error)
{
  if (spill->fd >= 0)
    return TRUE;

  spill->fd = orple_spill_file_new (error);
  if (spill->fd < 0)
    return FALSE;

  const OrpleRect tiles = all_tiles (spill);
  spill->present = g_malloc0 ((gsize) (tiles.width * tiles.height / CHAR_BIT + 1));
  return TRUE;
}

gboolean
orple_spill_has (const OrpleSpill *spill, const OrpleTile *tile)
{
  const int64_t i = index_of (spill, tile);
  return spill->present != NULL && (spill->present[i / CHAR_BIT] >> (i % CHAR_BIT) & 1) != 0;
}

void
orple_spill_mark (OrpleSpill *spill, const OrpleTile *tile)
{
  const int64_t i = index_of (spill, tile);
  spill->present[i / CHAR_BIT] |= (guint8) (1 << (i % CHAR_BIT));
}

gboolean
orple_spill_write (const OrpleSpill *spill, const OrpleTile *tile, GError **error)
{
  return orple_write_at (spill->fd, tile->view.data[0],
                         orple_view_size (tile->view.layout, tile->view.rect),
                         offset_of (spill, tile))
         || orple_spill_fail (error);
}

gboolean
orple_spill_read (const OrpleSpill *spill, const OrpleTile *tile, GError **error)
{
  return orple_read_at (spill->fd, tile->view.data[0],
                        orple_view_size (tile->view.layout, tile->view.rect),
                        offset_of (spill, tile))
         || orple_spill_fail (error);
}
