#include "ui/choices.h"

static gboolean
fits (const OrpleSignature *signature, OrpleLibrary *library, const OrpleSocket *socket)
{
  if (socket == NULL)
    return TRUE;
  if (socket->is_output)
    return orple_signature_best_input (signature, socket->type) != NULL;
  return orple_signature_best_output (signature, library, socket->type) >= 0;
}

static void
add_graph (OrplePicker *picker, const OrpleDiagram *diagram, const OrpleGraph *graph,
           OrplePick pick, const OrpleSocket *socket)
{
  pick.subtitle
    = *orple_graph_text (graph, "title") != '\0' ? orple_graph_text (graph, "title") : NULL;
  if (graph != diagram->graph
      && fits (&(OrpleSignature){ NULL, graph, graph->inputs }, diagram->library, socket))
    orple_picker_add (picker, pick);
}

static void
add_others (OrplePicker *picker)
{
  const char *heading = _ ("Graph");
  const OrplePick picks[] = {
    { _ ("Image Input"), _ ("A picture that is given on the command line"), heading, "image",
      ORPLE_PICK_INPUT },
    { _ ("Stack Input"), _ ("Any number of pictures that are given on the command line"), heading,
      "stack", ORPLE_PICK_INPUT },
    { _ ("Number Input"), _ ("A number that can drive many ports"), heading, "number",
      ORPLE_PICK_INPUT },
    { _ ("Note"), _ ("A remark on the canvas"), heading, "", ORPLE_PICK_NOTE },
    { _ ("Frame"), _ ("A titled area that moves with what is in it"), heading, "",
      ORPLE_PICK_FRAME },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (picks); i++)
    orple_picker_add (picker, picks[i]);
}

OrplePicker *
orple_type_picker_new (const OrpleDiagram *diagram, const OrpleSocket *socket)
{
  OrpleLibrary *library = diagram->library;
  OrplePicker *picker = orple_picker_new (_ ("Search nodes"));

  for (const OrpleNodeFamily *family = orple_library_registry (library)->families;
       family->title != NULL; family++) {
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++) {
      if (fits (&(OrpleSignature){ *type, NULL, (*type)->inputs }, library, socket))
        orple_picker_add (picker, (OrplePick){ (*type)->name, _ ((*type)->help), _ (family->title),
                                               (*type)->name });
    }
  }

  const GPtrArray *groups = diagram->graph->file->groups;
  for (guint i = 0; i < groups->len; i++) {
    const OrpleGraph *group = g_ptr_array_index (groups, i);
    add_graph (picker, diagram, group,
               (OrplePick){ group->root->key, NULL, _ ("Groups"), group->root->key }, socket);
  }

  g_auto (GStrv) presets = orple_library_preset_names (library);
  for (char **name = presets; *name != NULL; name++) {
    const OrpleGraph *preset = orple_library_preset (library, *name, NULL);
    if (preset != NULL && orple_library_node_type (library, *name) == NULL)
      add_graph (picker, diagram, preset, (OrplePick){ *name, NULL, _ ("Presets"), *name }, socket);
  }

  if (socket == NULL)
    add_others (picker);
  return picker;
}

void
orple_picker_add_sources (OrplePicker *picker, const OrpleDiagram *diagram, const OrpleCard *card,
                          const OrplePort *port)
{
  if (orple_tree_get (orple_tree_get (card->tree, "in"), port->name) != NULL) {
    g_autofree char *title = g_strdup_printf (_ ("Cut the wire to %s"), port->name);
    orple_picker_add (picker, (OrplePick){ title, .detail = port->name });
  }

  for (guint i = 0; i < diagram->cards->len; i++) {
    const GPtrArray *outputs = orple_card_at (diagram->cards, i)->outputs;
    for (guint j = 0; j < outputs->len; j++) {
      const OrpleSocket *output = orple_socket_at (outputs, j);
      if (!orple_types_suit (output->type, port->type))
        continue;
      g_autofree char *refusal = orple_wire_refusal (output, card, port->type);
      g_autofree char *source = orple_socket_source_text (output);
      g_autofree char *title = g_strdup_printf ("%s ← %s", port->name, source);
      if (refusal == NULL)
        orple_picker_add (picker, (OrplePick){ title, .id = source, .detail = port->name });
    }
  }
}
