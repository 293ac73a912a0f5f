#include "cli/listing.h"

#include <stdio.h>

#include "cli/binding.h"
#include "cli/terminal.h"

enum { PORT_COLUMN = 16 };

/* A graph's texts are translated when it is read, if they are ours to translate. */
static const char *
help_of (const OrplePort *port, gboolean is_built_in)
{
  return is_built_in ? _ (port->help) : port->help;
}

/* "int, 0 to 30 or auto" */
static char *
describe_values (const OrplePort *port)
{
  if (port->choices != NULL)
    return g_strjoinv (", ", (char **) port->choices);

  GString *text = g_string_new (orple_type_names[port->type]);
  g_autofree char *range = orple_port_describe_range (port);
  if (range != NULL)
    g_string_append_printf (text, ", %s", range);
  if (port->automatic)
    g_string_append (text, _ (" or auto"));
  return g_string_free (text, FALSE);
}

static void
print_inputs (const OrplePort *ports, gboolean is_built_in)
{
  if (ports->name != NULL)
    printf ("\n%s\n", _ ("Inputs:"));

  for (const OrplePort *port = ports; port->name != NULL; port++) {
    g_autofree char *values = describe_values (port);
    g_autofree char *need = port->initial != NULL
                              ? g_strdup_printf (_ ("default %s"), port->initial)
                              : g_strdup (port->optional ? _ ("optional") : _ ("required"));
    const char *help = help_of (port, is_built_in);
    g_autofree char *text
      = g_strdup_printf ("%s%s(%s; %s)", help, *help != '\0' ? "\n" : "", values, need);
    orple_print_entry (port->name, text, PORT_COLUMN);
  }
}

void
orple_print_node_type (const OrpleNodeType *type)
{
  g_autofree char *heading = g_strdup_printf ("%s: %s", type->name, _ (type->help));
  orple_print_paragraph (heading);
  print_inputs (type->inputs, TRUE);

  printf ("\n%s\n", _ ("Outputs:"));
  for (const OrplePort *port = orple_node_type_outputs (type); port->name != NULL; port++)
    orple_print_entry (port->name, _ (port->help), PORT_COLUMN);
}

void
orple_print_graph (const OrpleGraph *graph, const char *name)
{
  const char *title = orple_graph_text (graph, "title");
  const char *doc = orple_graph_text (graph, "doc");
  g_autofree char *heading = g_strdup_printf ("%s%s%s%s%s", name, *title != '\0' ? ": " : "", title,
                                              *doc != '\0' ? "\n\n" : "", doc);
  g_autofree char *usage = orple_graph_usage (graph, name);
  orple_print_paragraph (g_strchomp (heading));
  printf ("\n%s\n", _ ("Usage:"));
  orple_print_entry (usage, "", 0);
  if (orple_tree_get (graph->root, "timeline") != NULL) {
    g_autofree char *frames
      = g_strdup_printf (_ ("Frames: %d to %d, at %g a second"), graph->timeline.first,
                         graph->timeline.last, graph->timeline.rate);
    printf ("\n%s\n", frames);
  }
  print_inputs (graph->inputs, FALSE);

  const OrpleTree *outputs = orple_graph_outputs (graph);
  printf ("\n%s\n", _ ("Outputs:"));
  for (guint i = 0; i < orple_tree_length (outputs); i++)
    orple_print_entry (orple_tree_at (outputs, i)->key, "", 0);
}

static void
write_inputs (OrpleJson *json, const OrplePort *ports, gboolean is_built_in)
{
  orple_json_array (json, "inputs");
  for (const OrplePort *port = ports; port->name != NULL; port++) {
    orple_json_object (json, NULL);
    orple_json_text (json, "name", port->name);
    orple_json_text (json, "type", orple_type_names[port->type]);
    orple_json_text (json, "help", help_of (port, is_built_in));
    orple_json_bool (json, "required", orple_port_is_required (port));
    orple_json_text (json, "default", port->initial);
    if (port->automatic)
      orple_json_bool (json, "auto", TRUE);
    if (isfinite (port->min))
      orple_json_number (json, "min", port->min);
    if (isfinite (port->max))
      orple_json_number (json, "max", port->max);
    if (port->choices != NULL) {
      orple_json_array (json, "choices");
      for (const char *const *choice = port->choices; *choice != NULL; choice++)
        orple_json_text (json, NULL, *choice);
      orple_json_end (json);
    }
    orple_json_end (json);
  }
  orple_json_end (json);
}

