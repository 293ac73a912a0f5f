#include "base/fd.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/i18n.h"

gboolean
orple_read_at (int fd, guint8 *bytes, gsize length, int64_t offset)
{
  for (gsize done = 0; done < length;) {
    const ssize_t n = pread (fd, bytes + done, length - done, offset + (int64_t) done);
    if (n == 0)
      errno = ENODATA;
    if (n > 0)
      done += (gsize) n;
    else if (errno != EINTR)
      return FALSE;
  }
  return TRUE;
}

gboolean
orple_write_at (int fd, const guint8 *bytes, gsize length, int64_t offset)
{
  for (gsize done = 0; done < length;) {
    const ssize_t n = pwrite (fd, bytes + done, length - done, offset + (int64_t) done);
    if (n >= 0)
      done += (gsize) n;
    else if (errno != EINTR)
      return FALSE;
  }
  return TRUE;
}

int
orple_open_regular (const char *path, GError **error)
{
  const int fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) {
    orple_fail_errno (error, path, _ ("cannot open"));
    return -1;
  }

  struct stat status = { 0 };
  if (fstat (fd, &status) == 0 && S_ISREG (status.st_mode))
    return fd;

  close (fd);
  orple_fail (error, ORPLE_ERROR_FILE, "%s: %s", path,
              S_ISDIR (status.st_mode) ? _ ("is a folder; name a file")
                                       : _ ("is a pipe or device; name an ordinary file"));
  return -1;
}
