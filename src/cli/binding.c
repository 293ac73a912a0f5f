#include "cli/binding.h"

#include <string.h>

#include "base/suggest.h"
#include "cli/terminal.h"
#include "graph/link.h"
#include "graph/lint.h"
#include "io/reader.h"

static const OrpleGraph *
read_graph (const OrpleCall *call, const char *path, GError **error)
{
  const OrpleGraph *graph = orple_library_file (call->library, path, NULL, error);
  g_autoptr (OrpleReader) image = graph == NULL ? orple_reader_new (path, NULL) : NULL;
  if (image != NULL) {
    g_clear_error (error);
    orple_fail (
      error, ORPLE_ERROR_USAGE,
      _ ("%s is an image; a preset or graph comes first, as in 'orple render convert FILE'"), path);
  }
  return graph;
}

const OrpleGraph *
orple_call_graph (const OrpleCall *call, GError **error)
{
  const char *name = orple_call_word (call, 0);
  if (orple_is_graph_path (name))
    return read_graph (call, name, error);

  GError *why = NULL;
  const OrpleGraph *preset = orple_library_preset (call->library, name, &why);
  if (why != NULL)
    g_propagate_error (error, why);
  if (preset != NULL || why != NULL)
    return preset;
  if (g_file_test (name, G_FILE_TEST_IS_REGULAR))
    return read_graph (call, name, error);

  g_auto (GStrv) names = orple_library_preset_names (call->library);
  g_autofree char *file = g_strconcat (name, ".orple", NULL);
  g_autofree char *hint
    = orple_suggest (name, g_file_test (file, G_FILE_TEST_EXISTS) ? ORPLE_CHOICES (file)
                                                                  : (const char *const *) names);
  if (orple_library_node_type (call->library, name) != NULL)
    orple_fail (error, ORPLE_ERROR_USAGE,
                _ ("'%s' is a node, not a preset; wire it in a graph file, and render that"), name);
  else
    orple_fail (error, ORPLE_ERROR_USAGE, _ ("there is no preset '%s'; %s"), name, hint);
  return NULL;
}

gboolean
orple_port_takes_many (const OrplePort *port)
{
  return port->type == ORPLE_TYPE_STACK || port->type == ORPLE_TYPE_PATHS;
}

static gboolean
takes_file (const OrplePort *port)
{
  return port->type == ORPLE_TYPE_IMAGE || port->type == ORPLE_TYPE_PATH
         || orple_port_takes_many (port) || orple_type_has_features (port->type);
}

static gboolean
is_set (const GArray *settings, const char *name)
{
  for (guint i = 0; i < settings->len; i++) {
    if (g_str_equal (g_array_index (settings, OrpleSetting, i).name, name))
      return TRUE;
  }
  return FALSE;
}

/* A stack reads its text as a list: in brackets, or with a name to a line. `texts` keeps what is
 * made. */
static gboolean
protect_file_name (OrpleSetting *setting, GPtrArray *texts, GError **error)
{
  if (strchr (setting->text, '\n') != NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s: a stack cannot take a name with a line break; rename it, or give "
                          "a folder or pattern that finds it"),
                       setting->text);
  if (*setting->text == '[') {
    char *relative = g_strconcat ("./", setting->text, NULL);
    g_ptr_array_add (texts, relative);
    setting->text = relative;
  }
  return TRUE;
}