void
orple_json_node_type (OrpleJson *json, const OrpleNodeType *type, const OrpleNodeFamily *family)
{
  orple_json_object (json, NULL);
  orple_json_text (json, "name", type->name);
  orple_json_text (json, "family", _ (family->title));
  orple_json_text (json, "help", _ (type->help));
  write_inputs (json, type->inputs, TRUE);

  orple_json_array (json, "outputs");
  for (const OrplePort *port = orple_node_type_outputs (type); port->name != NULL; port++) {
    orple_json_object (json, NULL);
    orple_json_text (json, "name", port->name);
    orple_json_text (json, "type", orple_type_names[port->type]);
    orple_json_text (json, "help", _ (port->help));
    orple_json_end (json);
  }
  orple_json_end (json);
  orple_json_end (json);
}

void
orple_json_graph (OrpleJson *json, const OrpleGraph *graph, const char *name)
{
  orple_json_object (json, NULL);
  orple_json_text (json, "name", name);
  orple_json_text (json, "title", orple_graph_text (graph, "title"));
  orple_json_text (json, "help", orple_graph_text (graph, "doc"));
  orple_json_text (json, "file", graph->folder != NULL ? graph->path : NULL);
  orple_json_object (json, "timeline");
  orple_json_number (json, "first", graph->timeline.first);
  orple_json_number (json, "last", graph->timeline.last);
  orple_json_number (json, "rate", graph->timeline.rate);
  orple_json_end (json);
  write_inputs (json, graph->inputs, FALSE);

  const OrpleTree *outputs = orple_graph_outputs (graph);
  orple_json_array (json, "outputs");
  for (guint i = 0; i < orple_tree_length (outputs); i++) {
    orple_json_object (json, NULL);
    orple_json_text (json, "name", orple_tree_at (outputs, i)->key);
    orple_json_end (json);
  }
  orple_json_end (json);
  orple_json_end (json);
}

static void
print_reference_entry (const OrpleNodeType *type)
{
  printf ("\n### %s\n\n%s\n\n%s\n|---|---|---|---|\n", type->name, _ (type->help),
          _ ("| Input | Takes | Default | Meaning |"));
  for (const OrplePort *port = type->inputs; port->name != NULL; port++) {
    g_autofree char *values = describe_values (port);
    g_autofree char *initial = port->initial != NULL
                                 ? g_strdup_printf ("`%s`", port->initial)
                                 : g_strdup (port->optional ? _ ("optional") : _ ("required"));
    printf ("| `%s` | %s | %s | %s |\n", port->name, values, initial, _ (port->help));
  }

  const OrplePort *outputs = orple_node_type_outputs (type);
  if (orple_ports_count (outputs) == 1) {
    printf (_ ("\nOutput: `%s`.\n"), outputs->name);
    return;
  }
  printf ("\n%s\n|---|---|\n", _ ("| Output | Meaning |"));
  for (const OrplePort *port = outputs; port->name != NULL; port++)
    printf ("| `%s` | %s |\n", port->name, _ (port->help));
}

void
orple_print_reference (const OrpleRegistry *registry)
{
  printf ("# %s\n\n%s\n\n", _ ("Node reference"),
          _ ("This page is the output of `orple nodes --markdown`."));
  for (const OrpleNodeFamily *family = registry->families; family->title != NULL; family++) {
    printf ("- %s:", _ (family->title));
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++)
      printf (" [%s](#%s)%s", (*type)->name, (*type)->name, type[1] != NULL ? "," : "\n");
  }

  for (const OrpleNodeFamily *family = registry->families; family->title != NULL; family++) {
    printf ("\n## %s\n", _ (family->title));
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++)
      print_reference_entry (*type);
  }
}
