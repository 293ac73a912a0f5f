/* Whenever a save or an export is killed, each file is its old self or the whole new one.
 *
 * A file changes only in a system call. So the writer is traced, and its files are looked at before
 * and after every call. It is also killed there, once for each call that may change a file.
 *
 * The main file of a set, such as a shapefile, may be missing. It is never beside parts of another
 * age, and until it is back no old file is lost. */
#include <fcntl.h>
#include <signal.h>
#include <sys/ptrace.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/draft.h"
#include "graph/save.h"
#include "nodes/registry.h"
#include "support/harness.h"

#define OLD "precious"

enum { NEVER = -1, CANNOT_TRACE = 77, MOST_FILES = 8 };

typedef struct {
  const char *command;           /* of `orple`; NULL saves a graph */
  const char *files[MOST_FILES]; /* sidecars follow their main file */
  gboolean is_killed;
} Writer;

static gboolean
save_graph (const char *path)
{
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  return orple_graph_save (orple_library_preset (library, "beach", NULL), library, path, NULL);
}

static pid_t
start (const Writer *writer)
{
  const pid_t child = fork ();
  g_assert_no_errno (child);
  if (child > 0)
    return child;

  if (ptrace (PTRACE_TRACEME, 0, NULL, NULL) != 0 || raise (SIGSTOP) != 0)
    _exit (CANNOT_TRACE);
  if (writer->command == NULL)
    _exit (!save_graph (writer->files[0]));
  /* Looking for leaks takes a tracer of its own. */
  g_setenv ("LSAN_OPTIONS", "detect_leaks=0", TRUE);
  execv (g_getenv ("ORPLE"), g_strsplit (writer->command, " ", -1));
  _exit (1);
}

static gboolean
may_change_a_file (pid_t child)
{
  static const long calls[] = { SYS_write,     SYS_pwrite64, SYS_ftruncate, SYS_fchmod,
                                SYS_fsync,     SYS_linkat,   SYS_unlinkat,  SYS_renameat2,
#ifdef SYS_rename
                                SYS_rename,    SYS_unlink,   SYS_link,
#endif
                                SYS_exit_group };
  struct __ptrace_syscall_info call = { 0 };
  g_assert_no_errno ((int) ptrace (PTRACE_GET_SYSCALL_INFO, child, sizeof call, &call));
  if (call.op != PTRACE_SYSCALL_INFO_ENTRY)
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS (calls); i++) {
    if ((long) call.entry.nr == calls[i])
      return TRUE;
  }
  return call.entry.nr == SYS_openat && (call.entry.args[2] & O_ACCMODE) != O_RDONLY;
}

static GBytes *
read_file (const char *path)
{
  char *bytes = NULL;
  gsize length = 0;
  g_assert_true (g_file_get_contents (path, &bytes, &length, NULL));
  return g_bytes_new_take (bytes, length);
}

static gboolean
is_old (const char *path)
{
  g_autofree char *text = NULL;
  return g_file_get_contents (path, &text, NULL, NULL) && g_str_equal (text, OLD);
}

