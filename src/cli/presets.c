#include <stdio.h>

#include "cli/binding.h"
#include "cli/listing.h"
#include "cli/terminal.h"

enum { TITLE_COLUMN = 18 };

/* One broken preset does not hide the others. */
static void
list_presets (OrpleLibrary *library, OrpleJson *json)
{
  g_auto (GStrv) names = orple_library_preset_names (library);
  for (char **name = names; *name != NULL; name++) {
    g_autoptr (GError) error = NULL;
    const OrpleGraph *graph = orple_library_preset (library, *name, &error);
    if (error != NULL)
      orple_print_warning (error->message);
    else if (graph != NULL && json != NULL)
      orple_json_graph (json, graph, *name);
    else if (graph != NULL)
      orple_print_entry (*name, orple_graph_text (graph, "title"), TITLE_COLUMN);
  }
}

static gboolean
run (const OrpleCall *call, GError **error)
{
  const char *name = orple_call_word (call, 0);
  const gboolean wants_source = orple_call_option (call, "source") != NULL;
  if (wants_source && name == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("--source needs the name of a preset"));
  const OrpleGraph *graph = name != NULL ? orple_call_graph (call, error) : NULL;
  if (name != NULL && graph == NULL)
    return FALSE;

  g_auto (OrpleJson) json = orple_json_new ();
  const gboolean wants_json = orple_call_option (call, "json") != NULL;
  if (wants_source) {
    g_autofree char *text = orple_graph_print (graph);
    printf ("%s", text);
  } else if (graph != NULL && wants_json) {
    orple_json_graph (&json, graph, name);
  } else if (graph != NULL) {
    orple_print_graph (graph, name);
  } else if (wants_json) {
    orple_json_array (&json, NULL);
    list_presets (call->library, &json);
    orple_json_end (&json);
  } else {
    printf ("%s\n", _ ("Presets:"));
    list_presets (call->library, NULL);
    printf ("\n%s\n", _ ("'orple presets NAME' lists the inputs of one."));
  }
  printf ("%s", json.text->str);
  return TRUE;
}

const OrpleCommand orple_presets_command = {
  .name = "presets",
  .synopsis = N_("[NAME]"),
  .summary = N_("List the presets, or describe one"),
  .details = N_("A preset is a graph that is found by name: in the folders of ORPLE_PATH, then in ~/.local/share/orple/presets, then among the built-in ones."),
  .examples = "  orple presets blend\n  orple presets blend --source > mine.orple\n",
  .options = (const OrpleOption[]){
    { "json", 0, NULL, N_("Write JSON") },
    { "source", 0, NULL, N_("Write the preset's graph file, to read or to start from") },
    { NULL }, },
  .most_words = 1,
  .run = run,
};
