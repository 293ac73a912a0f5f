/* Reads a command's arguments, and prints its help, from one table. */
#include <stdio.h>
#include <string.h>

#include "base/suggest.h"
#include "cli/cli.h"
#include "cli/terminal.h"
#include "graph/value.h"
#include "nodes/registry.h"

enum { HELP_COLUMN = 30 };

static const OrpleOption help_option = { "help", 'h', NULL, N_ ("Show this help") };

static GPtrArray *
list_options (const OrpleCommand *command)
{
  const OrpleOption *const tables[] = { command->shared_options, command->options };
  GPtrArray *options = g_ptr_array_new ();
  for (gsize i = 0; i < G_N_ELEMENTS (tables); i++) {
    for (const OrpleOption *option = tables[i]; option != NULL && option->name != NULL; option++)
      g_ptr_array_add (options, (gpointer) option);
  }
  g_ptr_array_add (options, (gpointer) &help_option);
  return options;
}

static const OrpleOption *
find_option (const OrpleCommand *command, const char *argument, GError **error)
{
  g_autofree char *given = g_strndup (argument, strcspn (argument, "="));
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) options = list_options (command);

  for (guint i = 0; i < options->len; i++) {
    const OrpleOption *option = g_ptr_array_index (options, i);
    char *name = g_strconcat ("--", option->name, NULL);
    g_ptr_array_add (names, name);
    if (g_str_equal (given, name)
        || (argument[1] == option->letter && (option->value != NULL || argument[2] == '\0')))
      return option;
  }

  g_ptr_array_add (names, NULL);
  g_autofree char *hint = orple_suggest (given, (const char *const *) names->pdata);
  if (command->most_words > 1 && argument[strlen (given)] == '=')
    orple_fail (error, ORPLE_ERROR_USAGE,
                _ ("there is no option '%s'; %s (an input of a graph has no dashes: %s)"), given,
                hint, argument + strspn (argument, "-"));
  else
    orple_fail (error, ORPLE_ERROR_USAGE, _ ("there is no option '%s'; %s"), given, hint);
  return NULL;
}

/* Returns how many arguments it used, or 0. */
static int
take_option (OrpleCall *call, const OrpleOption *option, char *const *arguments, GError **error)
{
  /* "--output=FILE", "-o=FILE" or "-oFILE" */
  const char *rest = arguments[0][1] == '-' ? strchrnul (arguments[0], '=') : arguments[0] + 2;
  const char *value = *rest != '\0' ? rest + (*rest == '=') : NULL;
  const gboolean takes_next
    = value == NULL && option->value != NULL && arguments[1] != NULL
      && (option->bare_suffix == NULL
          || (call->words->len > 0 && g_str_has_suffix (arguments[1], option->bare_suffix)));
  if (takes_next)
    value = arguments[1];

  if (value != NULL && option->value == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("--%s takes no value"), option->name);
  if (value == NULL && option->value != NULL && option->bare_suffix == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("--%s needs a value: %s"), option->name,
                       _ (option->value));

  if (!g_hash_table_contains (call->options, option->name))
    g_hash_table_insert (call->options, (gpointer) option->name, g_ptr_array_new ());
  g_ptr_array_add (g_hash_table_lookup (call->options, option->name),
                   (gpointer) (value != NULL ? value : ""));
  return 1 + takes_next;
}

static gboolean
is_option (const char *argument)
{
  double number = 0;
  return argument[0] == '-' && argument[1] != '\0' && !orple_number_parse (argument, &number);
}

gboolean
orple_call_parse (OrpleCall *call, const OrpleCommand *command, char **arguments, GError **error)
{
  call->words = g_ptr_array_new ();
  call->options
    = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  call->library = orple_library_new (&orple_registry);

  gboolean has_options = TRUE;
  while (*arguments != NULL) {
    if (has_options && g_str_equal (*arguments, "--")) {
      has_options = FALSE;
      arguments++;
    } else if (has_options && is_option (*arguments)) {
      const OrpleOption *option = find_option (command, *arguments, error);
      const int n_used = option != NULL ? take_option (call, option, arguments, error) : 0;
      if (n_used == 0)
        return FALSE;
      arguments += n_used;
    } else {
      g_ptr_array_add (call->words, *arguments++);
    }
  }

  const guint n = call->words->len;
  if (orple_call_option (call, "help") != NULL
      || (n >= command->fewest_words && n <= command->most_words))
    return TRUE;
  return orple_fail (error, ORPLE_ERROR_USAGE, _ ("usage: orple %s %s"), command->name,
                     _ (command->synopsis));
}

void
orple_call_clear (OrpleCall *call)
{
  g_clear_pointer (&call->words, g_ptr_array_unref);
  g_clear_pointer (&call->options, g_hash_table_unref);
  g_clear_pointer (&call->library, orple_library_free);
}

const char *
orple_call_word (const OrpleCall *call, guint index)
{
  return index < call->words->len ? g_ptr_array_index (call->words, index) : NULL;
}

const char *
orple_call_option (const OrpleCall *call, const char *name)
{
  const GPtrArray *values = g_hash_table_lookup (call->options, name);
  return values != NULL ? g_ptr_array_index (values, values->len - 1) : NULL;
}

static void
print_option (const OrpleOption *option)
{
  g_autoptr (GString) form = g_string_new ("    ");
  if (option->letter != '\0')
    g_string_printf (form, "-%c, ", option->letter);
  g_string_append_printf (form, "--%s", option->name);
  if (option->value != NULL)
    g_string_append_printf (form, option->bare_suffix != NULL ? "[=%s]" : "=%s", _ (option->value));
  orple_print_entry (form->str, _ (option->help), HELP_COLUMN);
}

void
orple_command_print_help (const OrpleCommand *command)
{
  printf (_ ("Usage: orple %s %s\n\n"), command->name, _ (command->synopsis));
  orple_print_paragraph (_ (command->details));
  printf ("\n%s\n", _ ("Options:"));
  g_autoptr (GPtrArray) options = list_options (command);
  for (guint i = 0; i < options->len; i++)
    print_option (g_ptr_array_index (options, i));
  printf ("\n%s\n%s", _ ("Examples:"), command->examples);
}