static gboolean
protect_stack_files (GArray *settings, const OrpleGraph *graph, GPtrArray *texts, GError **error)
{
  for (const OrplePort *port = graph->inputs; port->name != NULL; port++) {
    for (guint i = 0; orple_port_takes_many (port) && i < settings->len; i++) {
      OrpleSetting *setting = &g_array_index (settings, OrpleSetting, i);
      if (g_str_equal (setting->name, port->name) && g_file_test (setting->text, G_FILE_TEST_EXISTS)
          && !protect_file_name (setting, texts, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean
add_files (GArray *settings, const OrpleGraph *graph, const GPtrArray *files, GError **error)
{
  const OrplePort *port = graph->inputs;
  gboolean is_filling = FALSE;
  for (guint i = 0; i < files->len; i++) {
    /* A stack takes the rest. */
    while (port->name != NULL && !is_filling
           && (!takes_file (port) || is_set (settings, port->name)))
      port++;

    const OrpleSetting setting = { port->name, g_ptr_array_index (files, i) };
    if (setting.name == NULL)
      return orple_fail (
        error, ORPLE_ERROR_USAGE,
        _ (
          "%s has no input left for '%s'; give a value as NAME=VALUE, and an output file after -o"),
        graph->path, setting.text);
    is_filling = orple_port_takes_many (port);
    g_array_append_val (settings, setting);
  }
  return TRUE;
}

gboolean
orple_word_is_file (const char *word)
{
  return strchr (word, '=') == NULL || g_file_test (word, G_FILE_TEST_EXISTS);
}

static gboolean
is_named (const OrpleCall *call, const OrplePort *port)
{
  g_autofree char *start = g_strconcat (port->name, "=", NULL);
  for (guint i = 1; i < call->words->len; i++) {
    const char *word = orple_call_word (call, i);
    if (g_str_has_prefix (word, start) && !orple_word_is_file (word))
      return TRUE;
  }
  return FALSE;
}

const OrplePort *
orple_call_free_input (const OrpleCall *call, const OrpleGraph *graph)
{
  for (const OrplePort *port = graph->inputs; port->name != NULL; port++) {
    if (takes_file (port) && !is_named (call, port))
      return port;
  }
  return NULL;
}

OrplePlan *
orple_call_plan (const OrpleCall *call, const OrpleGraph *graph, const char *only_file, int frame,
                 const OrpleWorkshop *shop, GError **error)
{
  g_autoptr (GArray) settings = g_array_new (FALSE, FALSE, sizeof (OrpleSetting));
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) files = g_ptr_array_new ();

  for (guint i = 1; i < call->words->len; i++) {
    char *word = g_ptr_array_index (call->words, i);
    const char *equals = strchr (word, '=');
    if (orple_word_is_file (word)) {
      if (only_file == NULL)
        g_ptr_array_add (files, word);
      continue;
    }
    char *name = g_strndup (word, equals - word);
    const OrpleSetting setting = { name, equals + 1 };
    g_ptr_array_add (texts, name);
    g_array_append_val (settings, setting);
  }

  if (only_file != NULL)
    g_ptr_array_add (files, (gpointer) only_file);
  if (!add_files (settings, graph, files, error)
      || !protect_stack_files (settings, graph, texts, error))
    return NULL;
  g_autoptr (OrpleProgram) program = orple_link (
    graph, call->library, (const OrpleSetting *) settings->data, settings->len, frame, error);
  return program != NULL ? orple_plan_new (program, shop) : NULL;
}

GPtrArray *
orple_list_faults (const OrplePlan *plan)
{
  const OrpleProgram *program = orple_plan_program (plan);
  GPtrArray *faults = g_ptr_array_new ();
  for (guint i = 0; i < program->faults->len; i++)
    g_ptr_array_add (faults, g_array_index (program->faults, OrpleFault, i).error);

  for (guint i = 0; i < program->instances->len; i++) {
    const GError *fault = orple_plan_fault (plan, g_ptr_array_index (program->instances, i));
    if (fault != NULL)
      g_ptr_array_add (faults, (gpointer) fault);
  }
  return faults;
}

char *
orple_graph_usage (const OrpleGraph *graph, const char *name)
{
  GString *usage = g_string_new ("orple render ");
  gboolean has_more = FALSE;
  gboolean is_full = FALSE;
  g_string_append (usage, name);

  for (const OrplePort *port = graph->inputs; port->name != NULL; port++) {
    g_autofree char *upper = g_ascii_strup (port->name, -1);
    if (takes_file (port) && !is_full)
      g_string_append_printf (usage, orple_port_is_required (port) ? " %s%s" : " [%s%s]", upper,
                              orple_port_takes_many (port) ? "..." : "");
    else if (orple_port_is_required (port))
      g_string_append_printf (usage, " %s=%s", port->name, _ ("VALUE"));
    else
      has_more = TRUE;
    is_full |= orple_port_takes_many (port);
  }
  g_string_append_printf (usage, "%s -o %s", has_more ? _ (" [NAME=VALUE...]") : "", _ ("FILE"));
  return g_string_free (usage, FALSE);
}

gboolean
orple_graph_check_outputs (const OrpleGraph *graph, GError **error)
{
  const OrpleTree *outputs = orple_graph_outputs (graph);
  return orple_tree_length (outputs) > 0
         || orple_fail_at (
           error, orple_graph_place (graph, outputs != NULL ? outputs : graph->root),
           _ ("the graph has no outputs; name one, as in 'outputs: {result: NODE}'"));
}

void
orple_print_graph_warnings (const OrpleCall *call, const OrpleGraph *graph)
{
  g_auto (GStrv) warnings = orple_graph_list_warnings (graph, call->library);
  for (char **warning = warnings; *warning != NULL; warning++)
    orple_print_warning (*warning);
}
