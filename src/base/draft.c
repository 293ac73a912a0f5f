#include "base/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"

enum { MOST_LINKS = 40, FLUSH_BYTES = 8 << 20, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

struct OrpleDraft {
  char *path;      /* as the user gave it */
  char *target;    /* with links followed */
  char *temporary; /* NULL while the file has no name */
  int fd;
  gboolean replaces;
  gboolean is_output;
  int64_t size;
  int64_t flushed;
};

static char *
follow_links (const char *path)
{
  char *target = g_strdup (path);
  for (int i = 0; i < MOST_LINKS; i++) {
    g_autofree char *link = g_file_read_link (target, NULL);
    if (link == NULL)
      break;
    g_autofree char *folder = g_path_get_dirname (target);
    g_free (target);
    target = g_path_is_absolute (link) ? g_strdup (link) : g_build_filename (folder, link, NULL);
  }
  return target;
}

static char *
temporary_name (const char *target)
{
  g_autofree char *folder = g_path_get_dirname (target);
  return g_strdup_printf ("%s/.orple-%08x%08x", folder, g_random_int (), g_random_int ());
}

static gboolean
open_draft (OrpleDraft *draft)
{
  /* A nameless file is given its name through /proc, and not every file system has them. */
  g_autofree char *folder = g_path_get_dirname (draft->target);
  if (access ("/proc/self/fd", F_OK) == 0)
    draft->fd = open (folder, O_TMPFILE | O_RDWR | O_CLOEXEC, NEW_FILE_MODE);
  if (draft->fd >= 0)
    return TRUE;

  g_autofree char *name = temporary_name (draft->target);
  draft->fd = open (name, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, NEW_FILE_MODE);
  if (draft->fd >= 0)
    draft->temporary = g_steal_pointer (&name);
  return draft->fd >= 0;
}

OrpleDraft *
orple_draft_new (const char *path, GError **error)
{
  g_autoptr (OrpleDraft) draft = g_new0 (OrpleDraft, 1);
  draft->path = g_strdup (path);
  draft->target = follow_links (path);
  draft->fd = -1;

  struct stat existing;
  draft->replaces = lstat (draft->target, &existing) == 0;
  if (draft->replaces && !S_ISREG (existing.st_mode)) {
    orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: cannot write: it is not an ordinary file"), path);
    return NULL;
  }
  if ((draft->replaces ? access (draft->target, W_OK) != 0 : errno != ENOENT)
      || !open_draft (draft)) {
    if (errno == ENOENT)
      orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: cannot write: its folder does not exist"), path);
    else
      orple_fail_errno (error, path, _ ("cannot write"));
    return NULL;
  }
  if (draft->replaces)
    (void) fchmod (draft->fd, existing.st_mode & PERMISSION_BITS);
  return g_steal_pointer (&draft);
}

OrpleDraft *
orple_draft_new_output (void)
{
  return g_memdup2 (&(OrpleDraft){ g_strdup (_ ("standard output")), .fd = -1, .is_output = TRUE },
                    sizeof (OrpleDraft));
}

void
orple_draft_free (OrpleDraft *draft)
{
  if (draft->fd >= 0)
    close (draft->fd);
  if (draft->temporary != NULL)
    unlink (draft->temporary);
  g_free (draft->temporary);
  g_free (draft->target);
  g_free (draft->path);
  g_free (draft);
}

const char *
orple_draft_path (const OrpleDraft *draft)
{
  return draft->path;
}

int64_t
orple_draft_size (const OrpleDraft *draft)
{
  return draft->size;
}

gboolean
orple_draft_write (OrpleDraft *draft, const guint8 *bytes, gsize length, int64_t offset,
                   GError **error)
{
  if (!orple_write_at (draft->fd, bytes, length, offset))
    return orple_fail_errno (error, draft->path, _ ("cannot write"));
  draft->size = MAX (draft->size, offset + (int64_t) length);

  /* The disk starts on these bytes now, which leaves little for the commit to wait for. */
  if (draft->replaces && draft->size - draft->flushed >= FLUSH_BYTES) {
    (void) sync_file_range (draft->fd, draft->flushed, draft->size - draft->flushed,
                            SYNC_FILE_RANGE_WRITE);
    draft->flushed = draft->size;
  }
  return TRUE;
}

gboolean
orple_draft_append (OrpleDraft *draft, const guint8 *bytes, gsize length, GError **error)
{
  if (draft->is_output)
    return fwrite (bytes, 1, length, stdout) == length
           || orple_fail_errno (error, draft->path, _ ("cannot write"));
  return orple_draft_write (draft, bytes, length, draft->size, error);
}

static gboolean
give_name (OrpleDraft *draft)
{
  g_autofree char *handle = g_strdup_printf ("/proc/self/fd/%d", draft->fd);
  g_autofree char *name = temporary_name (draft->target);
  if (linkat (AT_FDCWD, handle, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0)
    return FALSE;
  draft->temporary = g_steal_pointer (&name);
  return TRUE;
}

gboolean
orple_draft_commit (OrpleDraft *draft, GError **error)
{
  if (draft->is_output)
    return fflush (stdout) == 0 || orple_fail_errno (error, draft->path, _ ("cannot write"));

  /* Only an existing file has anything to lose in a power cut, so only then is the disk awaited. */
  if ((draft->replaces && fsync (draft->fd) != 0)
      || (draft->temporary == NULL && !give_name (draft)) || close (g_steal_fd (&draft->fd)) != 0
      || rename (draft->temporary, draft->target) != 0)
    return orple_fail_errno (error, draft->path, _ ("cannot write"));

  g_clear_pointer (&draft->temporary, g_free);
  return TRUE;
}
