#include <errno.h>
#include <unistd.h>

#include "base/folders.h"
#include "cli/cli.h"

/* The editor is a program of its own, so that this one needs no GTK. */
static gboolean
run (const OrpleCall *call, GError **error)
{
  g_autofree char *editor = orple_beside_program ("orple-editor");
  g_autoptr (GPtrArray) arguments = g_ptr_array_new ();
  g_ptr_array_add (arguments, editor);
  g_ptr_array_add (arguments, (gpointer) "--");
  g_ptr_array_extend (arguments, call->words, NULL, NULL);
  g_ptr_array_add (arguments, NULL);

  execv (editor, (char **) arguments->pdata);
  execvp ("orple-editor", (char **) arguments->pdata);
  if (errno == ENOENT)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("the editor is not installed; install the package orple-editor, or build "
                          "Orple with GTK"));
  return orple_fail_errno (error, "orple-editor", _ ("cannot start"));
}

const OrpleCommand orple_edit_command = {
  .name = "edit",
  .synopsis = N_ ("[GRAPH|PRESET|IMAGE...]"),
  .summary = N_ ("Open the editor"),
  .details = N_ ("Opens graph files, a copy of a preset, or a new graph that loads the images."),
  .examples = "  orple edit\n  orple edit mine.orple\n  orple edit apple-orange\n",
  .most_words = G_MAXUINT,
  .run = run,
};