static gboolean
has_old_spare (const char *path)
{
  g_autoptr (GDir) folder = g_dir_open (".", 0, NULL);
  for (const char *name = NULL; (name = g_dir_read_name (folder)) != NULL;) {
    if (g_str_has_prefix (name, ".orple-") && g_str_has_suffix (name, strchr (path, '.'))
        && is_old (name))
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_sidecar (const char *path)
{
  return path != NULL
         && g_strv_contains (ORPLE_CHOICES (".shx", ".dbf", ".prj"), strchr (path, '.'));
}

/* `files` start with the main one. */
static void
inspect_set (const char *const *files)
{
  const gboolean is_there = g_file_test (files[0], G_FILE_TEST_EXISTS);
  for (int i = 0; i == 0 || is_sidecar (files[i]); i++) {
    if (is_there && is_old (files[i]) != is_old (files[0]))
      g_error ("%s and %s are of different ages", files[0], files[i]);
    if (!is_there && !is_old (files[i]) && !has_old_spare (files[i]))
      g_error ("the old %s is lost before %s is there", files[i], files[0]);
  }
}

/* `seen` has the one new content of each file, once that has appeared. */
static void
inspect (const Writer *writer, GBytes **seen)
{
  g_autoptr (GBytes) old = g_bytes_new_static (OLD, strlen (OLD));
  for (int i = 0; writer->files[i] != NULL; i++) {
    if (!is_sidecar (writer->files[i]) && is_sidecar (writer->files[i + 1])) {
      inspect_set (writer->files + i);
      if (!g_file_test (writer->files[i], G_FILE_TEST_EXISTS))
        continue;
    }
    g_autoptr (GBytes) now = read_file (writer->files[i]);
    if (g_bytes_equal (now, old))
      continue;
    if (seen[i] == NULL)
      seen[i] = g_bytes_ref (now);
    if (g_bytes_get_size (now) == 0 || !g_bytes_equal (now, seen[i]))
      g_error ("%s was left half written", writer->files[i]);
  }
}

/* Returns how many calls it came to that may change a file, or 0 if tracing is forbidden. */
static int
follow (const Writer *writer, int fatal_call, GBytes **seen)
{
  harness_enter_folder ();
  harness_write ("in.csv", "x,y,z\n500000,5712000,1\n500100,5712100,2\n");
  harness_write ("points.orple", "orple: 1\ninputs: {p: {type: points}}\noutputs: {result: p}\n");
  for (int i = 0; writer->files[i] != NULL; i++)
    harness_write (writer->files[i], OLD);

  const pid_t child = start (writer);
  int status = 0;
  int n_calls = 0;
  while (waitpid (child, &status, 0) == child && WIFSTOPPED (status)) {
    const gboolean is_call = WSTOPSIG (status) == (SIGTRAP | 0x80);
    g_assert_true (is_call || WSTOPSIG (status) == SIGSTOP || WSTOPSIG (status) == SIGTRAP);
    if (!is_call)
      ptrace (PTRACE_SETOPTIONS, child, NULL, PTRACE_O_TRACESYSGOOD | PTRACE_O_EXITKILL);
    if (n_calls > 0)
      inspect (writer, seen);
    if (is_call && may_change_a_file (child) && n_calls++ == fatal_call)
      kill (child, SIGKILL);
    else
      ptrace (PTRACE_SYSCALL, child, NULL, NULL);
  }
  if (WIFEXITED (status) && WEXITSTATUS (status) == CANNOT_TRACE)
    return 0;
  g_assert_true (status == 0 || (fatal_call != NEVER && WTERMSIG (status) == SIGKILL));
  inspect (writer, seen);
  return n_calls;
}

static void
test_writer (gconstpointer data)
{
  const Writer *writer = data;
  GBytes *seen[MOST_FILES] = { NULL };
  const int n_calls = follow (writer, NEVER, seen);
  if (n_calls == 0) {
    g_test_skip ("cannot trace a process");
    return;
  }
  for (int i = 0; writer->files[i] != NULL; i++)
    g_assert_nonnull (seen[i]);

  g_test_message ("%d calls may change a file", n_calls);
  for (int call = 0; writer->is_killed && call < n_calls; call++)
    follow (writer, call, seen);
  for (int i = 0; writer->files[i] != NULL; i++)
    g_bytes_unref (seen[i]);
}

static OrpleDraft *
draft_of (const char *path, const char *text)
{
  OrpleDraft *draft = orple_draft_new (path, NULL);
  g_assert_true (orple_draft_append (draft, (const guint8 *) text, strlen (text), NULL));
  return draft;
}

static void
test_failed_set (void)
{
  harness_enter_folder ();
  harness_write ("a.shp", OLD);
  harness_write ("a.dbf", OLD);
  {
    g_autoptr (OrpleDraft) draft = draft_of ("a.shp", "new");
    g_autoptr (GPtrArray) sidecars
      = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_draft_free);
    g_ptr_array_add (sidecars, draft_of ("a.shx", "new"));
    g_ptr_array_add (sidecars, draft_of ("a.dbf", "new"));
    g_ptr_array_add (sidecars, draft_of ("a.prj", "new"));
    g_assert_no_errno (mkdir ("a.shx", S_IRWXU));
    g_autoptr (GError) error = NULL;
    g_assert_false (orple_draft_commit_set (draft, sidecars, &error));
    g_assert_true (g_str_has_prefix (error->message, "a.shx: "));
  }
  g_assert_true (is_old ("a.shp") && is_old ("a.dbf"));

  g_autoptr (GDir) folder = g_dir_open (".", 0, NULL);
  for (const char *name = NULL; (name = g_dir_read_name (folder)) != NULL;)
    g_assert_true (g_strv_contains (ORPLE_CHOICES ("a.shp", "a.shx", "a.dbf"), name));
}

int
main (int argc, char **argv)
{
  static const Writer save = { NULL, { "g.orple" }, .is_killed = TRUE };
  static const Writer export
    = { "orple render apple-orange size=24 -o a.tif", { "a.tif" }, .is_killed = TRUE };
  static const Writer pictures
    = { "orple render apple-orange size=99 -o a.png -o a.jpg -o a.exr --stats=a.json",
        { "a.png", "a.jpg", "a.exr", "a.json" } };
  static const Writer maps
    = { "orple render points.orple in.csv p.crs=EPSG:32633 -o a.shp -o b.gpkg -o c.xyz",
        { "a.shp", "a.shx", "a.dbf", "a.prj", "b.gpkg", "c.xyz", "c.prj" } };

  harness_init (&argc, &argv);
  g_test_add_data_func ("/killing/save", &save, test_writer);
  g_test_add_data_func ("/killing/export", &export, test_writer);
  g_test_add_data_func ("/killing/pictures", &pictures, test_writer);
  g_test_add_data_func ("/killing/maps", &maps, test_writer);
  g_test_add_func ("/killing/failed-set", test_failed_set);
  return g_test_run ();
}
