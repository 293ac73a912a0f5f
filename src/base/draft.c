#include "base/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"

enum { FLUSH_BYTES = 8 << 20, MOST_CACHED_BYTES = 256 << 20 };
enum { MOST_LINKS = 40, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

struct OrpleDraft {
  char *path;      /* as the user gave it */
  char *target;    /* with links followed */
  char *temporary; /* NULL while the file has no name, and once it is in place */
  char *spare;     /* where the old file waits while a set is replaced; or NULL */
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
  g_free (draft->spare);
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

/* The disk starts on these bytes now, which leaves little for the commit to wait for. A huge file
 * also hands back what is written, or it would push its own sources out of the system's cache. */
static void
flush (OrpleDraft *draft)
{
  const int64_t length = draft->size - draft->flushed;
  if (!draft->replaces && draft->size <= MOST_CACHED_BYTES)
    return;
  (void) sync_file_range (draft->fd, draft->flushed, length, SYNC_FILE_RANGE_WRITE);
  if (draft->size > MOST_CACHED_BYTES)
    (void) posix_fadvise (draft->fd, 0, draft->size - MOST_CACHED_BYTES, POSIX_FADV_DONTNEED);
  draft->flushed = draft->size;
}

gboolean
orple_draft_write (OrpleDraft *draft, const guint8 *bytes, gsize length, int64_t offset,
                   GError **error)
{
  if (!orple_write_at (draft->fd, bytes, length, offset))
    return orple_fail_errno (error, draft->path, _ ("cannot write"));
  draft->size = MAX (draft->size, offset + (int64_t) length);
  if (draft->size - draft->flushed >= FLUSH_BYTES)
    flush (draft);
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

/* Does all that is slow or likely to fail, so that only a rename is left. Only an existing file has
 * anything to lose in a power cut, so only for one is the disk awaited. */
static gboolean
seal (OrpleDraft *draft, gboolean awaits_disk, GError **error)
{
  return ((!awaits_disk || fsync (draft->fd) == 0)
          && (draft->temporary != NULL || give_name (draft))
          && close (g_steal_fd (&draft->fd)) == 0)
         || orple_fail_errno (error, draft->path, _ ("cannot write"));
}

static gboolean
put_in_place (OrpleDraft *draft, GError **error)
{
  if (rename (draft->temporary, draft->target) != 0)
    return orple_fail_errno (error, draft->path, _ ("cannot write"));
  g_clear_pointer (&draft->temporary, g_free);
  return TRUE;
}

gboolean
orple_draft_commit (OrpleDraft *draft, GError **error)
{
  if (draft->is_output)
    return fflush (stdout) == 0 || orple_fail_errno (error, draft->path, _ ("cannot write"));
  return seal (draft, draft->replaces, error) && put_in_place (draft, error);
}

/* Of a sealed draft. */
static gboolean
changes_target (const OrpleDraft *draft)
{
  struct stat status;
  g_autofree char *before = NULL;
  g_autofree char *after = NULL;
  gsize n_before = 0;
  gsize n_after = 0;
  return stat (draft->target, &status) != 0 || status.st_size != draft->size
         || !g_file_get_contents (draft->target, &before, &n_before, NULL)
         || !g_file_get_contents (draft->temporary, &after, &n_after, NULL) || n_before != n_after
         || memcmp (before, after, n_after) != 0;
}

/* Gives the old file, if there is one, the spare name of `stem` and its own suffix. A sidecar may
 * serve other files too, so it keeps its old name as well wherever there are hard links. */
static gboolean
set_aside (OrpleDraft *draft, const char *stem, gboolean is_sidecar, GError **error)
{
  if (!g_file_test (draft->target, G_FILE_TEST_IS_REGULAR))
    return TRUE;
  g_autofree char *folder = g_path_get_dirname (draft->target);
  g_autofree char *name = g_path_get_basename (draft->path);
  const char *suffix = strrchr (name, '.');
  g_autofree char *spare = g_strconcat (folder, "/", stem, suffix, NULL);
  if ((!is_sidecar || link (draft->target, spare) != 0) && rename (draft->target, spare) != 0)
    return orple_fail_errno (error, draft->path, _ ("cannot write"));
  draft->spare = g_steal_pointer (&spare);
  return TRUE;
}

static gboolean
restore (const OrpleDraft *draft)
{
  if (draft->spare != NULL)
    return rename (draft->spare, draft->target) == 0;
  return draft->temporary != NULL || unlink (draft->target) == 0;
}

/* The main file is the first of `drafts`. It goes first and comes last, so it is never beside the
 * parts of another set. */
static gboolean
replace_set (OrpleDraft *const *drafts, int n, GError **error)
{
  g_autofree char *stem = g_path_get_basename (drafts[0]->temporary);
  gboolean is_done = TRUE;
  for (int i = 0; is_done && i < n; i++)
    is_done = set_aside (drafts[i], stem, i > 0, error);
  for (int i = n - 1; is_done && i >= 0; i--)
    is_done = put_in_place (drafts[i], error);

  for (int i = n - 1; i >= 0; i--) {
    if (!is_done && !restore (drafts[i]))
      break;
    if (drafts[i]->spare != NULL)
      (void) unlink (drafts[i]->spare);
  }
  return is_done;
}

gboolean
orple_draft_commit_set (OrpleDraft *draft, const GPtrArray *sidecars, GError **error)
{
  g_autofree OrpleDraft **changed = g_new (OrpleDraft *, 1 + sidecars->len);
  int n = 0;
  changed[n++] = draft;
  for (guint i = 0; i < sidecars->len; i++) {
    OrpleDraft *sidecar = g_ptr_array_index (sidecars, i);
    if (!seal (sidecar, draft->replaces || sidecar->replaces, error))
      return FALSE;
    if (changes_target (sidecar))
      changed[n++] = sidecar;
  }
  if (n == 1)
    return orple_draft_commit (draft, error);
  return seal (draft, draft->replaces, error) && replace_set (changed, n, error);
}
