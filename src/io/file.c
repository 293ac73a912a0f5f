#include "io/file.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"

#define NANOSECONDS INT64_C (1000000000)

/* The longest that the kernel's file clock stands still, and the same for FAT. */
enum { TICK_MICROSECONDS = 10000, COARSE_TICK_MICROSECONDS = 2000000, HASH_BLOCK = 1 << 16 };

static OrpleFileStamp
stamp_of (int fd)
{
  struct stat status = { 0 };
  (void) fstat (fd, &status);
  return (OrpleFileStamp){ (int64_t) status.st_dev, (int64_t) status.st_ino, status.st_size,
                           status.st_mtim.tv_sec * NANOSECONDS + status.st_mtim.tv_nsec,
                           status.st_ctim.tv_sec * NANOSECONDS + status.st_ctim.tv_nsec };
}

static int64_t
age_of (OrpleFileStamp stamp)
{
  return g_get_real_time () - stamp.changed / 1000;
}

static void
hash_content (GChecksum *checksum, int fd)
{
  g_autofree guint8 *block = g_malloc (HASH_BLOCK);
  ssize_t n = 0;
  for (off_t offset = 0; (n = pread (fd, block, HASH_BLOCK, offset)) > 0; offset += n)
    g_checksum_update (checksum, block, n);
}

int
orple_file_init (OrpleFile *file, const char *path, GError **error)
{
  *file = (OrpleFile){ .path = g_strdup (path) };
  const int fd = orple_open_regular (path, error);
  if (fd < 0)
    return -1;

  /* A second write within one tick of the clock would leave the stamp as it is. A short tick is
   * waited out; where the clock counts whole seconds, a fresh file is known by its content. */
  file->stamp = stamp_of (fd);
  const int64_t age = age_of (file->stamp);
  if (age >= 0 && age < TICK_MICROSECONDS)
    g_usleep ((gulong) (TICK_MICROSECONDS - age));

  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_checksum_update (checksum, (const guchar *) &file->stamp, sizeof file->stamp);
  if (file->stamp.modified % NANOSECONDS == 0 && age >= 0 && age < COARSE_TICK_MICROSECONDS)
    hash_content (checksum, fd);

  const char *digest = g_checksum_get_string (checksum);
  file->identity = g_bytes_new (digest, strlen (digest));
  return fd;
}

void
orple_file_clear (OrpleFile *file)
{
  g_clear_pointer (&file->path, g_free);
  g_clear_pointer (&file->identity, g_bytes_unref);
}

gboolean
orple_file_verify (const OrpleFile *file, int fd, GError **error)
{
  const OrpleFileStamp now = stamp_of (fd);
  return (now.inode == file->stamp.inode && now.size == file->stamp.size
          && now.modified == file->stamp.modified)
         || orple_fail (error, ORPLE_ERROR_FILE,
                        _ ("%s: the file changed while it was being read; try again"), file->path);
}

int
orple_file_reopen (const OrpleFile *file, GError **error)
{
  const int fd = orple_open_regular (file->path, error);
  if (fd < 0 || orple_file_verify (file, fd, error))
    return fd;
  close (fd);
  return -1;
}
