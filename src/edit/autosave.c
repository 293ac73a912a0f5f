#include "edit/autosave.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/i18n.h"

#define GROUP "Unsaved"
#define LOCK_SUFFIX ".lock"

/* In microseconds. A large painting waits for a longer pause: 5 seconds at 5 MB. */
enum { LEAST_PAUSE = G_USEC_PER_SEC, PAUSE_PER_BYTE = 1, LONGEST_WAIT = 20 * G_USEC_PER_SEC };

struct OrpleAutosave {
  char *path;
  char *lock_path; /* a file of its own, since the copy is replaced on each write */
  int lock;
  gint64 n_bytes;  /* of the last copy */
  gint64 deadline; /* for the next, or 0 if nothing has changed since */
};

static char *
folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "orple", "unsaved", NULL);
}

static OrpleAutosave *
autosave_called (const char *name)
{
  g_autofree char *place = folder ();
  OrpleAutosave *autosave = g_new0 (OrpleAutosave, 1);
  autosave->path = g_build_filename (place, name, NULL);
  autosave->lock_path = g_strconcat (autosave->path, LOCK_SUFFIX, NULL);
  autosave->lock = -1;
  return autosave;
}

static gboolean
take_lock (OrpleAutosave *autosave)
{
  if (autosave->lock < 0)
    autosave->lock = open (autosave->lock_path, O_CREAT | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  return autosave->lock >= 0 && flock (autosave->lock, LOCK_EX | LOCK_NB) == 0;
}

OrpleAutosave *
orple_autosave_new (void)
{
  g_autofree char *name = g_uuid_string_random ();
  return autosave_called (name);
}

static OrpleDocument *
read_copy (const char *path)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  if (!g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL))
    return NULL;

  g_autofree char *text = g_key_file_get_string (file, GROUP, "Graph", NULL);
  g_autofree char *folder_uri = g_key_file_get_string (file, GROUP, "Folder", NULL);
  g_autofree char *file_uri = g_key_file_get_string (file, GROUP, "File", NULL);
  g_autofree char *start = folder_uri != NULL ? g_filename_from_uri (folder_uri, NULL, NULL) : NULL;
  g_autofree char *own = file_uri != NULL ? g_filename_from_uri (file_uri, NULL, NULL) : NULL;
  OrpleGraph *graph
    = text != NULL && start != NULL
        ? orple_graph_parse (text, strlen (text), own != NULL ? own : _ ("Untitled"), start, NULL)
        : NULL;
  g_autofree char *digest = g_key_file_get_string (file, GROUP, "Digest", NULL);
  return graph != NULL ? orple_document_new (graph, own, digest != NULL ? digest : "") : NULL;
}

OrpleAutosave *
orple_autosave_find_orphan (OrpleDocument **document)
{
  g_autofree char *place = folder ();
  g_autoptr (GDir) entries = g_dir_open (place, 0, NULL);
  const char *name = NULL;

  while (entries != NULL && (name = g_dir_read_name (entries)) != NULL) {
    if (!g_uuid_string_is_valid (name))
      continue;
    OrpleAutosave *autosave = autosave_called (name);
    *document = take_lock (autosave) ? read_copy (autosave->path) : NULL;
    if (*document != NULL)
      return autosave;
    orple_autosave_free (autosave, TRUE);
  }
  return NULL;
}

static void
remove_copy (OrpleAutosave *autosave)
{
  if (autosave->lock < 0)
    return;
  unlink (autosave->path);
  unlink (autosave->lock_path);
  close (g_steal_fd (&autosave->lock));
}

void
orple_autosave_free (OrpleAutosave *autosave, gboolean keeps_copy)
{
  if (!keeps_copy)
    remove_copy (autosave);
  if (autosave->lock >= 0)
    close (autosave->lock);
  g_free (autosave->lock_path);
  g_free (autosave->path);
  g_free (autosave);
}

static void
set_path (GKeyFile *file, const char *key, const char *path)
{
  g_autofree char *uri = path != NULL ? g_filename_to_uri (path, NULL, NULL) : NULL;
  if (uri != NULL)
    g_key_file_set_string (file, GROUP, key, uri);
}

gint64
orple_autosave_postpone (OrpleAutosave *autosave, gint64 now)
{
  if (autosave->deadline == 0)
    autosave->deadline = now + LONGEST_WAIT;
  const gint64 pause = MAX (LEAST_PAUSE, autosave->n_bytes * PAUSE_PER_BYTE);
  return CLAMP (autosave->deadline - now, 0, pause);
}

gboolean
orple_autosave_update (OrpleAutosave *autosave, const OrpleDocument *document, GError **error)
{
  autosave->deadline = 0;
  if (!orple_document_is_modified (document)) {
    remove_copy (autosave);
    return TRUE;
  }

  g_autofree char *place = folder ();
  if (g_mkdir_with_parents (place, S_IRWXU) != 0 || !take_lock (autosave))
    return orple_fail_errno (error, place, _ ("cannot write"));

  g_autoptr (GKeyFile) file = g_key_file_new ();
  set_path (file, "File", orple_document_path (document));
  set_path (file, "Folder", orple_document_graph (document)->folder);
  g_key_file_set_string (file, GROUP, "Digest", orple_document_digest (document));
  g_key_file_set_string (file, GROUP, "Graph", orple_document_text (document));

  /* Replaced in one step, but without waiting for the disk, which would stall the editor. */
  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);
  g_autofree char *next = g_strconcat (autosave->path, ".next", NULL);
  autosave->n_bytes = (gint64) strlen (text);
  unlink (next);
  return g_file_set_contents_full (next, text, -1, G_FILE_SET_CONTENTS_NONE, S_IRUSR | S_IWUSR,
                                   error)
         && (rename (next, autosave->path) == 0
             || orple_fail_errno (error, autosave->path, _ ("cannot write")));
}
