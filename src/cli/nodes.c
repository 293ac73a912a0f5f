#include <stdio.h>

#include "base/suggest.h"
#include "cli/cli.h"
#include "cli/listing.h"
#include "cli/terminal.h"

enum { HELP_COLUMN = 18 };

static void
print_list (const OrpleRegistry *registry)
{
  for (const OrpleNodeFamily *family = registry->families; family->title != NULL; family++) {
    printf ("%s:\n", _ (family->title));
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++)
      orple_print_entry ((*type)->name, _ ((*type)->help), HELP_COLUMN);
    printf ("\n");
  }
  orple_print_paragraph (
    _ ("'orple nodes TYPE' lists the ports of one. Every preset is a node type too."));
}

/* An array of all, or the object of `only`. */
static void
print_json (const OrpleRegistry *registry, const OrpleNodeType *only)
{
  g_auto (OrpleJson) json = orple_json_new ();
  if (only == NULL)
    orple_json_array (&json, NULL);
  for (const OrpleNodeFamily *family = registry->families; family->title != NULL; family++) {
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++) {
      if (only == NULL || *type == only)
        orple_json_node_type (&json, *type, family);
    }
  }
  if (only == NULL)
    orple_json_end (&json);
  printf ("%s", json.text->str);
}

static gboolean
describe_preset (const OrpleCall *call, const char *name, GError **error)
{
  g_auto (GStrv) names = orple_library_type_names (call->library);
  if (g_strv_contains ((const char *const *) names, name))
    return orple_presets_command.run (call, error);

  g_autofree char *hint = orple_suggest (name, (const char *const *) names);
  return orple_fail (error, ORPLE_ERROR_USAGE, _ ("there is no node type '%s'; %s"), name, hint);
}

static gboolean
run (const OrpleCall *call, GError **error)
{
  const OrpleRegistry *registry = orple_library_registry (call->library);
  const char *name = orple_call_word (call, 0);
  const OrpleNodeType *type = name != NULL ? orple_library_node_type (call->library, name) : NULL;
  if (name != NULL && type == NULL)
    return describe_preset (call, name, error);

  if (orple_call_option (call, "json") != NULL)
    print_json (registry, type);
  else if (type != NULL)
    orple_print_node_type (type);
  else if (orple_call_option (call, "markdown") != NULL)
    orple_print_reference (registry);
  else
    print_list (registry);
  return TRUE;
}

const OrpleCommand orple_nodes_command = {
  .name = "nodes",
  .synopsis = N_("[TYPE]"),
  .summary = N_("List the node types, or describe one"),
  .details = N_("Lists the built-in node types, or the ports of one with their ranges and defaults."),
  .examples = "  orple nodes\n  orple nodes mask-blend\n",
  .options = (const OrpleOption[]){
    { "json", 0, NULL, N_("Write JSON") },
    { "markdown", 0, NULL, N_("Write the reference of all nodes as Markdown") },
    { NULL }, },
  .most_words = 1,
  .run = run,
};
