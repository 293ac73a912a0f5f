#include <locale.h>
#include <signal.h>
#include <stdio.h>

#include "base/suggest.h"
#include "cli/cli.h"
#include "cli/terminal.h"
#include "config.h"
#include "nodes/registry.h"

enum { SUMMARY_COLUMN = 12 };

static const OrpleCommand *const commands[] = {
  &orple_render_command, &orple_submit_command,  &orple_check_command, &orple_info_command,
  &orple_nodes_command,  &orple_presets_command, &orple_edit_command,
};

static void
print_overview (void)
{
  printf ("%s\n\n", _ ("Usage: orple COMMAND [ARGUMENT...]"));
  orple_print_paragraph (
    _ ("Orple blends and shapes images with graphs of nodes, built on image pyramids."));
  printf ("\n%s\n", _ ("Commands:"));
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    orple_print_entry (commands[i]->name, _ (commands[i]->summary), SUMMARY_COLUMN);
  printf ("\n%s\n  orple render apple-orange -o orple.png\n\n", _ ("Try:"));
  orple_print_paragraph (
    _ ("'orple COMMAND --help' tells more, and 'orple --version' gives the version. The exit code "
       "is 0 when done, 1 on failure, 2 for wrong usage and 130 when interrupted."));
}

static const OrpleCommand *
find_command (const char *name, GError **error)
{
  const char *names[G_N_ELEMENTS (commands) + 1] = { NULL };
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++) {
    names[i] = commands[i]->name;
    if (g_str_equal (name, names[i]))
      return commands[i];
  }

  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  const gboolean is_graph
    = orple_is_graph_path (name) || orple_library_preset (library, name, NULL) != NULL;
  g_autofree char *render = g_strconcat ("render ", name, NULL);
  g_autofree char *hint
    = is_graph ? g_strdup_printf (_ ("did you mean '%s'?"), render) : orple_suggest (name, names);
  orple_fail (error, ORPLE_ERROR_USAGE, _ ("there is no command '%s'; %s"), name, hint);
  return NULL;
}

static gboolean
run (char **arguments, GError **error)
{
  if (arguments[0] == NULL) {
    print_overview ();
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("give a command"));
  }
  if (g_str_equal (arguments[0], "--version")) {
    printf ("orple %s\n", ORPLE_VERSION);
    return TRUE;
  }

  const gboolean wants_help
    = g_strv_contains (ORPLE_CHOICES ("help", "--help", "-h"), arguments[0]);
  if (wants_help && arguments[1] == NULL) {
    print_overview ();
    return TRUE;
  }

  const OrpleCommand *command = find_command (arguments[wants_help], error);
  g_auto (OrpleCall) call = { 0 };
  if (command == NULL || (!wants_help && !orple_call_parse (&call, command, arguments + 1, error)))
    return FALSE;
  if (!wants_help && orple_call_option (&call, "help") == NULL)
    return command->run (&call, error);
  orple_command_print_help (command);
  return TRUE;
}

int
main (int argc, char **argv)
{
  orple_i18n_init ();
  (void) setlocale (LC_NUMERIC, "C");

  /* A limit on file size then fails the write, as a full disk does, and is reported. */
  (void) signal (SIGXFSZ, SIG_IGN);

  g_autoptr (GError) error = NULL;
  if (run (argv + MIN (argc, 1), &error) && (fflush (stdout) != 0 || ferror (stdout)))
    orple_fail_errno (&error, _ ("standard output"), _ ("cannot write"));
  if (error == NULL)
    return ORPLE_EXIT_DONE;

  (void) fflush (stdout);
  orple_print_error (error);
  return error->code == ORPLE_ERROR_USAGE ? ORPLE_EXIT_USAGE : ORPLE_EXIT_FAILED;
}
