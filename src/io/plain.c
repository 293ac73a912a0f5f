#include "io/plain.h"

#include <errno.h>
#include <sys/uio.h>
#include <tiffio.h>
#include <unistd.h>

#include "base/error.h"
#include "base/i18n.h"

enum { MOST_TARGETS = 256 };

/* One stretch of the file, and the places in memory that it goes to. */
typedef struct {
  int fd;
  int64_t start, end;
  struct iovec targets[MOST_TARGETS];
  int n_targets;
} Stretch;

/* Leaves the stretch empty. FALSE with errno set. */
static gboolean
read_stretch (Stretch *stretch)
{
  struct iovec *next = stretch->targets;
  while (stretch->n_targets > 0) {
    ssize_t n = preadv (stretch->fd, next, stretch->n_targets, stretch->start);
    if (n == 0)
      errno = ENODATA;
    if (n <= 0 && errno != EINTR)
      return FALSE;

    n = MAX (n, 0);
    stretch->start += n;
    for (; stretch->n_targets > 0 && (gsize) n >= next->iov_len; next++, stretch->n_targets--)
      n -= (ssize_t) next->iov_len;
    if (stretch->n_targets > 0)
      *next = (struct iovec){ (guint8 *) next->iov_base + n, next->iov_len - n };
  }
  return TRUE;
}

static gboolean
add_target (Stretch *stretch, int64_t offset, struct iovec target)
{
  if ((offset != stretch->end || stretch->n_targets == MOST_TARGETS) && !read_stretch (stretch))
    return FALSE;
  if (stretch->n_targets == 0)
    stretch->start = offset;
  stretch->end = offset + (int64_t) target.iov_len;
  stretch->targets[stretch->n_targets++] = target;
  return TRUE;
}

static gboolean
read_parts (const OrplePlain *plain, int fd, const OrpleRows *parts, int n)
{
  const int pixel_bytes = orple_pixel_bytes (plain->packing);
  Stretch stretch = { fd };
  for (int64_t y = 0; y < parts->rect.height; y++) {
    const int64_t row = parts->rect.y + y;
    const int64_t start = plain->strip_offsets[row / plain->strip_rows]
                          + row % plain->strip_rows * plain->width * pixel_bytes;
    for (const OrpleRows *part = parts; part < parts + n; part++) {
      const struct iovec target = { orple_rows_at (part, y), part->rect.width * pixel_bytes };
      if (!add_target (&stretch, start + part->rect.x * pixel_bytes, target))
        return FALSE;
    }
  }
  return read_stretch (&stretch);
}

static void
swap_bytes (OrplePacking packing, const OrpleRows *rows)
{
  const int64_t n_samples = rows->rect.width * packing.channels;
  for (int64_t y = 0; y < rows->rect.height; y++) {
    if (packing.depth == ORPLE_DEPTH_16)
      TIFFSwabArrayOfShort ((uint16_t *) orple_rows_at (rows, y), n_samples);
    else if (packing.depth == ORPLE_DEPTH_FLOAT)
      TIFFSwabArrayOfLong ((uint32_t *) orple_rows_at (rows, y), n_samples);
  }
}

gboolean
orple_plain_read (const OrplePlain *plain, const OrpleFile *file, const OrpleRows *parts, int n,
                  GError **error)
{
  const int fd = orple_file_reopen (file, error);
  if (fd < 0)
    return FALSE;
  const gboolean is_read
    = read_parts (plain, fd, parts, n) || orple_fail_errno (error, file->path, _ ("cannot read"));
  close (fd);

  for (int i = 0; is_read && plain->is_swapped && i < n; i++)
    swap_bytes (plain->packing, &parts[i]);
  return is_read;
}
